// The cases on which two builds of the project are compared, and one build's turn at each.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { median, timeOnce } from "../src/bench/timing.js";
import type * as Library from "../src/index.js";

/** What one turn found. Times are in seconds. */
export interface Turn {
  /** The time that the goal is about. */
  seconds: number;
  build?: number;
  solve?: number;
  degree?: number;
  approximationError?: number;
  error?: number;
}

export interface Case {
  what: string;
  /** How many times as fast as the commit the working tree should be. */
  goal: number;
  /** Writes the files that both builds read. */
  prepare?(root: string): Promise<void>;
  /** `root` is the folder that holds the build's `dist/`. */
  turn(root: string): Promise<Turn>;
}

type Build = (targets: typeof Library.targets) => Promise<Library.Target>;

/** The goal of a case that must not get slower. Two runs of one build differ by about this much. */
const NO_SLOWER = 0.97;
/** After a first call, which is not counted, calls are repeated for at least this long. */
const WARM_SECONDS = 1;
const START_UPS = 9;

const load = (root: string): Promise<typeof Library> => import(pathToFileURL(join(root, "dist/index.js")).href);

/** Warm calls, from the family's parameters to verified phases. With `solveAlone` the target is built only once. */
function warm(build: Build, solveAlone = false): Case["turn"] {
  return async (root) => {
    const { solve, targets } = await load(root);
    let built = await timeOnce(() => build(targets));
    const solveBuilt = () => timeOnce(() => solve(built.value, { backend: "cpu" }));
    let solved = await solveBuilt();
    const [builds, solves]: number[][] = [[], []];
    for (const end = performance.now() + 1000 * WARM_SECONDS; performance.now() < end; ) {
      if (!solveAlone) built = await timeOnce(() => build(targets));
      solved = await solveBuilt();
      builds.push(built.seconds);
      solves.push(solved.seconds);
    }
    return {
      seconds: median(solves.map((seconds, k) => seconds + (solveAlone ? 0 : builds[k]))),
      build: median(builds),
      solve: median(solves),
      degree: solved.value.degree,
      approximationError: built.value.approximationError,
      error: solved.value.error,
    };
  };
}

async function timeCommand(root: string, ...args: string[]): Promise<number> {
  const run = () => execFileSync(process.execPath, [join(root, "dist/cli.js"), ...args], { stdio: "pipe" });
  return (await timeOnce(run)).seconds;
}

const LONG_FILE = "build/bench/versus-polynomial.npy";
const SHORT_FILE = "build/bench/versus-polynomial.json";
const ANGLES_FILE = "build/bench/versus-angles.npy";

export const CASES: Record<string, Case> = {
  random: { what: "Random, solve alone", goal: 1.6, turn: warm((targets) => targets.random({ degree: 1e6 }), true) },
  "past-power": {
    what: "Random at degree 2^20 + 2, solve alone",
    goal: 1.8,
    turn: warm((targets) => targets.random({ degree: 2 ** 20 + 2 }), true),
  },
  "random-1e5": {
    what: "Random at degree 10^5, solve alone",
    goal: 1.6,
    turn: warm((targets) => targets.random({ degree: 1e5 }), true),
  },
  cos: { what: "0.9 cos(10^6 x)", goal: 1.6, turn: warm((targets) => targets.cos({ tau: 1e6 })) },
  "cos-0.999": {
    what: "0.999 cos(10^6 x)",
    goal: 1.6,
    turn: warm((targets) => targets.cos({ tau: 1e6, scale: 0.999 })),
  },
  exp: { what: "exp by GQSP, tau 5e5", goal: 1.6, turn: warm((targets) => targets.exp({ tau: 5e5 })) },
  inverse: { what: "inverse, kappa 56,000", goal: 2.5, turn: warm((targets) => targets.inverse({ kappa: 56_000 })) },
  sign: { what: "sign, delta 1.4e-5", goal: 4, turn: warm((targets) => targets.sign({ delta: 1.4e-5 })) },
  command: {
    what: "The command, .npy to .npy, random",
    goal: 1.5,
    async prepare(root) {
      await timeCommand(root, "target", "random", "--degree", "1000000", "-o", LONG_FILE);
    },
    turn: async (root) => ({
      seconds: await timeCommand(root, "solve", LONG_FILE, "--backend", "cpu", "-o", ANGLES_FILE),
    }),
  },
  "warm-1000": {
    what: "Random at degree 1000, solve alone",
    goal: NO_SLOWER,
    turn: warm((targets) => targets.random({ degree: 1000 }), true),
  },
  "start-up": {
    what: "The command, on a degree-100 file",
    goal: NO_SLOWER,
    async prepare(root) {
      const { targets } = await load(root);
      writeFileSync(SHORT_FILE, JSON.stringify([...(await targets.random({ degree: 100 })).coefficients]));
    },
    async turn(root) {
      const times: number[] = [];
      for (let k = 0; k < START_UPS; k++) times.push(await timeCommand(root, "solve", SHORT_FILE));
      return { seconds: median(times) };
    },
  },
};
