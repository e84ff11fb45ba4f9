// The precision self-test. Nothing in the WGSL specification stops a compiler from undoing double-single arithmetic,
// and one that does gives 7 digits in silence, so each device is compared with the host before it is used.
import { BackendError } from "../../errors.js";
import type { Engine, Rows, Values } from "../engine.js";
import { RoughReference } from "../reference/rough.js";
import { slice, Workspace, withRoughScratch } from "../rows.js";
import type { GpuEngine } from "./engine.js";

/** Sound arithmetic is some ten times better than this, and broken arithmetic a million times worse. */
export const SELF_TEST_TOLERANCE = 2e-13;

/** Plain f32 needs no guards, but every bound on an error passes through its transform and `peak`. */
const ROUGH_TOLERANCE = 1e-5;

const LENGTH = 512;

/** Numbers with full mantissas, in [0.5, 1.5). */
const spread = (step: number): Float64Array => Float64Array.from({ length: LENGTH }, (_, k) => 0.5 + ((k * step) % 1));

// Real rows are used wherever they serve, since those are the shaders that most solves go on to need.

/** Quotients alone, which rest on exact products and take one small shader to compile. */
function divide(engine: Engine): Promise<Values[]> {
  return new Workspace(engine, "real", 1).use((space) => {
    const rows = space.rows(LENGTH);
    engine.write(rows, { re: spread(Math.SQRT2) });
    engine.map(rows, rows, "reciprocal");
    return engine.read(rows);
  });
}

/** Between them these use every double-single function: sum, product, quotient, root, exp, log and twiddle. */
function exercise(engine: Engine): Promise<Values[]> {
  return new Workspace(engine, "real", 1).use((space) =>
    new Workspace(engine, "complex", 1).use((complex) => {
      const [input, combined, transformed] = [space.rows(LENGTH), space.rows(LENGTH), complex.rows(LENGTH)];
      engine.write(input, { re: spread(Math.SQRT2) });
      engine.combine(combined, { rows: input }, { rows: input, scale: -1.1, reversed: true });
      engine.write(transformed, { re: spread(Math.E).map((x) => x - 1), im: spread(Math.PI).map((x) => x - 1) });
      engine.fft(transformed, false);

      const mapped = (["exp", "reciprocal", "sqrt"] as const).map((fn): Rows => {
        const to = space.rows(LENGTH);
        engine.map(to, input, fn);
        return to;
      });

      // A constant term of 16 keeps the series positive, whatever the other three are.
      const [series, logarithm, lowest] = [space.rows(4), space.rows(16), space.rows(1)];
      engine.write(slice(series, 0, 1), { re: Float64Array.of(16) });
      engine.combine(series, { rows: series }, { rows: input });
      engine.addLogSeries({ to: logarithm, lowest, from: series, size: 32, shifts: [1], period: 3, weight: 1 });
      return engine.read(combined, transformed, ...mapped, logarithm);
    }),
  );
}

/** The peak of a multiple of z^77, which is the same at whatever points an engine samples it. */
function roughPeak(engine: Engine): Promise<Values[]> {
  return new Workspace(engine, "real", 1).use((space) =>
    withRoughScratch(engine, space.rows(1), (rough) => {
      const [rows, samples, peak] = [space.rows(78), rough.spectra(LENGTH), space.rows(1)];
      engine.write(slice(rows, 77), { re: Float64Array.of(3e-14) });
      engine.transform({ to: samples, from: rows });
      engine.peak(peak, samples);
      return engine.read(peak);
    }),
  );
}

/** The largest error of any result, relative to that result's largest entry. NaN if there is one. */
async function errorOf(work: (engine: Engine) => Promise<Values[]>, engine: Engine): Promise<number> {
  const [actual, expected] = [await work(engine), await work(new RoughReference())];
  const numbers = ({ re, im }: Values): number[] => [...re, ...(im ?? [])];
  const errors = expected.map(numbers).map((truth, index) => {
    const differences = numbers(actual[index]).map((x, k) => Math.abs(x - truth[k]));
    return Math.max(...differences) / Math.max(...truth.map(Math.abs));
  });
  return Math.max(...errors);
}

/** Leaves the engine on fused products if it passes with them, and on split ones otherwise. Gives the error then. */
async function chooseProducts(engine: GpuEngine): Promise<number> {
  engine.fused = true;
  if ((await errorOf(divide, engine)) <= SELF_TEST_TOLERANCE) {
    const error = await errorOf(exercise, engine);
    if (error <= SELF_TEST_TOLERANCE) return error;
  }
  engine.fused = false;
  return errorOf(exercise, engine);
}

/** Gives the error in full precision. Where that is sound, throws if plain f32 is not. */
export async function selfTest(engine: GpuEngine): Promise<number> {
  const error = await chooseProducts(engine);
  const rough = error <= SELF_TEST_TOLERANCE ? await errorOf(roughPeak, engine) : 0;
  if (rough <= ROUGH_TOLERANCE) return error;
  throw new BackendError(`it failed the precision self-test in plain f32 (error ${rough.toExponential(1)})`);
}
