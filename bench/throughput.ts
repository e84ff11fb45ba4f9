// The figures of `phasewright bench`, for the manual.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { adapterLabel, type BenchReport } from "../src/bench/index.js";
import { plotReport } from "../src/bench/plot.js";
import { cellsOf, HEADINGS } from "../src/bench/table.js";
import { type Findings, provenance, table } from "./findings.js";

const REPORT = "build/bench/throughput.json";

export async function throughput(): Promise<Findings> {
  execFileSync(process.execPath, ["dist/cli.js", "bench", "-o", REPORT], {
    stdio: ["ignore", process.stderr, "inherit"],
  });
  const report: BenchReport = JSON.parse(readFileSync(REPORT, "utf8"));
  const where = `${provenance(report.unitSeconds)} Adapter: ${adapterLabel(report)}.`;
  return {
    blocks: { throughput: `${table(HEADINGS, report.rows.map(cellsOf))}\n\n${where}` },
    images: { "bench-throughput.svg": plotReport(report) },
  };
}
