// The grid of cells on the centred square or cube. Lengths in this folder are in units of its side.
import type { Values } from "../../../engine/engine.js";
import { InputError } from "../../../errors.js";
import { figure } from "../../../parameters/wording.js";
import type { ToolParameter } from "../../parameter.js";

/** Values on it are listed with x fastest. */
export interface Grid {
  readonly dimension: number;
  /** Cells along each axis. */
  readonly side: number;
  readonly cells: number;
}

export const LEAST_SIDE = 4;
export const mostSide = (dimension: number): number => (dimension === 2 ? 1024 : 128);
/** The largest |q|. */
export const MOST_CONTRAST = 1e8;

export const SIZE: ToolParameter = {
  name: "size",
  kind: "number",
  required: true,
  range: { atLeast: 1e-30, atMost: 1e30 },
  description: "the side of the centred square or cube that holds the contrast",
};

export const gridOf = (dimension: number, side: number): Grid => ({ dimension, side, cells: side ** dimension });

export const shapeOf = ({ dimension, side }: Grid): number[] => new Array(dimension).fill(side);

/** The centres of `side` cells along an axis. */
export const centres = (side: number): Float64Array => new Float64Array(side).map((_, j) => (j + 0.5) / side - 0.5);

/** A grid that the parameter `name` asks for. */
export function checkedGrid(dimension: number, side: number, name: string): Grid {
  if (side >= LEAST_SIDE && side <= mostSide(dimension)) return gridOf(dimension, side);
  const reach = `${LEAST_SIDE} to ${mostSide(dimension)} in ${dimension}-D`;
  throw new InputError(`${name} gives ${side} cells along a side, and the reach is ${reach}.`, name);
}

/** The wavelengths along a side, in the densest part of the contrast if there is one. `kappa` is k × size. */
export function wavelengthsAcross(kappa: number, contrast?: Values): number {
  const densest = contrast?.re.reduce((most, q) => Math.max(most, q), 0) ?? 0;
  return (kappa * Math.sqrt(1 + densest)) / (2 * Math.PI);
}

/** Refuses a grid that cannot hold the wave at all, in the name of the parameter that is to change. */
export function checkResolution({ side }: Grid, wavelengths: number, name: string): void {
  if (side > 2 * wavelengths) return;
  throw new InputError(
    `${name} is out of reach: a side is ${figure(wavelengths)} of the shortest wavelengths long, and has ${side} ` +
      "cells. Each wavelength needs more than 2.",
    name,
  );
}

/** The largest size of a real or an imaginary part. */
export function largestPart({ re, im }: Values): number {
  let largest = 0;
  for (let k = 0; k < re.length; k++) largest = Math.max(largest, Math.abs(re[k]), im ? Math.abs(im[k]) : 0);
  return largest;
}

/** The 2-norm, at any scale. */
export function normOf(values: Values): number {
  const { re, im } = values;
  const largest = largestPart(values);
  if (largest === 0) return 0;
  let sum = 0;
  for (let k = 0; k < re.length; k++) sum += (re[k] / largest) ** 2 + (im ? (im[k] / largest) ** 2 : 0);
  return largest * Math.sqrt(sum);
}
