// Discrete cosine transforms of any length, on many real lines at once, by Bluestein's chirp.
import { type Context, pause, upload } from "../engine/context.js";
import { head, powerOfTwoAtLeast, slice, Workspace } from "../engine/rows.js";
import { toComplex } from "../engine/values.js";
import type { ComplexArray } from "../types.js";

/**
 * y_j = sum over m < length of x_m cos(pi (m + inputShift) (j + outputShift) / span), for j < wanted. The shifts
 * (1/2, 0) give the DCT-II and (0, 1/2) the DCT-III. No term is halved.
 */
export interface CosineSum {
  readonly length: number;
  readonly wanted: number;
  readonly span: number;
  readonly inputShift?: 0 | 0.5;
  readonly outputShift?: 0 | 0.5;
}

/** Points that are transformed at a time. */
const BATCH_POINTS = 2 ** 17;

/** exp(sign i pi s^2 / (2 span)) for s = first, first + 1, .... The angle is reduced before it is rounded. */
function chirp(first: number, count: number, span: number, sign: 1 | -1): ComplexArray {
  const angles = new Float64Array(count).map((_, k) => (sign * Math.PI * ((first + k) ** 2 % (4 * span))) / (2 * span));
  return { re: angles.map(Math.cos), im: angles.map(Math.sin) };
}

/** `lines` holds the lines back to back. Sum j of line r goes to `to[j * stride + r]`. */
export function cosineSums(
  context: Context,
  lines: Float64Array,
  { length, wanted, span, inputShift = 0, outputShift = 0 }: CosineSum,
  to: Float64Array,
  stride: number,
): Promise<void> {
  const { engine } = context;
  // With c(s) the chirp, exp(i pi s t / span) = c(s) c(t) / c(t - s). The cosine needs that at t and at -t.
  const outputs = 2 * wanted - 1 + 2 * outputShift;
  const lowest = 1 - wanted - outputShift;
  const size = powerOfTwoAtLeast(length + outputs - 1);
  const after = chirp(outputShift, wanted, span, 1);
  const total = lines.length / length;
  // The sums have real weights, so a row takes two lines: one as its real part and one as its imaginary part.
  const count = Math.min(Math.ceil(total / 2), Math.ceil(BATCH_POINTS / size));

  return new Workspace(engine, "complex", 1).use((single) =>
    new Workspace(engine, "complex", count).use(async (batch) => {
      const before = upload(single, chirp(inputShift, length, span, 1));
      const filter = upload(single, chirp(lowest - (length - 1 + inputShift), size, span, -1));
      engine.fft(filter, false);
      const rows = batch.dirtyRows(size);
      const input = head(rows, length);
      const packed = new Float64Array(2 * count * length);
      for (let first = 0; first < total; first += 2 * count) {
        const end = Math.min(total, first + 2 * count);
        packed.set(lines.subarray(first * length, end * length));
        packed.fill(0, (end - first) * length);
        if (size > length) engine.fill(slice(rows, length), 0);
        engine.write(input, { re: packed.subarray(0, count * length), im: packed.subarray(count * length) });
        engine.multiply({ to: input, x: before, y: input });
        engine.fft(rows, false);
        engine.multiply({ to: rows, x: filter, y: rows });
        engine.fft(rows, true);
        const { re, im } = toComplex((await engine.read(slice(rows, length - 1, length - 1 + outputs)))[0]);
        for (let j = 0; j < wanted; j++) {
          for (let row = 0; row < count && first + row < end; row++) {
            const plus = row * outputs + outputs - wanted + j;
            const minus = row * outputs + wanted - 1 - j;
            const sumRe = (re[plus] + re[minus]) / 2;
            const sumIm = (im[plus] + im[minus]) / 2;
            const at = j * stride + first + row;
            to[at] = after.re[j] * sumRe - after.im[j] * sumIm;
            if (first + count + row < end) to[at + count] = after.re[j] * sumIm + after.im[j] * sumRe;
          }
        }
        await pause(context);
      }
    }),
  );
}

/**
 * The sums along the fastest axis of a grid, which then becomes the slowest, and so on for `axes` axes. After all of
 * them the axes are in their first order.
 */
export async function cosineSumsAlong(
  context: Context,
  grid: Float64Array,
  sum: CosineSum,
  axes: number,
): Promise<Float64Array> {
  let values = grid;
  for (let axis = 0; axis < axes; axis++) {
    const lines = values.length / sum.length;
    const next = new Float64Array(lines * sum.wanted);
    await cosineSums(context, values, sum, next, lines);
    values = next;
  }
  return values;
}
