// The operations made of FFTs: transform, product, estimateSeries and fft.
//
// Complex spectra sample modulo z^size - 1. A real polynomial modulo z^size + 1 is held as the complex one with
// coefficients x_k + i x_(k + size/2) modulo z^(size/2) - i, which takes the same memory and half the arithmetic.
import type { ProductJob, Rows, SeriesFunction, Spectra, Term, TransformJob } from "../engine.js";
import { head, rowsOf, slice, transformSize } from "../rows.js";
import { flopsOf } from "./flops.js";
import { type Fused, inPlace, runTransforms, type Transform, thetaOfBlock, tileLength } from "./passes.js";
import type { Planner, Scratch } from "./planner.js";
import { combine, damp } from "./pointwise.js";
import { clip, log2 } from "./views.js";

const isFolded = (spectra: Spectra): boolean => spectra.storage.field === "real";

/** exp(-2 pi i 3/4) = i. */
const thetaOf = (spectra: Spectra): number => (isFolded(spectra) ? 3 / 4 : 0);

/** The samples as complex rows. Those left out of real spectra are the conjugates of these. */
export function samplesOf(spectra: Spectra): Rows {
  const { storage, size, count } = spectra;
  return isFolded(spectra) ? rowsOf({ ...storage, field: "complex" }, size / 2, count) : rowsOf(storage, size, count);
}

export function transform(plan: Planner, jobs: readonly TransformJob[]): void {
  const transforms = jobs.map(({ to, from }): Transform => {
    const work = samplesOf(to);
    const input = (start: number, end: number): Fused => ({
      views: { coefficients: clip(from, start, end), upper: clip(from, work.length + start, work.length + end) },
    });
    return { ...inPlace("forward", work, thetaOf(to)), input };
  });
  runTransforms(plan, "forward", transforms);
}

/** The bits SHARP and NEGATE of shaders/fft-inverse.wgsl. */
const formOf = (term?: Term): number => (term?.sharp ? 1 : 0) + (term?.negate ? 2 : 0);

/** The inverse transform that writes the coefficients from `first` on, of samples that are laid out as `like`. */
function windowed(
  plan: Planner,
  scratch: Scratch,
  like: Spectra,
  input: Transform["input"],
  to: Rows,
  first: number,
): Transform {
  const shape = samplesOf(like);
  const n = shape.length;
  const output = (start: number, end: number): Fused => ({
    views: { to: clip(to, start - first, end - first), upper: clip(to, n + start - first, n + end - first) },
    numbers: { start: Math.max(0, first - start), upperStart: Math.max(0, first - n - start) },
  });
  const work =
    n <= Math.min(tileLength(shape), plan.pageLength("complex")) ? shape : scratch(shape.storage, n, shape.count);
  return { work, theta: thetaOf(like), input, output };
}

export function product(plan: Planner, jobs: readonly ProductJob[]): void {
  plan.withScratch((scratch) => {
    const transforms = jobs.map(({ to, start: first, terms }): Transform => {
      const [term, term2] = terms;
      const { complexMultiply, complexAdd } = flopsOf(term.x.storage.rough);
      const input = (start: number, end: number): Fused => {
        const [x, y, x2, y2] = terms.flatMap(({ x, y }) => [x, y]).map((each) => slice(samplesOf(each), start, end));
        return {
          views: { x, y, x2, y2 },
          numbers: {
            form: formOf(term),
            form2: formOf(term2),
            folded: isFolded(term.x),
            flipFrom: Math.max(0, samplesOf(term.x).length / 2 - start),
          },
          flops: terms.length * (complexMultiply + complexAdd) - complexAdd,
        };
      };
      return windowed(plan, scratch, term.x, input, to, first);
    });
    runTransforms(plan, "inverse", transforms);
  });
}

/**
 * For each function: its number and arithmetic in shaders/samples-single.wgsl, the samples for each coefficient, and
 * how many bits the last coefficient is damped by. More damping means less aliasing, and more magnified rounding.
 */
const SERIES: Record<SeriesFunction, { choice: number; flops: number; oversampling: number; bits: number }> = {
  reciprocal: { choice: 3, flops: 19, oversampling: 2, bits: 8 },
  exp: { choice: 4, flops: 115, oversampling: 4, bits: 4.5 },
};

/** Applies the function to samples on a circle just inside the unit one, which no recurrence has to wait for. */
export function estimateSeries(plan: Planner, to: Rows, from: Rows, fn: SeriesFunction): void {
  const { choice, flops, oversampling, bits } = SERIES[fn];
  const size = transformSize(oversampling * to.length);
  const rate = Math.fround((bits * oversampling) / size);
  plan.withScratch((scratch) => {
    const damped = scratch(to.storage, Math.min(size, from.length), to.count);
    const spectra = { storage: scratch(to.storage, size, to.count).storage, size, count: to.count };
    damp(plan, damped, from, -rate, fn === "reciprocal" ? head(from, 1) : undefined);
    transform(plan, [{ to: spectra, from: damped }]);
    const input = (start: number, end: number): Fused => ({
      views: { x: slice(samplesOf(spectra), start, end) },
      numbers: { choice },
      flops,
    });
    runTransforms(plan, "inverse", [windowed(plan, scratch, spectra, input, to, 0)]);
    damp(plan, to, to, rate);
  });
}

export function fft(plan: Planner, data: Rows, inverse: boolean): void {
  const { length, count } = data;
  const page = plan.pageLength("complex");
  plan.withScratch((scratch) => {
    const work = length <= tileLength(data) ? data : scratch(data.storage, length, count);
    const result = length <= page ? data : scratch(data.storage, length, count);
    const input = (start: number, end: number): Fused => ({
      views: { coefficients: slice(data, start, end) },
      numbers: { conjugateInput: inverse },
    });
    const output = (start: number, end: number): Fused => ({
      views: { to: slice(result, start, end) },
      numbers: { natural: true, conjugateOutputTimes: inverse ? 1 / length : 0 },
    });
    runTransforms(plan, "forward", [{ work, theta: 0, input, output }]);
    if (result !== data) interleave(plan, data, result, page);
  });
}

/** After a tiled transform, each page holds the frequencies of one residue modulo the number of pages. */
function interleave(plan: Planner, to: Rows, from: Rows, page: number): void {
  const pages = from.length / page;
  const column = (rows: Rows, row: number, first: number, stride: number): Rows => {
    return { storage: rows.storage, offset: rows.offset + row * rows.stride + first, stride, length: 1, count: page };
  };
  for (let row = 0; row < to.count; row++) {
    for (let block = 0; block < pages; block++) {
      const residue = thetaOfBlock(0, block, log2(pages)) * pages;
      combine(plan, column(to, row, residue, pages), { rows: column(from, row, block * page, 1) });
    }
  }
}
