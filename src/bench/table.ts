// A report's rows as cells of text.
import { figure, megabytes } from "./format.js";
import { type BenchRow, caseLabel, rowLabel } from "./report.js";

export const HEADINGS = [
  "backend",
  "case",
  "seconds",
  "F",
  "first call",
  "per second",
  "error",
  "memory",
  "host",
  "device",
];

export function cellsOf(row: BenchRow): string[] {
  return [
    rowLabel(row),
    caseLabel(row),
    ...[row.seconds, row.inF, row.firstSeconds, row.perSecond].map(figure),
    row.error.toExponential(1),
    row.peakBytes === undefined ? "" : megabytes(row.peakBytes),
    ...[row.hostSeconds, row.deviceSeconds].map((seconds) => (seconds === undefined ? "" : figure(seconds))),
  ];
}
