// phasewright beside the Python packages, on the same polynomials and under the same independent check.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { figure } from "../src/bench/format.js";
import { timeWarm } from "../src/bench/timing.js";
import { type ChebyshevTarget, solve, targets } from "../src/index.js";
import { qspError, somePoints } from "../test/support/oracle.js";
import { type Findings, note, provenance, table, whole } from "./findings.js";

const PEERS = ["qsppack", "nlft-qsp", "pyqsp"];
const VENV = "build/bench/venv";
const [INPUT, OUTPUT] = ["build/bench/coefficients.f64", "build/bench/phases.f64"];
const POINTS = somePoints(16);
const GOAL = { degree: 100_000, factor: 600, error: 1e-12 };

interface Run {
  seconds: number;
  error: number;
  settings?: string;
}

/** Installs the latest releases, and returns the interpreter that has them. */
export function install(packages = PEERS): string {
  const windows = process.platform === "win32";
  const python = windows ? `${VENV}/Scripts/python.exe` : `${VENV}/bin/python`;
  note(`installing ${packages.join(", ")} into ${VENV}`);
  execFileSync(windows ? "python" : "python3", ["-m", "venv", VENV], { stdio: "inherit" });
  execFileSync(python, ["-m", "pip", "install", "--quiet", "--upgrade", ...packages], { stdio: "inherit" });
  return python;
}

export function versions(python: string, packages = PEERS): string {
  const script = "import sys, importlib.metadata as m; print(', '.join(f'{p} {m.version(p)}' for p in sys.argv[1:]))";
  return execFileSync(python, ["-c", script, ...packages, "numpy", "scipy"], { encoding: "utf8" }).trim();
}

/** A run, or why there is none. */
function runPeer(python: string, peer: string, { coefficients }: ChebyshevTarget, limit: number): Run | string {
  // Where they are set, these two pin OpenBLAS to an old and slow kernel.
  const { OPENBLAS_CORETYPE: _type, OPENBLAS_L2_SIZE: _size, ...env } = process.env;
  writeFileSync(INPUT, coefficients);
  const options = { env, encoding: "utf8", timeout: 1000 * limit } as const;
  const { error, status, signal, stdout, stderr } = spawnSync(python, ["bench/peers.py", peer, INPUT, OUTPUT], options);
  if ((error as NodeJS.ErrnoException)?.code === "ETIMEDOUT") return `>${limit}`;
  if (error) throw error;
  if (status !== 0) return `failed: ${signal ?? stderr.trim().split("\n").at(-1)}`;
  const phases = new Float64Array(Uint8Array.from(readFileSync(OUTPUT)).buffer);
  return { ...JSON.parse(stdout), error: qspError(phases, coefficients, POINTS) };
}

async function runOurs(target: ChebyshevTarget): Promise<Run> {
  const { phases } = await solve(target, { backend: "cpu" });
  const { seconds } = await timeWarm(() => solve(target, { backend: "cpu" }));
  return { seconds, error: qspError(phases, target.coefficients, POINTS) };
}

function cell(run: Run | string): string {
  if (typeof run === "string") return run;
  return `${figure(run.seconds)} (${run.error.toExponential(0)})`;
}

export async function peers(options: { python?: string; limit: number; maxDegree: number }): Promise<Findings> {
  const { python = install(), limit, maxDegree } = options;
  const installed = versions(python);
  const inputs = [
    ...[1000, 10_000, GOAL.degree].map((size) => ({ family: "random", size })),
    { family: "0.999 cos", size: 1000 },
  ].filter(({ size }) => size <= maxDegree);
  /** Each peer's last run on each family. */
  const last = new Map<string, { degree: number; run: Run | string }>();
  const rows: string[][] = [];
  let verdict = "";
  for (const { family, size } of inputs) {
    const target = await (family === "random"
      ? targets.random({ degree: size })
      : targets.cos({ tau: size, scale: 0.999 }));
    const degree = target.coefficients.length - 1;
    const ours = await runOurs(target);
    const runs = PEERS.map((peer) => {
      note(`${peer}: ${family}, degree ${degree}`);
      const before = last.get(`${peer} ${family}`);
      const hopeless =
        before && (typeof before.run === "string" || (before.run.seconds * degree) / before.degree > 1.5 * limit);
      const run = hopeless ? `>${limit}` : runPeer(python, peer, target, limit);
      if (typeof run !== "string" && run.settings) note(run.settings);
      last.set(`${peer} ${family}`, { degree, run });
      return run;
    });
    const factor = Math.min(...runs.map((run) => (typeof run === "string" ? Infinity : run.seconds))) / ours.seconds;
    rows.push([family, whole(degree), ...[ours, ...runs].map(cell), factor < Infinity ? `${figure(factor)}×` : ""]);
    if (degree === GOAL.degree && factor < Infinity) {
      const met = factor >= GOAL.factor && ours.error <= GOAL.error ? "met" : "**not met**";
      verdict = `The goal at degree 10^5, ${GOAL.factor} times the fastest peer's speed within ${GOAL.error}, is ${met}.`;
    }
  }
  const headings = ["target", "degree", "phasewright", ...PEERS, "lead"];
  return {
    blocks: { peers: `${table(headings, rows)}\n\nVersions: ${installed}.` },
    verdicts: `${verdict} ${provenance()}`,
  };
}
