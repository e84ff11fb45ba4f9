// The direct product at a few points, in Float64 on the host, so that a GPU never vouches for itself.
import type { Control } from "../control.js";
import type { Values } from "../engine/engine.js";
import type { Layers } from "../nlft/forward.js";
import type { Problem } from "./problem.js";

/**
 * The points are roots of unity of this prime order, so every power of them is one look-up. Multiplying by a rounded
 * point again and again would drift by an ulp a layer.
 */
const ORDER = 4099;
const POINTS = [283, 1009, 1867];

let roots: { cos: Float64Array; sin: Float64Array } | undefined;

function rootsOfUnity(): { cos: Float64Array; sin: Float64Array } {
  if (!roots) {
    const angles = Float64Array.from(
      { length: ORDER },
      (_, k) => (2 * Math.PI * (2 * k < ORDER ? k : k - ORDER)) / ORDER,
    );
    roots = { cos: angles.map(Math.cos), sin: angles.map(Math.sin) };
  }
  return roots;
}

/** The largest distance at those points between the response of `layers` and `b`, which is as long as they are. */
export async function spotCheck(layers: Layers, kind: Problem["kind"], b: Values, control: Control): Promise<number> {
  let worst = 0;
  for (const point of POINTS) {
    await control.checkpoint();
    const [re, im] = differenceAt(layers, b, point);
    // For QSP the response is the real part of z^(-n/2) times the entry.
    const turn = (Math.PI * ((point * (b.re.length - 1)) % (2 * ORDER))) / ORDER;
    const distance = kind === "qsp" ? re * Math.cos(turn) + im * Math.sin(turn) : Math.hypot(re, im);
    worst = Math.max(worst, Math.abs(distance));
  }
  return worst;
}

/** Entry 01 of the product of the layers, less b, at one point. */
function differenceAt({ gamma, diagonal }: Layers, b: Values, point: number): [re: number, im: number] {
  const { cos, sin } = rootsOfUnity();
  let [leftRe, leftIm, rightRe, rightIm, sumRe, sumIm] = [1, 0, 0, 0, 0, 0];
  for (let k = 0, power = 0; k < gamma.re.length; k++, power = (power + point) % ORDER) {
    const c = cos[power];
    const s = sin[power];
    const d = diagonal ? diagonal[k] : 1;
    const gammaIm = gamma.im ? gamma.im[k] : 0;
    const re = gamma.re[k] * c - gammaIm * s;
    const im = gamma.re[k] * s + gammaIm * c;
    const nextRe = leftRe * d - (rightRe * re + rightIm * im);
    const nextIm = leftIm * d - (rightIm * re - rightRe * im);
    rightRe = rightRe * d + (leftRe * re - leftIm * im);
    rightIm = rightIm * d + (leftRe * im + leftIm * re);
    leftRe = nextRe;
    leftIm = nextIm;
    const bIm = b.im ? b.im[k] : 0;
    sumRe += b.re[k] * c - bIm * s;
    sumIm += b.re[k] * s + bIm * c;
  }
  const norm = Math.hypot(leftRe, leftIm, rightRe, rightIm);
  return [rightRe / norm - sumRe, rightIm / norm - sumIm];
}
