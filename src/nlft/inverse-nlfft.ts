// The inverse nonlinear FFT: Algorithm 1 of Ni, Sarkar, Ying and Lin (arXiv:2505.12615), in place.
import { type Context, onHost, pause, upload } from "../engine/context.js";
import type { Rows, Sign, Spectra } from "../engine/engine.js";
import { head, powerOfTwoAtLeast, slice, type Workspace, withScratch } from "../engine/rows.js";
import { join, type Pair, pairOfSpectra, peel, slicePair, transformPair } from "./pair.js";
import { excessOf, joinShort, peelShort } from "./uneven.js";

/** Shorter nodes are over before a pause would be worth its cost. */
const SHORTEST_PAUSING_NODE = 4096;

/** The layers over a power of two are taken one row at a time, which does not pay for a wide batch. */
const MOST_UNEVEN_ROWS = 2;

export interface RecursionOptions {
  readonly sign: Sign;
  /** Leave the matrix of the layers, with a_0 = 1, in place of the series. */
  readonly keepMatrix: boolean;
  /** The shares of the stage that are done before and after. */
  readonly progress?: readonly [from: number, to: number];
}

/** Finds the first `gamma.length` layers of the series `pair`, whose first `gamma.length` entries it overwrites. */
export async function inverseNlfft(
  context: Context,
  pair: Pair,
  gamma: Rows,
  { sign, keepMatrix, progress: [from, to] = [0, 1] }: RecursionOptions = { sign: 1, keepMatrix: false },
): Promise<void> {
  const series = slicePair(pair, 0, gamma.length);
  const run = (start: number, end: number, keep: boolean): Promise<unknown> =>
    withScratch(context.engine, gamma, (space) =>
      withScratch(context.host, gamma, (hostSpace) => {
        const progress = (done: number): number => from + ((to - from) * done) / gamma.length;
        const host = new Recursion(onHost(context), hostSpace, sign, progress);
        const recursion = new Recursion(context, space, sign, progress, host);
        return recursion.run(slicePair(series, start, end), slice(gamma, start, end), start, keep);
      }),
    );
  const few = gamma.count <= MOST_UNEVEN_ROWS ? excessOf(gamma.length) : 0;
  if (few === 0) {
    await run(0, gamma.length, keepMatrix);
    return;
  }

  const [first, rest] = [slicePair(series, 0, few), slicePair(series, few)];
  await withScratch(context.engine, gamma, async (space) => {
    const left = { a: space.dirtyRows(few), b: space.dirtyRows(few) };
    context.engine.combine(left.a, { rows: first.a });
    context.engine.combine(left.b, { rows: first.b });
    await inverseNlfft(context, left, head(gamma, few), { sign, keepMatrix: true, progress: [from, from] });
    await peelShort(context, rest, left, series, sign);
    await run(few, gamma.length, keepMatrix);
    if (keepMatrix) await joinShort(context, series, left, rest, sign);
  });
}

/** At most one node of each size is open at a time, so each size owns one set of spectra. */
interface Level {
  /** The layers in the left child. */
  readonly m: number;
  readonly left: Pair<Spectra>;
  readonly other: Pair<Spectra>;
}

class Recursion {
  private readonly levels = new Map<number, Level>();

  constructor(
    private readonly context: Context,
    private readonly space: Workspace,
    private readonly sign: Sign,
    private readonly progress: (done: number) => number,
    private readonly host?: Recursion,
  ) {}

  /**
   * `done` counts the layers before this node. `next` holds the spectra that its matrix is to be transformed to. Gives
   * whether the node's last product has been told of them.
   */
  async run(pair: Pair, gamma: Rows, done: number, keepMatrix: boolean, next?: Pair<Spectra>): Promise<boolean> {
    const { context, sign } = this;
    const { engine } = context;
    const n = gamma.length;
    if (this.host && n < context.hostBelow) {
      await this.runOn(this.host, pair, gamma, done, keepMatrix);
      return false;
    }
    if (n <= engine.leafSize || (n < SHORTEST_PAUSING_NODE && context.hostBelow === 0)) {
      return this.runShort(pair, gamma, keepMatrix, next);
    }
    const { m, left, other } = this.level(n);
    const [first, second] = [slicePair(pair, 0, m), slicePair(pair, m)];

    transformPair(engine, other, pair);
    await pause(context, this.progress(done));
    transformPair(engine, left, first, await this.run(first, slice(gamma, 0, m), done, true, left));
    await pause(context);
    peel(engine, second, left, other, sign);
    await pause(context);
    const kept = await this.run(second, slice(gamma, m), done + m, keepMatrix, other);
    if (!keepMatrix) return false;
    transformPair(engine, other, second, kept);
    await pause(context);
    const keep = next?.a.size === 4 * m ? next : undefined;
    join(engine, pair, left, other, sign, keep);
    await pause(context);
    return keep !== undefined;
  }

  /** The same steps with no pause. Among short nodes, awaiting would take as long as the transforms. */
  private runShort(pair: Pair, gamma: Rows, keepMatrix: boolean, next?: Pair<Spectra>): boolean {
    const { sign } = this;
    const { engine } = this.context;
    if (gamma.length <= engine.leafSize) {
      const job = { a: pair.a, b: pair.b, gamma, sign };
      engine.strip(job);
      if (keepMatrix) engine.stack(job);
      return false;
    }
    const { m, left, other } = this.level(gamma.length);
    const first = slicePair(pair, 0, m);
    const second = slicePair(pair, m);
    transformPair(engine, other, pair);
    transformPair(engine, left, first, this.runShort(first, slice(gamma, 0, m), true, left));
    peel(engine, second, left, other, sign);
    const kept = this.runShort(second, slice(gamma, m), keepMatrix, other);
    if (!keepMatrix) return false;
    transformPair(engine, other, second, kept);
    const keep = next?.a.size === 4 * m ? next : undefined;
    join(engine, pair, left, other, sign, keep);
    return keep !== undefined;
  }

  /** Runs a subtree on the host, for one readback. */
  private async runOn(host: Recursion, pair: Pair, gamma: Rows, done: number, keepMatrix: boolean): Promise<void> {
    const { engine } = this.context;
    const [a, b] = await engine.read(pair.a, pair.b);
    await withScratch(this.context.host, gamma, async (space) => {
      const hostPair = { a: upload(space, a), b: upload(space, b) };
      const hostGamma = space.rows(gamma.length);
      await host.run(hostPair, hostGamma, done, keepMatrix);
      const results = await space.engine.read(hostGamma, hostPair.a, hostPair.b);
      (keepMatrix ? [gamma, pair.a, pair.b] : [gamma]).forEach((rows, k) => {
        engine.write(rows, results[k]);
      });
    });
  }

  private level(length: number): Level {
    const size = powerOfTwoAtLeast(length);
    let level = this.levels.get(size);
    if (!level) {
      level = { m: size / 2, left: pairOfSpectra(this.space, size), other: pairOfSpectra(this.space, size) };
      this.levels.set(size, level);
    }
    return level;
  }
}
