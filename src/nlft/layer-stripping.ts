// Layer stripping: one Givens rotation a layer, at quadratic cost (arXiv:2505.12615, section 4.1).
import { type Context, pause } from "../engine/context.js";
import type { Rows } from "../engine/engine.js";
import { slice } from "../engine/rows.js";
import type { Pair } from "./pair.js";

/** Entries rotated between two pauses. */
const WORK_PER_SWEEP = 2 ** 26;

/** Finds the first `gamma.length` layers of the series `pair`, which it overwrites. */
export async function stripLayers(context: Context, pair: Pair, gamma: Rows): Promise<void> {
  const { engine } = context;
  const n = gamma.length;
  for (let done = 0; done < n; ) {
    const rest = n - done;
    const steps = Math.min(rest, Math.max(16, Math.ceil(WORK_PER_SWEEP / (rest * gamma.count))));
    const [a, b] = [slice(pair.a, 0, rest), slice(pair.b, done, n)];
    engine.strip({ a, b, gamma: slice(gamma, done, done + steps), sign: 1 });
    done += steps;
    await pause(context, 1 - ((n - done) / n) ** 2);
  }
}
