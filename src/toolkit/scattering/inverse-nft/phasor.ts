// exp(i x y), for products so large that their rounding would show in the phase.
import { productError } from "../../../numeric/exact.js";

/** Holds its last value, so that a loop allocates nothing. */
export class Phasor {
  re = 1;
  im = 0;

  /** A product that overflows has no phase to speak of, and gives 1. */
  set(x: number, y: number): this {
    const angle = x * y;
    const rest = productError(x, y);
    const isKnown = Number.isFinite(rest);
    const cos = isKnown ? Math.cos(angle) : 1;
    const sin = isKnown ? Math.sin(angle) : 0;
    const isLarge = isKnown && Math.abs(rest) > 1e-8;
    const restCos = isLarge ? Math.cos(rest) : 1;
    const restSin = isLarge ? Math.sin(rest) : isKnown ? rest : 0;
    this.re = cos * restCos - sin * restSin;
    this.im = sin * restCos + cos * restSin;
    return this;
  }
}
