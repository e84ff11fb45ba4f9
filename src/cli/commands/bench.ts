// `phasewright bench`: the throughput benchmark, with each case in a process of its own.
import { cpus } from "node:os";
import { type Command, Option } from "commander";
import { figure } from "../../bench/format.js";
import { adapterLabel, BENCH_BACKENDS, type BenchBackend, type BenchReport, runBenchmark } from "../../bench/index.js";
import { type MeasureOptions, measureCase } from "../../bench/measure.js";
import { plotReport } from "../../bench/plot.js";
import type { BenchCase } from "../../bench/report.js";
import { cellsOf, HEADINGS } from "../../bench/table.js";
import { BackendError } from "../../errors.js";
import { countingNumber, refuseFlags } from "../flags.js";
import { answerParent, askFreshProcess, peakBytes } from "../fresh-process.js";
import { print } from "../output.js";
import { OutputFile } from "../output-file.js";
import { formatLines } from "../summary.js";

interface Flags {
  backend?: BenchBackend[];
  adapter?: string;
  threads?: number;
  maxDegree?: number;
  output?: string[];
  oneCase?: boolean;
}

interface Request extends MeasureOptions {
  item: BenchCase;
}

/** Rows are printed as they come, so the widths are fixed. A negative one aligns to the left. */
const WIDTHS = [-27, -25, 10, 9, 10, 10, 7, 7, 9, 9];

export function define(program: Command): void {
  program
    .command("bench")
    .summary("measure the speed of each backend on this machine")
    .description(
      "Measures FFT throughput, time against degree, solves per second in batches, error and peak memory. " +
        "On a GPU it also gives the seconds that the host and the device were each busy. " +
        "Targets are random, and solve times include verification.",
    )
    .addOption(new Option("--backend <names...>", "default: all that can run").choices(BENCH_BACKENDS))
    .option("--adapter <name>", "the GPU to use, by part of the name that `devices` lists")
    .option("--threads <n>", "host threads (default: one for each core, up to 8)", countingNumber)
    .option("--max-degree <n>", "default: 1e6, but 1e4 on reference and 1000 on a software adapter", countingNumber)
    .option("-o, --output <files...>", "also write the report as .json, or its plot as .svg")
    .addOption(new Option("--one-case").hideHelp())
    .addHelpText("after", "\nExample:\n  phasewright bench --backend cpu gpu -o bench.json bench.svg")
    .action((flags: Flags) =>
      flags.oneCase && process.send
        ? answerParent(({ item, ...options }: Request) => measureCase(item, options, peakBytes))
        : run(flags),
    );
}

export const describeMachine = (): string => `${cpus()[0]?.model.trim() ?? process.arch}, Node ${process.version}`;

function tableLine(cells: string[]): string {
  return cells
    .map((cell, k) => (WIDTHS[k] < 0 ? cell.padEnd(-WIDTHS[k]) : cell.padStart(WIDTHS[k])))
    .join("  ")
    .trimEnd();
}

function heading(report: BenchReport): string {
  const facts = formatLines([
    ["machine", `${report.machine}, ${report.cores} cores`],
    ["threads", report.threads ?? undefined],
    ["adapter", report.adapter ? adapterLabel(report) : undefined],
    ["F", `${figure(report.unitSeconds)} s, one 2^20-point complex fft.js transform`],
  ]);
  return `${facts}\n\n${tableLine(HEADINGS)}`;
}

async function run({ backend: backends, adapter, threads, maxDegree, output = [] }: Flags): Promise<void> {
  if (backends?.every((name) => name === "cpu" || name === "reference")) {
    refuseFlags({ adapter }, `with --backend ${backends.join(" ")}`);
  }
  const files = output.map((path) => new OutputFile(path, ["json", "svg"]));
  const show = (text: string): boolean => process.stdout.write(`${text}\n`);
  const report = await runBenchmark({
    backends,
    adapter,
    threads,
    maxDegree,
    machine: describeMachine(),
    measure: (item) => askFreshProcess(["bench", "--one-case"], { item, adapter, threads } satisfies Request),
    onStart: (start) => show(heading(start)),
    onRow: (row) => show(tableLine(cellsOf(row))),
  });
  for (const file of files) {
    await file.write([file.format === "svg" ? plotReport(report) : `${JSON.stringify(report, null, 2)}\n`]);
  }

  const missing = report.skipped.map(({ what, reason }) => `${what}: ${reason}`);
  // Having no GPU is no failure, unless one was asked for.
  const excused = !report.adapter && !backends && adapter === undefined ? 1 : 0;
  if (missing.length > excused) throw new BackendError(`Not measured:\n${missing.join("\n")}`);
  await print(missing.map((line) => `\nNot measured, ${line}\n`));
}
