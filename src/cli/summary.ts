// Short accounts of results and targets, for a terminal.
import { UNKNOWN_SCALE } from "../qsp/convert.js";
import type { Result, Target } from "../types.js";
import { printable } from "./terminal.js";

/** A label and its text; left out when there is no text. */
export type Line = [label: string, text: string | number | undefined];

const SHOWN = 6;

export function formatLines(lines: Line[]): string {
  const shown = lines.filter(([, text]) => text !== undefined);
  const width = Math.max(14, ...shown.map(([label]) => label.length));
  return printable(shown.map(([label, text]) => `${label.padEnd(width)} ${text}`).join("\n"));
}

export const formatError = (error: number, tolerance: number): string =>
  `${error.toExponential(1)} (tolerance ${Number(tolerance.toPrecision(2))})`;

/** A short list in full, and the start of a long one. */
function preview(values: Float64Array): string {
  if (values.length <= SHOWN) return values.join(", ");
  const start = Array.from(values.subarray(0, 3), (value) => value.toPrecision(6));
  return `${start.join(", ")}, ... (${values.length} in all; -o FILE saves them)`;
}

function listLines(label: string, lists: Float64Array | object): Line[] {
  if (lists instanceof Float64Array) return [[label, preview(lists)]];
  return Object.entries(lists).map(([name, list]) => [name, list instanceof Float64Array ? preview(list) : list]);
}

function resultLines(result: Result): Line[] {
  const { stats, method, reason } = result;
  const backend = [result.backend, stats.gpu && `on ${stats.gpu.adapter}`, reason && `(${reason})`];
  return [
    ["degree", result.degree],
    ["convention", result.convention],
    ["error", formatError(result.error, result.tolerance)],
    ["bits", result.bits],
    ["method", stats.iterations > 0 ? `${method}, ${stats.iterations} iterations` : method],
    ["backend", backend.filter(Boolean).join(" ")],
    ["time", `${Number(stats.seconds.toPrecision(2))} s`],
  ];
}

function targetLines({ basis, coefficients }: Target): Line[] {
  return [
    ["degree", ("re" in coefficients ? coefficients.re : coefficients).length - 1],
    ["basis", basis],
  ];
}

export function summarise(document: Result | Target, savedTo?: string): string {
  const isResult = "phases" in document;
  const numbers = isResult ? listLines("phases", document.phases) : listLines("coefficients", document.coefficients);
  return formatLines([
    ...(isResult ? resultLines(document) : targetLines(document)),
    ["scale", document.warnings?.includes(UNKNOWN_SCALE) ? "unknown" : document.scale],
    ["lowest power", "lowestPower" in document ? document.lowestPower : undefined],
    ["approximation", document.approximationError?.toExponential(1).concat(" from the function")],
    ...(savedTo === undefined ? numbers : [["saved to", savedTo] as Line]),
  ]);
}
