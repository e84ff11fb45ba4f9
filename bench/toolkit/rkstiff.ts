// evolve beside rkstiff's adaptive ETD35, on Zabusky and Kruskal's periodic problem.
import { execFileSync } from "node:child_process";
import { figure } from "../../src/bench/format.js";
import { timeWarm } from "../../src/bench/timing.js";
import { evolve } from "../../src/toolkit/waves/index.js";
import { REFERENCES } from "../../test/toolkit/waves/evolve-solutions.js";
import { type Findings, provenance, table } from "../findings.js";
import { install, versions } from "../peers.js";

/** The most that our time may be, over rkstiff's at the same goal for the error. */
const GOAL = 2;

interface Reply {
  /** The true error of our values. */
  ours: number;
  /** At the tolerance, and at our error. */
  runs: { seconds: number; error: number; settings: string }[];
}

export async function rkstiff({ python = install(["rkstiff"]) }: { python?: string }): Promise<Findings> {
  const { parameters, tolerance } = REFERENCES.periodic;
  const work = () => evolve({ ...parameters, equation: "kdv" }, { tolerance });
  const input = JSON.stringify({ tolerance, values: [...(await work()).q] });
  const { seconds } = await timeWarm(work, undefined, 3);
  const reply = execFileSync(python, ["bench/toolkit/rkstiff_peer.py"], { input, encoding: "utf8" });
  const { ours, runs }: Reply = JSON.parse(reply);
  const rows = [
    [
      "`evolve`",
      `tolerance ${tolerance}; it finds its resolution and checks it`,
      figure(seconds),
      ours.toExponential(1),
    ],
    ...runs.map((run) => ["rkstiff, ETD35", run.settings, figure(run.seconds), run.error.toExponential(1)]),
  ];
  const [atGoal, atOurs] = runs.map((run) => seconds / run.seconds);
  const isMet = atGoal <= GOAL && ours <= tolerance;
  const note =
    "rkstiff has the cheapest settings that reach the tolerance, and then our error. Finding them is not timed.";
  const headings = ["package", "settings", "seconds", "true error"];
  return {
    blocks: { rkstiff: `${table(headings, rows)}\n\n${note} Versions: ${versions(python, ["rkstiff"])}.` },
    verdicts:
      `Our time is ${figure(atGoal)} times rkstiff's at ${tolerance}, and ${figure(atOurs)} times that at our error. ` +
      `The goal of ${GOAL} is ${isMet ? "met" : "**not met**"}. ${provenance()}`,
  };
}
