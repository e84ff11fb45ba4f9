// The working tree beside an earlier commit. The two take turns, so that both meet the same load.
import { Argument, type Command } from "commander";
import { figure } from "../src/bench/format.js";
import { median } from "../src/bench/timing.js";
import { countingNumber } from "../src/cli/flags.js";
import { answerParent, askFreshProcess } from "../src/cli/fresh-process.js";
import { buildCommit } from "./commit.js";
import { note, provenance, table, whole } from "./findings.js";
import { CASES, type Turn } from "./versus-cases.js";

interface Flags {
  commit: string;
  rounds: number;
}

/** The commit's, then the working tree's. */
type Both<T> = [T, T];

/** An `approximationError` is measured, so its last digits move with the order of the arithmetic. */
const MEASURING_NOISE = 1e-6;

async function takeTurns(name: string, roots: Both<string>, rounds: number): Promise<Both<Turn[]>> {
  await CASES[name].prepare?.(roots[0]);
  const turns: Both<Turn[]> = [[], []];
  for (let round = 0; round < rounds; round++) {
    // A turn has a process of its own, which has ended before the next starts. So no worker thread is still spinning
    // beside the other build, and no engine is dropped for having been idle.
    for (const side of round % 2 ? [1, 0] : [0, 1]) {
      turns[side].push(await askFreshProcess<Turn>(["one-turn"], { name, root: roots[side] }));
    }
  }
  return turns;
}

/** The cells from "ratio" on. */
function judge(goal: number, turns: Both<Turn[]>): string[] {
  const ratios = turns[0].map(({ seconds }, round) => seconds / turns[1][round].seconds);
  const ratio = median(ratios);
  const [[before], [after]] = turns;
  const checks = {
    time: ratio >= goal,
    degree: (after.degree ?? 0) <= (before.degree ?? 0),
    approximationError:
      after.degree !== before.degree ||
      (after.approximationError ?? 0) <= (before.approximationError ?? 0) * (1 + MEASURING_NOISE),
  };
  const missed = Object.entries(checks).flatMap(([name, holds]) => (holds ? [] : [name]));
  const both = (key: keyof Turn, show: (value: number) => string): string =>
    before[key] === undefined
      ? ""
      : turns.map((side) => show(median(side.map((turn) => turn[key] ?? Number.NaN)))).join(" / ");
  return [
    `${figure(ratio)} (${figure(Math.min(...ratios))} to ${figure(Math.max(...ratios))})`,
    missed.length === 0 ? "yes" : `**no** (${missed.join(", ")})`,
    both("seconds", figure),
    both("build", figure),
    both("solve", figure),
    both("degree", whole),
    both("approximationError", (value) => value.toExponential(4)),
    both("error", (value) => value.toExponential(1)),
  ];
}

async function versus(chosen: string[], { commit, rounds }: Flags): Promise<string> {
  const roots: Both<string> = [buildCommit(commit), process.cwd()];
  const rows: string[][] = [];
  for (const name of chosen.length === 0 ? Object.keys(CASES) : chosen) {
    const { what, goal } = CASES[name];
    const cells = await takeTurns(name, roots, rounds).then(
      (turns) => judge(goal, turns),
      (failure: Error) => ["", `**no** (${failure.message})`],
    );
    rows.push([`\`${name}\``, what, figure(goal), ...cells]);
    note(rows[rows.length - 1].join("  "));
  }
  const headings = "name case goal ratio met seconds build solve degree approximationError error".split(" ");
  const legend =
    `Pairs are ${commit} / the working tree. The ratio of their times is the median of ${rounds} rounds, with its range. ` +
    "Where the solve alone counts, the build is a first call. " +
    "A goal is also missed if the degree rises, or approximationError does at the same degree.";
  return `\n${table(headings, rows)}\n\n${legend}\n${provenance()}\n`;
}

export function addVersus(program: Command): void {
  program
    .command("versus")
    .description("the working tree in turns with a commit, on all cases or by name")
    .addArgument(new Argument("[names...]").choices(Object.keys(CASES)))
    .option("--commit <name>", "the commit to compare with", "2e738e5")
    .option("--rounds <n>", "the turns that each side takes", countingNumber, 5)
    .action(async (names: string[], flags: Flags) => console.log(await versus(names, flags)));
  program
    .command("one-turn", { hidden: true })
    .action(() => answerParent(({ name, root }: { name: string; root: string }) => CASES[name].turn(root)));
}
