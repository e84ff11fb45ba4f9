// The inverse nonlinear FFT: Algorithm 1 of Ni, Sarkar, Ying and Lin (arXiv:2505.12615), in place.
import { type Context, onHost, pause, upload } from "../engine/context.js";
import type { Rows, Sign, Spectra } from "../engine/engine.js";
import { powerOfTwoAtLeast, slice, type Workspace, withScratch } from "../engine/rows.js";
import { join, type Pair, pairOfSpectra, peel, slicePair, transformPair } from "./pair.js";

/** Shorter nodes are over before a pause would be worth its cost. */
const SHORTEST_PAUSING_NODE = 4096;

export interface RecursionOptions {
  readonly sign: Sign;
  /** Leave the matrix of the layers, with a_0 = 1, in place of the series. */
  readonly keepMatrix: boolean;
  /** The share of the stage that was done before. */
  readonly progressFrom?: number;
}

/** Finds the first `gamma.length` layers of the series `pair`, whose first `gamma.length` entries it overwrites. */
export function inverseNlfft(
  context: Context,
  pair: Pair,
  gamma: Rows,
  { sign, keepMatrix, progressFrom = 0 }: RecursionOptions = { sign: 1, keepMatrix: false },
): Promise<void> {
  return withScratch(context.engine, gamma, (space) =>
    withScratch(context.host, gamma, (hostSpace) => {
      const progress = (done: number): number => progressFrom + ((1 - progressFrom) * done) / gamma.length;
      const host = new Recursion(onHost(context), hostSpace, sign, progress);
      const recursion = new Recursion(context, space, sign, progress, host);
      return recursion.run(slicePair(pair, 0, gamma.length), gamma, 0, keepMatrix);
    }),
  );
}

/** At most one node of each size is open at a time, so each size owns one set of spectra. */
interface Level {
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

  /** `done` counts the layers before this node. */
  async run(pair: Pair, gamma: Rows, done: number, keepMatrix: boolean): Promise<void> {
    const { context, sign } = this;
    const { engine } = context;
    const n = gamma.length;
    if (this.host && n < context.hostBelow) return this.runOn(this.host, pair, gamma, done, keepMatrix);
    if (n <= engine.leafSize) {
      engine.strip({ a: pair.a, b: pair.b, gamma, sign });
      if (keepMatrix) engine.stack({ a: pair.a, b: pair.b, gamma, sign });
      return;
    }
    const size = powerOfTwoAtLeast(n);
    const m = size / 2;
    const { left, other } = this.level(size);
    const [first, second] = [slicePair(pair, 0, m), slicePair(pair, m)];
    const pausing = n >= SHORTEST_PAUSING_NODE;

    transformPair(engine, other, pair);
    if (pausing) await pause(context, this.progress(done));
    await this.run(first, slice(gamma, 0, m), done, true);
    transformPair(engine, left, first);
    if (pausing) await pause(context);
    peel(engine, second, left, other, sign);
    if (pausing) await pause(context);
    await this.run(second, slice(gamma, m), done + m, keepMatrix);
    if (!keepMatrix) return;
    transformPair(engine, other, second);
    if (pausing) await pause(context);
    join(engine, pair, left, other, sign);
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

  private level(size: number): Level {
    let level = this.levels.get(size);
    if (!level) {
      level = { left: pairOfSpectra(this.space, size), other: pairOfSpectra(this.space, size) };
      this.levels.set(size, level);
    }
    return level;
  }
}
