// The operations made of FFTs: transform, product and fft.
//
// Complex spectra sample modulo z^size - 1. A real polynomial modulo z^size + 1 is held as the complex one with
// coefficients x_k + i x_(k + size/2) modulo z^(size/2) - i, which takes the same memory and half the arithmetic.
import type { ProductJob, Rows, Spectra, Term, TransformJob } from "../engine.js";
import { rowsOf, slice } from "../rows.js";
import type { Dispatcher } from "./dispatcher.js";
import { FLOPS } from "./double-single.js";
import { type Fused, inPlace, runTransforms, TILE_BITS, type Transform, thetaOfBlock } from "./passes.js";
import { combine } from "./pointwise.js";
import { clip, log2 } from "./views.js";

const isFolded = (spectra: Spectra): boolean => spectra.storage.field === "real";

/** exp(-2 pi i 3/4) = i. */
const thetaOf = (spectra: Spectra): number => (isFolded(spectra) ? 3 / 4 : 0);

/** The samples as complex rows. Those left out of real spectra are the conjugates of these. */
export function samplesOf(spectra: Spectra): Rows {
  const { storage, size, count } = spectra;
  return isFolded(spectra) ? rowsOf({ ...storage, field: "complex" }, size / 2, count) : rowsOf(storage, size, count);
}

export function transform(gpu: Dispatcher, jobs: readonly TransformJob[]): void {
  const transforms = jobs.map(({ to, from }): Transform => {
    const work = samplesOf(to);
    const input = (start: number, end: number): Fused => ({
      views: { coefficients: clip(from, start, end), upper: clip(from, work.length + start, work.length + end) },
    });
    return { ...inPlace("forward", work, thetaOf(to)), input };
  });
  runTransforms(gpu, "forward", transforms);
}

/** The bits SHARP and NEGATE of shaders/fft-inverse.wgsl. */
const formOf = (term?: Term): number => (term?.sharp ? 1 : 0) + (term?.negate ? 2 : 0);

export function product(gpu: Dispatcher, jobs: readonly ProductJob[]): void {
  gpu.memory.withScratch((scratch) => {
    const transforms = jobs.map(({ to, start: first, terms }): Transform => {
      const [term, term2] = terms;
      const shape = samplesOf(term.x);
      const n = shape.length;
      const input = (start: number, end: number): Fused => {
        const [x, y, x2, y2] = terms.flatMap(({ x, y }) => [x, y]).map((each) => slice(samplesOf(each), start, end));
        return {
          views: { x, y, x2, y2 },
          numbers: {
            form: formOf(term),
            form2: formOf(term2),
            folded: isFolded(term.x),
            flipFrom: Math.max(0, n / 2 - start),
          },
          flops: terms.length * (FLOPS.complexMultiply + FLOPS.complexAdd) - FLOPS.complexAdd,
        };
      };
      const output = (start: number, end: number): Fused => ({
        views: { to: clip(to, start - first, end - first), upper: clip(to, n + start - first, n + end - first) },
        numbers: { start: Math.max(0, first - start), upperStart: Math.max(0, first - n - start) },
      });
      const work = n <= 2 ** TILE_BITS ? shape : scratch("complex", n, shape.count);
      return { work, theta: thetaOf(term.x), input, output };
    });
    runTransforms(gpu, "inverse", transforms);
  });
}

export function fft(gpu: Dispatcher, data: Rows, inverse: boolean): void {
  const { length, count } = data;
  const page = gpu.memory.pageLength("complex");
  gpu.memory.withScratch((scratch) => {
    const work = length <= 2 ** TILE_BITS ? data : scratch("complex", length, count);
    const result = length <= page ? data : scratch("complex", length, count);
    const input = (start: number, end: number): Fused => ({
      views: { coefficients: slice(data, start, end) },
      numbers: { conjugateInput: inverse },
    });
    const output = (start: number, end: number): Fused => ({
      views: { to: slice(result, start, end) },
      numbers: { natural: true, conjugateOutputTimes: inverse ? 1 / length : 0 },
    });
    runTransforms(gpu, "forward", [{ work, theta: 0, input, output }]);
    if (result !== data) interleave(gpu, data, result, page);
  });
}

/** After a tiled transform, each page holds the frequencies of one residue modulo the number of pages. */
function interleave(gpu: Dispatcher, to: Rows, from: Rows, page: number): void {
  const pages = from.length / page;
  const column = (rows: Rows, row: number, first: number, stride: number): Rows => {
    return { storage: rows.storage, offset: rows.offset + row * rows.stride + first, stride, length: 1, count: page };
  };
  for (let row = 0; row < to.count; row++) {
    for (let block = 0; block < pages; block++) {
      const residue = thetaOfBlock(0, block, log2(pages)) * pages;
      combine(gpu, column(to, row, residue, pages), { rows: column(from, row, block * page, 1) });
    }
  }
}
