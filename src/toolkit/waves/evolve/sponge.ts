// The damping at the edges of the domain, after Liu and Trogdon, "An artificially-damped Fourier method for dispersive
// evolution equations". Their mask acts every so many steps. This one is a smooth rate,
//
//     sigma(x, t) = STRENGTH D exp(-(d / w)^2) / (w sqrt(pi) (t + delay)),
//
// where d is the distance to the edge. A wave that has come the distance D by the time t has the speed D / t, so it is
// multiplied by exp(-STRENGTH), fast or slow. That makes the paper's heat equation needless.
import { upload } from "../../../engine/context.js";
import type { Rows } from "../../../engine/engine.js";
import type { Workspace } from "../../../engine/rows.js";
import type { Span } from "./ramp.js";

const STRENGTH = 24;
/** The margin, in units of w. The rate is then 1e-13 of its peak where the core ends. */
const WIDTHS = 5.5;

/** The longest step, as a share of t + delay, in which no wave that is due at the edge jumps over the sponge. */
export const longestShare = (core: Span, margin: number): number => margin / WIDTHS / (core.to - core.from + margin);

/** Gregory's corrections to the weight 1 at the first nodes of a sum: two, three or four of them. */
const GREGORY = [
  [-7 / 12, 1 / 12],
  [-5 / 8, 1 / 6, -1 / 24],
  [-469 / 720, 59 / 240, -29 / 240, 19 / 720],
];

/**
 * The time, in steps, that the mask stands for at one node of `steps` equal steps. With the trapezoidal rule, each
 * change of step would jolt a soliton in the sponge, and send waves of the size h^2 back into the core.
 */
export function nodeWeight(node: number, steps: number): number {
  const corrections = GREGORY[Math.min(steps, GREGORY.length) - 1];
  return 1 + (corrections[node] ?? 0) + (corrections[steps - node] ?? 0);
}

export class Sponge {
  private readonly shape: Rows;
  private readonly mask: Rows;

  constructor(
    private readonly shared: Workspace,
    grid: Float64Array,
    core: Span,
    margin: number,
    private readonly delay: number,
  ) {
    const width = margin / WIDTHS;
    const height = STRENGTH / (longestShare(core, margin) * Math.sqrt(Math.PI));
    const rateAt = (x: number): number => {
      const depth = (margin - Math.max(core.from - x, x - core.to)) / width;
      return depth > 2 * WIDTHS ? 0 : height * Math.exp(-depth * depth);
    };
    this.shape = upload(shared, { re: grid.map(rateAt) });
    this.mask = shared.dirtyRows(grid.length);
  }

  /** Damps values on the grid at the rate of that time, for so long. */
  absorb(values: Rows, time: number, duration: number): void {
    const { mask, shape, delay } = this;
    const { engine } = this.shared;
    engine.combine(mask, { rows: shape, scale: -duration / (time + delay) });
    engine.map(mask, mask, "exp");
    engine.multiply({ to: values, x: mask, y: values });
  }
}
