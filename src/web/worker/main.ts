// The page's worker: everything that takes time or memory. It keeps the last solution, for plots and files.
import { type BenchReport, runBenchmark } from "../../bench/index.js";
import type { FileFormat } from "../../io/phases/index.js";
import type { Job } from "../settings.js";
import { answerCalls } from "./answer.js";
import { fileOf } from "./files.js";
import { type Panel, Plots, type Sketch, type View } from "./plots.js";
import { type Framework, snippetOf } from "./snippets.js";
import { type JobProgress, type Solution, type Summary, solveJob, summarise } from "./solve.js";

/** The benchmark's progress comes with its rows so far. */
export type Update = JobProgress & { report?: BenchReport };
type Notify = (update: Update) => void;

let solution: Solution | undefined;
let plots: Promise<Plots> | undefined;

function solved(): Solution {
  if (!solution) throw new Error("The result is gone. Solve again.");
  return solution;
}

function plotted(): Promise<Plots> {
  plots ??= Plots.of(solved());
  return plots;
}

const calls = {
  async solve(job: Job & { confirmed: boolean }, onProgress: Notify): Promise<Summary | { question: string }> {
    solution = undefined;
    plots = undefined;
    const outcome = await solveJob(job, onProgress);
    if ("question" in outcome) return outcome;
    solution = outcome;
    return summarise(outcome);
  },
  panels: async (): Promise<Panel[]> => (await plotted()).panels,
  sketch: async (view: View): Promise<Sketch> => (await plotted()).sketch(view),
  file: (format: FileFormat): File => fileOf(solved(), format),
  snippet: (framework: Framework): ReturnType<typeof snippetOf> => snippetOf(solved(), framework),
  benchmark(maxDegree: number | undefined, notify: Notify): Promise<BenchReport> {
    let report: BenchReport | undefined;
    return runBenchmark({
      backends: ["cpu", "hybrid", "gpu"],
      maxDegree,
      onStart(started) {
        report = started;
        notify({ stage: "measuring", fraction: 0, report });
      },
      onRow: (_, fraction) => notify({ stage: "measuring", fraction, report }),
    });
  },
};

export type Calls = typeof calls;

answerCalls(calls);
