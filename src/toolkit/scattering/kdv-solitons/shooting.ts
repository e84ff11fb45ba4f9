// One trial of kappa in y'' = (V + kappa^2) y: phi = exp(kappa x) is carried in from the left and psi = exp(-kappa x)
// from the right, and they are compared at the edge where both are large, so that neither has had to decay.
import { productError, sumError } from "../../../numeric/exact.js";
import type { Layers } from "./layers.js";
import { REACH, TERMS } from "./transfer.js";

export interface Trial {
  /** How many states lie above this kappa. */
  readonly count: number;
  /** The Prüfer angles of the two sides add up to (turns + 1) pi + angle. State j is where that is (j + 1) pi. */
  readonly turns: number;
  readonly angle: number;
  /** How fast that sum falls as kappa rises. */
  readonly rate: number;
  /** ln(c^2 / 2 kappa), if this is a state. */
  readonly logWeight: number;
  /** ln |phi / psi|, if this is a state. */
  readonly logRatio: number;
  /** By how much rounding may have moved the state's kappa, and by how much the doubt in the layers may. */
  readonly noise: number;
  readonly doubt: number;
  /** What rounding may have added to the two logarithms. */
  readonly logNoise: number;
}

/** Vectors are rescaled when they leave the range from 1 / LARGE to LARGE. */
const LARGE = 1e20;
/** A layer is crossed by its matrix, with at most one zero; by its matrix, with any number; or in two parts. */
const [THIN, WELL, BARRIER] = [0, 1, 2];
/** A layer with less than this share of the squared size at the meeting adds nothing to the integral. */
const NEGLIGIBLE = 1e-40;

/** A solution at every edge: (-1)^zeros exp(logScale) (value, slope), with value >= 0 and the slope taken inwards. */
class Side {
  readonly value: Float64Array;
  readonly slope: Float64Array;
  readonly logScale: Float64Array;
  readonly zeros: Float64Array;

  constructor(edges: number) {
    [this.value, this.slope, this.logScale, this.zeros] = Array.from({ length: 4 }, () => new Float64Array(edges));
  }
}

export class Shooting {
  private readonly left: Side;
  private readonly right: Side;
  private readonly kinds: Uint8Array;
  /** V + kappa^2 on each layer. */
  private readonly levels: Float64Array;
  /** Four numbers a layer: its matrix, or for a barrier its rate of growth p and exp(-p width). */
  private readonly matrices: Float64Array;
  private readonly sizes: Float64Array;
  private kappa = 0;
  /** Values are multiplied by this wavenumber, to be compared with slopes. */
  private unit = 1;

  constructor(private layers: Layers) {
    const count = layers.heights.length;
    [this.left, this.right] = [new Side(count + 1), new Side(count + 1)];
    this.kinds = new Uint8Array(count);
    this.levels = new Float64Array(count);
    this.matrices = new Float64Array(4 * count);
    this.sizes = new Float64Array(count + 1);
  }

  /**
   * Tries kappa + low. The second part matters at the bottom of a wide well, where V + kappa^2 cancels. `layers` have
   * the edges of the first ones. With `elsewhere` the sides meet away from the best edge.
   */
  try(layers: Layers, kappa: number, low = 0, elsewhere = false): Trial {
    const square = kappa * kappa;
    const rest = productError(kappa, kappa) + 2 * kappa * low;
    this.layers = layers;
    this.kappa = kappa;
    this.unit = Math.sqrt(Math.max(Math.abs(layers.depth - square - rest), 1e-20 * layers.depth));
    this.prepare(square, rest);
    this.carry(this.left, 1);
    this.carry(this.right, -1);
    return this.compare(this.meeting(elsewhere));
  }

  private prepare(square: number, rest: number): void {
    const { kinds, levels, matrices } = this;
    const { edges, heights, offsets, series } = this.layers;
    for (let k = 0; k < heights.length; k++) {
      const width = edges[k + 1] - edges[k];
      const level = heights[k] + square + rest;
      const z = level * width * width;
      const offset = offsets[k];
      levels[k] = level;
      if (offset > 0 || Math.abs(z) <= REACH) {
        let a = 0;
        let b = 0;
        let c = 0;
        let d = 0;
        for (let at = offset + 4 * (TERMS - 1); at >= offset; at -= 4) {
          a = a * z + series[at];
          b = b * z + series[at + 1];
          c = c * z + series[at + 2];
          d = d * z + series[at + 3];
        }
        kinds[k] = THIN;
        matrices[4 * k] = a;
        matrices[4 * k + 1] = b * width;
        matrices[4 * k + 2] = c / width;
        matrices[4 * k + 3] = d;
      } else if (level < 0) {
        const wave = Math.sqrt(-level);
        const sin = Math.sin(wave * width);
        kinds[k] = WELL;
        matrices[4 * k] = matrices[4 * k + 3] = Math.cos(wave * width);
        matrices[4 * k + 1] = sin / wave;
        matrices[4 * k + 2] = -sin * wave;
      } else {
        const growth = Math.sqrt(level);
        kinds[k] = BARRIER;
        matrices[4 * k] = growth;
        matrices[4 * k + 1] = Math.exp(-growth * width);
      }
    }
  }

  /** Carries a side over all layers: rightwards for `direction` 1, and leftwards for -1. */
  private carry(side: Side, direction: number): void {
    const { kappa, unit, kinds, levels, matrices } = this;
    const { edges, heights } = this.layers;
    // Backwards, a matrix has its diagonal exchanged.
    const [toValue, toSlope, behind] = direction > 0 ? [0, 3, 1] : [3, 0, 0];
    let edge = direction > 0 ? 0 : heights.length;
    let value = 1 / unit;
    let slope = kappa / unit;
    let zeros = 0;
    // The scale is exp(gain + direction kappa anchor). Free growth is kept out of `gain`, where it would cost digits.
    let anchor = edges[edge];
    let gain = Math.log(unit);
    let lost = 0;
    let logScale = gain + direction * kappa * anchor;
    for (let remaining = heights.length; ; remaining--) {
      side.value[edge] = value;
      side.slope[edge] = slope;
      side.zeros[edge] = zeros;
      side.logScale[edge] = logScale;
      if (remaining === 0) return;
      edge += direction;
      const k = edge - behind;
      const kind = kinds[k];
      const oldValue = value;
      const oldSlope = slope;
      if (kind === BARRIER) {
        // cosh and sinh would bury the decaying part, which is all that tells twin states apart.
        const growth = matrices[4 * k];
        const decaying = (value - slope / growth) / 2;
        const growing = (value + slope / growth) / 2 || 1e-17 * decaying;
        const remainder = decaying * matrices[4 * k + 1] * matrices[4 * k + 1];
        value = growing + remainder;
        slope = growth * (growing - remainder);
      } else {
        value = matrices[4 * k + toValue] * oldValue + matrices[4 * k + 1] * oldSlope;
        slope = matrices[4 * k + 2] * oldValue + matrices[4 * k + toSlope] * oldSlope;
      }
      if (value < 0 || (value === 0 && slope < 0)) {
        value = Math.abs(value);
        slope = -slope;
        if (kind !== WELL) zeros++;
      }
      if (kind === WELL) {
        const wave = Math.sqrt(-levels[k]);
        const turned = Math.atan2(wave * oldValue, oldSlope) - Math.atan2(wave * Math.abs(value), slope);
        zeros += Math.round((wave * (edges[k + 1] - edges[k]) + turned) / Math.PI);
      }
      const size = unit * value + Math.abs(slope);
      const isOutOfRange = size > LARGE || size < 1 / LARGE;
      if (kind !== BARRIER && !isOutOfRange) continue;
      let more = -kappa * Math.abs(edges[kind === BARRIER ? edge - direction : edge] - anchor);
      if (kind === BARRIER) more += (heights[k] * (edges[k + 1] - edges[k])) / (matrices[4 * k] + kappa);
      if (isOutOfRange) {
        more += Math.log(size);
        value /= size;
        slope /= size;
      }
      lost += sumError(gain, more);
      gain += more;
      anchor = edges[edge];
      logScale = gain + lost + direction * kappa * anchor;
    }
  }

  /** The edge where the product of the two sides is largest, or the farthest from it where that is over a quarter. */
  private meeting(elsewhere: boolean): number {
    const { left, right, unit, sizes } = this;
    let top = -Infinity;
    for (let k = 0; k < sizes.length; k++) top = Math.max(top, left.logScale[k] + right.logScale[k]);
    let best = 0;
    let logScale = top;
    let scale = 1;
    for (let k = 0; k < sizes.length; k++) {
      if (left.logScale[k] + right.logScale[k] !== logScale) {
        logScale = left.logScale[k] + right.logScale[k];
        scale = logScale > top - 250 ? Math.exp(logScale - top) : 0;
      }
      const one = unit * left.value[k] + Math.abs(left.slope[k]);
      sizes[k] = scale * one * (unit * right.value[k] + Math.abs(right.slope[k]));
      if (sizes[k] > sizes[best]) best = k;
    }
    if (!elsewhere) return best;
    const isLarge = (size: number): boolean => size >= sizes[best] / 4;
    const [first, last] = [Math.max(0, sizes.findIndex(isLarge)), sizes.findLastIndex(isLarge)];
    return last - best > best - first ? last : first;
  }

  private compare(meeting: number): Trial {
    const { left, right, unit, kappa } = this;
    const [one, other] = [this.integrate(left, 1, meeting), this.integrate(right, -1, meeting)];
    const [y, dy, w, dw] = [left.value[meeting], left.slope[meeting], right.value[meeting], right.slope[meeting]];
    const angle = Math.atan2(-unit * (y * dw + w * dy), unit * y * unit * w - dy * dw);
    const turns = left.zeros[meeting] + right.zeros[meeting];
    const norm = one.norm + other.norm;
    const { edges } = this.layers;
    const logs = Math.abs(one.logSize) + Math.abs(other.logSize) + 2 * kappa * Math.abs(edges[meeting]);
    return {
      count: turns + (angle > 0 ? 1 : 0),
      turns,
      angle,
      rate: unit * norm,
      logWeight: -2 * other.logSize - Math.log(norm),
      logRatio: one.logSize - other.logSize,
      noise: (2 * Number.EPSILON * (one.rounded + other.rounded)) / norm,
      doubt: Math.sqrt(one.doubt + other.doubt) / norm,
      logNoise: 2 * Number.EPSILON * (4 + logs + edges.length),
    };
  }

  /**
   * From a side's own end to the meeting, with the side scaled to size 1 there: `norm` is 2 kappa times the integral
   * of its square, tail included; `rounded` and `doubt` are the layers', weighted by that square; `doubt` is squared.
   */
  private integrate(side: Side, direction: number, meeting: number) {
    const { kappa, unit, kinds, levels, matrices, layers } = this;
    const { edges, offsets, series } = layers;
    const { value, slope, logScale, zeros } = side;
    const size = Math.hypot(unit * value[meeting], slope[meeting]);
    const [toValue, toSlope, behind] = direction > 0 ? [0, 3, 0] : [3, 0, 1];
    let edge = direction > 0 ? 0 : kinds.length;
    let scale = Math.exp(logScale[edge] - logScale[meeting]) / size;
    const tail = (scale * value[edge]) ** 2;
    let integral = 0;
    let rounded = kappa * tail;
    // Rounding the value and the slope errs either way from edge to edge, so it adds as squares.
    let atEdges = 0;
    let doubt = 0;
    for (; edge !== meeting; edge += direction) {
      const k = edge - behind;
      const next = edge + direction;
      const y = scale * value[edge];
      const dy = scale * slope[edge];
      if (logScale[next] !== logScale[edge]) {
        const below = logScale[next] - logScale[meeting];
        scale = below > -250 ? Math.exp(below) / size : 0;
      }
      const signed = (zeros[next] - zeros[edge]) & 1 ? -scale : scale;
      const w = signed * value[next];
      const dw = signed * slope[next];
      if (unit * unit * (y * y + w * w) + dy * dy + dw * dw < NEGLIGIBLE) continue;
      const width = edges[k + 1] - edges[k];
      const level = levels[k];
      let part: number;
      if (kinds[k] === THIN) {
        // y^2 is the slope of the Wronskian of y and its derivative in kappa^2, so the series gives the integral.
        const z = level * width * width;
        let byValue = 0;
        let bySlope = 0;
        for (let m = TERMS - 1, at = offsets[k] + 4 * m; m > 0; m--, at -= 4) {
          byValue = byValue * z + m * (series[at + toValue] * y + series[at + 1] * width * dy);
          bySlope = bySlope * z + m * (series[at + 2] * y + series[at + toSlope] * width * dy);
        }
        part = width * (w * bySlope - width * dw * byValue);
      } else if (kinds[k] === WELL) {
        part = ((level * y * y - dy * dy) * width + w * dw - y * dy) / (2 * level);
      } else {
        const growth = matrices[4 * k];
        const fall = matrices[4 * k + 1];
        const growing = (w + dw / growth) / 2;
        const decaying = (y - dy / growth) / 2;
        const squares = growing * growing + decaying * decaying;
        part = (squares * (1 - fall * fall)) / (2 * growth) + 2 * growing * decaying * fall * width;
      }
      const peak = Math.max(y * y, w * w, part / width);
      integral += part;
      rounded += Math.abs(level) * part + layers.rounded[k] * peak;
      atEdges += (w * dw) ** 2;
      doubt += (layers.doubt[k] * peak) ** 2;
    }
    rounded += Math.sqrt(atEdges);
    return { norm: tail + 2 * kappa * integral, rounded, doubt, logSize: logScale[meeting] + Math.log(size) };
  }
}
