// A figure as data: what a tool draws, before anything decides how.
import type { ComplexArray } from "../types.js";
import type { Chart } from "./chart.js";

/** Curves over one axis. They may have any length: drawing thins them, and keeps their extremes. */
export interface Curves extends Chart {
  kind: "curves";
}

/** Points and paths in the complex plane, on axes of equal scale. */
export interface Plane {
  kind: "plane";
  xLabel: string;
  yLabel: string;
  /** A set may be empty. With `joined` it is a path, which NaN breaks. */
  sets: readonly { label: string; points: ComplexArray; joined?: boolean }[];
}

/** Real values on an equally spaced grid. */
export interface HeatMap {
  kind: "heat";
  xLabel: string;
  yLabel: string;
  /** What the colours stand for. */
  label: string;
  /** Row by row from the lowest y, with x fastest. NaN is left blank. */
  values: Float64Array;
  shape: readonly [rows: number, columns: number];
  /** The outer edges of the cells. */
  xRange: readonly [number, number];
  yRange: readonly [number, number];
  /** x and y have one unit, so a square is drawn as a square. */
  equalAxes?: boolean;
}

export type Panel = Curves | Plane | HeatMap;

export interface Figure {
  title: string;
  notes?: readonly string[];
  /** Drawn one under another. */
  panels: readonly Panel[];
}
