// A report as SVG: one chart for each kind of case, on logarithmic axes.
import { type Chart, chartsSvg, type Line } from "../plot/chart.js";
import { figure } from "./format.js";
import { adapterLabel, type BenchReport, type BenchRow, rowLabel } from "./report.js";

const CHARTS: { kind: BenchRow["kind"]; xLabel: string; yLabel: string; y(row: BenchRow): number }[] = [
  { kind: "solve", xLabel: "degree", yLabel: "seconds for a verified solve", y: (row) => row.seconds },
  { kind: "batch", xLabel: "degree", yLabel: "solves a second, in batches", y: (row) => row.perSecond },
  { kind: "fft", xLabel: "length of the FFT", yLabel: "points a second", y: (row) => row.size * row.perSecond },
];

export function plotReport(report: BenchReport): string {
  const labels = [...new Set(report.rows.map(rowLabel))];
  const charts = CHARTS.map(({ kind, xLabel, yLabel, y }): Chart => {
    const lines = labels.map((label, colour): Line => {
      const rows = report.rows.filter((row) => row.kind === kind && rowLabel(row) === label);
      return { label, colour, style: "markers", x: rows.map((row) => row.size), y: rows.map(y) };
    });
    const height = kind === "solve" ? 300 : 160;
    return { xLabel, yLabel, xLog: true, yLog: true, height, lines: lines.filter(({ x }) => x.length > 0) };
  });
  const title = `F = ${figure(1000 * report.unitSeconds)} ms; adapter: ${adapterLabel(report)}`;
  return chartsSvg(
    title,
    charts.filter(({ lines }) => lines.length > 0),
  );
}
