// Plans FFTs as passes through workgroup memory (see shaders/fft-pass.wgsl for the factorisation).
//
// A row longer than a page is tiled. Radix-2 stages between whole pages split it into remainders of one page each,
// which are then transforms of their own. Padding and windows, which otherwise ride along with the outermost pass,
// take a pass of radix 1.
import type { Rows } from "../engine.js";
import { slice } from "../rows.js";
import { root } from "./constants.js";
import { flopsOf, rootFlops } from "./flops.js";
import type { Job, Planner } from "./planner.js";
import { pointwiseJob } from "./pointwise.js";
import { bytesOf } from "./storage.js";
import { log2, ranges } from "./views.js";

/** The workgroup memory that every device has. */
const TILE_BYTES = 2 ** 14;
/** Neighbouring threads touch at least this many bytes in a row, which is a memory transaction on most hardware. */
const RUN_BYTES = 64;

/** The longest transform of these complex rows that takes one pass. */
export const tileLength = ({ storage }: Rows): number => TILE_BYTES / bytesOf(storage);

/** What the first or last pass does on top of transforming: fields of its job, and their arithmetic for one entry. */
export interface Fused {
  readonly views: Job["views"];
  readonly numbers?: Job["numbers"];
  readonly flops?: number;
}

/** Complex rows taken modulo z^n - exp(-2 pi i theta), with 0 <= theta < 1. */
export interface Transform {
  /** Where the passes work in place. A transform of one pass needs only its shape. */
  readonly work: Rows;
  readonly theta: number;
  /** The input, and the output, for indices `start` to `end - 1`. */
  input(start: number, end: number): Fused;
  output(start: number, end: number): Fused;
}

type Direction = "forward" | "inverse";

interface Pass {
  readonly depth: number;
  readonly radix: number;
  readonly spread: number;
}

/**
 * The fewest passes for a transform, outermost first. A pass whose lines are spread out, or that sorts its samples,
 * keeps enough lines side by side in a tile to fill a run. `outer` is the end with the coefficients.
 */
function planPasses(work: Rows, outer: Fused, inner: Fused): Pass[] {
  const [bits, tileBits] = [log2(work.length), log2(tileLength(work))];
  if (bits <= tileBits) return bits > 0 ? [{ depth: 0, radix: bits, spread: 0 }] : [];
  const mostFor = (...views: (Rows | undefined)[]): number =>
    tileBits - log2(RUN_BYTES / Math.min(...views.map((rows) => bytesOf((rows ?? work).storage))));
  const most = [mostFor(work, ...Object.values(outer.views)), inner.numbers?.natural ? mostFor(work) : tileBits];
  while (most.reduce((sum, radix) => sum + radix) < bits) most.splice(1, 0, mostFor(work));
  const passes: Pass[] = [];
  for (let spread = 0, k = most.length - 1; k >= 0; k--) {
    const radix = Math.min(most[k], bits - spread - k);
    passes.unshift({ depth: bits - spread - radix, radix, spread });
    spread += radix;
  }
  return passes;
}

function passJob(work: Rows, theta: number, pass: Pass, input: Fused, output: Fused): Job {
  const { count, length } = work;
  const { depth, radix } = pass;
  const flops = flopsOf(work.storage.rough);
  const ticks = theta * 2 ** (32 - depth - radix);
  const twists = radix > 0 && (depth > 0 || theta > 0);
  const twist = twists ? flops.complexMultiply + rootFlops(flops, (theta || 1) / 2 ** (depth + radix)) : 0;
  const twiddles = (0.75 * Math.max(0, (radix >> 1) - 1) + 0.5 * (radix & 1)) * flops.complexMultiply;
  return {
    count,
    views: { ...input.views, ...output.views },
    numbers: {
      ...pass,
      ticks: Math.floor(ticks),
      extraTicks: ticks % 1,
      ...input.numbers,
      ...output.numbers,
    },
    groupsPerRow: length / tileLength(work),
    flopsPerRow: length * (twist + twiddles + radix * flops.complexAdd + (input.flops ?? 0)),
  };
}

const plainInput = (direction: Direction, rows: Rows): Fused => ({
  views: direction === "forward" ? { coefficients: rows } : { x: rows },
});

const plainOutput = (rows: Rows): Fused => ({ views: { to: rows } });

/** A transform that reads and writes `work` itself. */
export function inPlace(direction: Direction, work: Rows, theta: number): Transform {
  return {
    work,
    theta,
    input: (start, end) => plainInput(direction, slice(work, start, end)),
    output: (start, end) => plainOutput(slice(work, start, end)),
  };
}

function runWithinPages(plan: Planner, direction: Direction, transforms: readonly Transform[]): void {
  const [{ work: shape }] = transforms;
  const ends = transforms.map(({ input, output }) => [input(0, shape.length), output(0, shape.length)]);
  const schedules = ends.map(([input, output]) =>
    direction === "forward" ? planPasses(shape, input, output) : planPasses(shape, output, input).reverse(),
  );
  for (let index = 0; schedules.some((passes) => index < passes.length); index++) {
    const jobs = transforms.flatMap(({ work, theta }, k) => {
      const [passes, [input, output]] = [schedules[k], ends[k]];
      if (index >= passes.length) return [];
      const from = index === 0 ? input : plainInput(direction, work);
      return passJob(work, theta, passes[index], from, index === passes.length - 1 ? output : plainOutput(work));
    });
    plan.run(direction, jobs, shape.storage.rough);
  }
}

/** The theta of a block after `depth` halvings. */
export function thetaOfBlock(theta: number, block: number, depth: number): number {
  let result = theta;
  for (let bit = depth - 1; bit >= 0; bit--) result = (result + ((block >> bit) & 1)) / 2;
  return result;
}

/** The stage that halves the 2^depth blocks of a long transform, or joins the halves again. */
function runButterflies(plan: Planner, direction: Direction, { work, theta }: Transform, depth: number): void {
  const half = work.length / 2 ** (depth + 1);
  const { complexMultiply, complexAdd } = flopsOf(work.storage.rough);
  const flops = complexMultiply + 2 * complexAdd;
  const jobs = ranges(work.length, 2 * half).flatMap(([first], block) => {
    const [cosine, sine] = root(thetaOfBlock(theta, block, depth) / 2);
    return ranges(half, plan.pageLength("complex")).map(([start, end]) => {
      const [to, partner] = [first, first + half].map((base) => slice(work, base + start, base + end));
      return pointwiseJob({ to, partner }, { cosine, sine, inverse: direction === "inverse" }, flops);
    });
  });
  plan.run("butterfly", jobs, work.storage.rough);
}

function runAcrossPages(plan: Planner, direction: Direction, transform: Transform): void {
  const { work, theta, input, output } = transform;
  const page = plan.pageLength("complex");
  const levels = log2(work.length / page);
  const forward = direction === "forward";
  const radixOne: Pass = { depth: 0, radix: 0, spread: log2(page) };
  const copies: Job[] = [];
  const remainders = ranges(work.length, page).map(([start, end], block): Transform => {
    const rows = slice(work, start, end);
    const [outerInput, outerOutput] = [input(start, end), output(start, end)];
    const [innerInput, innerOutput] = [plainInput(direction, rows), plainOutput(rows)];
    copies.push(passJob(rows, 0, radixOne, forward ? outerInput : innerInput, forward ? innerOutput : outerOutput));
    return {
      work: rows,
      theta: thetaOfBlock(theta, block, levels),
      input: () => (forward ? innerInput : outerInput),
      output: () => (forward ? outerOutput : innerOutput),
    };
  });
  const steps = [
    () => plan.run(direction, copies, work.storage.rough),
    ...Array.from({ length: levels }, (_, depth) => () => runButterflies(plan, direction, transform, depth)),
    () => runWithinPages(plan, direction, remainders),
  ];
  for (const step of forward ? steps : steps.reverse()) step();
}

/** Runs independent transforms of one length side by side. The inverse divides by that length. */
export function runTransforms(plan: Planner, direction: Direction, transforms: readonly Transform[]): void {
  if (transforms.length === 0) return;
  if (transforms[0].work.length <= plan.pageLength("complex")) runWithinPages(plan, direction, transforms);
  else for (const transform of transforms) runAcrossPages(plan, direction, transform);
}
