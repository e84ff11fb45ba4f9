// Plans FFTs as passes through workgroup memory (see shaders/fft-pass.wgsl for the factorisation).
//
// A row longer than a page is tiled. Radix-2 stages between whole pages split it into remainders of one page each,
// which are then transforms of their own. Padding and windows, which otherwise ride along with the outermost pass,
// take a pass of radix 1.
import type { Rows } from "../engine.js";
import { slice } from "../rows.js";
import type { Dispatcher, Job } from "./dispatcher.js";
import { FLOPS, root } from "./double-single.js";
import { pointwiseJob } from "./pointwise.js";
import { log2, ranges } from "./views.js";

/** A workgroup holds 2^10 complex numbers, which fill the 16 KiB that every device has. */
export const TILE_BITS = 10;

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

/** The fewest passes for a length, outermost first, with radices as equal as they can be. */
function planPasses(length: number): Pass[] {
  const passes: Pass[] = [];
  const bits = log2(length);
  for (let depth = 0, left = Math.ceil(bits / TILE_BITS); left > 0; left--) {
    const share = Math.ceil((bits - depth) / left);
    // An even radix needs no radix-2 stage.
    const radix = Math.min(bits - depth, share + (share % 2));
    passes.push({ depth, radix, spread: bits - depth - radix });
    depth += radix;
  }
  return passes;
}

function passJob({ count, length }: Rows, theta: number, pass: Pass, input: Fused, output: Fused): Job {
  const { depth, radix } = pass;
  const ticks = theta * 2 ** (32 - depth - radix);
  const twist = radix > 0 && (depth > 0 || theta > 0) ? 2 * FLOPS.complexMultiply + FLOPS.complexAdd : 0;
  const twiddles = 0.75 * Math.max(0, Math.ceil(radix / 2) - 1) * FLOPS.complexMultiply;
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
    groupsPerRow: length / 2 ** TILE_BITS,
    flopsPerRow: length * (twist + twiddles + radix * FLOPS.complexAdd + (input.flops ?? 0)),
  };
}

const plainInput = (direction: Direction, rows: Rows): Fused => ({
  views: direction === "forward" ? { coefficients: rows } : { x: rows },
});

const plainOutput = (rows: Rows): Fused => ({ views: { to: rows } });

/** A transform that reads and writes `work` itself. Its first pass also does what `onInput` says. */
export function inPlace(direction: Direction, work: Rows, theta: number, onInput?: Omit<Fused, "views">): Transform {
  return {
    work,
    theta,
    input: (start, end) => ({ ...plainInput(direction, slice(work, start, end)), ...onInput }),
    output: (start, end) => plainOutput(slice(work, start, end)),
  };
}

function runWithinPages(gpu: Dispatcher, direction: Direction, transforms: readonly Transform[]): void {
  const { length } = transforms[0].work;
  const passes = planPasses(length);
  if (direction === "inverse") passes.reverse();
  for (const [index, pass] of passes.entries()) {
    const jobs = transforms.map(({ work, theta, input, output }) => {
      const from = index === 0 ? input(0, length) : plainInput(direction, work);
      return passJob(work, theta, pass, from, index === passes.length - 1 ? output(0, length) : plainOutput(work));
    });
    gpu.run(direction, jobs);
  }
}

/** The theta of a block after `depth` halvings. */
export function thetaOfBlock(theta: number, block: number, depth: number): number {
  let result = theta;
  for (let bit = depth - 1; bit >= 0; bit--) result = (result + ((block >> bit) & 1)) / 2;
  return result;
}

/** The stage that halves the 2^depth blocks of a long transform, or joins the halves again. */
function runButterflies(gpu: Dispatcher, direction: Direction, { work, theta }: Transform, depth: number): void {
  const half = work.length / 2 ** (depth + 1);
  const jobs = ranges(work.length, 2 * half).flatMap(([first], block) => {
    const [cosine, sine] = root(thetaOfBlock(theta, block, depth) / 2);
    return ranges(half, gpu.memory.pageLength("complex")).map(([start, end]) => {
      const [to, partner] = [first, first + half].map((base) => slice(work, base + start, base + end));
      const flops = FLOPS.complexMultiply + 2 * FLOPS.complexAdd;
      return pointwiseJob({ to, partner }, { cosine, sine, inverse: direction === "inverse" }, flops);
    });
  });
  gpu.run("butterfly", jobs);
}

function runAcrossPages(gpu: Dispatcher, direction: Direction, transform: Transform): void {
  const { work, theta, input, output } = transform;
  const page = gpu.memory.pageLength("complex");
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
    () => gpu.run(direction, copies),
    ...Array.from({ length: levels }, (_, depth) => () => runButterflies(gpu, direction, transform, depth)),
    () => runWithinPages(gpu, direction, remainders),
  ];
  for (const step of forward ? steps : steps.reverse()) step();
}

/** Runs independent transforms of one length side by side. The inverse divides by that length. */
export function runTransforms(gpu: Dispatcher, direction: Direction, transforms: readonly Transform[]): void {
  if (transforms.length === 0) return;
  if (transforms[0].work.length <= gpu.memory.pageLength("complex")) runWithinPages(gpu, direction, transforms);
  else for (const transform of transforms) runAcrossPages(gpu, direction, transform);
}
