// Scattering by a uniform rod or ball, from the exact series. Complex numbers are pairs.
import { bessel } from "../../../src/numeric/bessel.js";
import { noise } from "../../support/random.js";

const times = (x, y) => [x[0] * y[0] - x[1] * y[1], x[0] * y[1] + x[1] * y[0]];
const turn = (angle, size = 1) => [size * Math.cos(angle), size * Math.sin(angle)];
const dot = (x, y) => x.reduce((sum, part, axis) => sum + part * y[axis], 0);
const split = (pairs) => ({ re: Float64Array.from(pairs, ([re]) => re), im: Float64Array.from(pairs, ([, im]) => im) });

/** Orders -1 to `most` of J and Y at index order + 1, or with `half` 1/2 of the spherical j and y. */
function functions(x, most, half = 0) {
  const [sin, cos] = [Math.sin(x) / x, Math.cos(x) / x];
  const { j0, j1, y0, y1 } = half ? { j0: sin, j1: -cos, y0: -cos, y1: -sin } : bessel(x);
  const y = [-y1, y0];
  for (let n = 0; n < most; n++) y.push(((2 * (n + half)) / x) * y[n + 1] - y[n]);
  let j = [1e-250, 0];
  for (let n = Math.ceil(Math.max(most, 1.2 * x)) + 25; n >= 0; n--) j.unshift(((2 * (n + half)) / x) * j[0] - j[1]);
  const scale = Math.abs(j0) > Math.abs(j1) ? j0 / j[1] : -j1 / j[0];
  j = j.map((value) => scale * value);
  return { j, y };
}

/** For each order, the outgoing wave for a unit regular one. */
function coefficients(ka, q, half) {
  const index = Math.sqrt(1 + q);
  const most = Math.ceil(ka * Math.max(1, index)) + 16;
  const [outer, inner] = [functions(ka, most, half), functions(index * ka, most, half).j];
  return Array.from({ length: most + 1 }, (_, n) => {
    const [a, b] = [outer.j, outer.y].map((f) => f[n] * inner[n + 1] - index * f[n + 1] * inner[n]);
    const size = Math.hypot(a, b);
    return [-((a / size) ** 2), (a / size) * (b / size)];
  });
}

/** What `mediumScattering` should give for a disc. */
export function rodSeries({
  k,
  radius,
  q,
  centre = [0, 0],
  sources,
  receivers,
  incidence = "point",
  measure = "near",
}) {
  const terms = coefficients(k * radius, q, 0);
  /** The antenna's wave is the sum over all n of orders[|n|] J_|n|(kr) exp(in (phi - angle)). */
  const expansion = (vector, kind) => {
    if (kind === "point" || kind === "near") {
      const [x, y] = [vector[0] - centre[0], vector[1] - centre[1]];
      const h = functions(k * Math.hypot(x, y), terms.length);
      return { angle: Math.atan2(y, x), orders: terms.map((_, n) => [-h.y[n + 1] / 4, h.j[n + 1] / 4]) };
    }
    const direction = vector.map((x) => (kind === "far" ? -x : x));
    const [lead, size] = kind === "far" ? [Math.PI / 4, 1 / Math.sqrt(8 * Math.PI * k)] : [0, 1];
    const orders = terms.map((_, n) => turn(lead + k * dot(direction, centre) + (n * Math.PI) / 2, size));
    return { angle: Math.atan2(direction[1], direction[0]), orders };
  };
  const taken = receivers.map((receiver) => expansion(receiver, measure));
  const datum = (u, v) =>
    terms.reduce(
      ([re, im], term, n) => {
        const [x, y] = times(times(times(term, u.orders[n]), v.orders[n]), [0, -4]);
        const weight = (n > 0 ? 2 : 1) * Math.cos(n * (u.angle - v.angle));
        return [re + weight * x, im + weight * y];
      },
      [0, 0],
    );
  return split(sources.map((source) => expansion(source, incidence)).flatMap((u) => taken.map((v) => datum(u, v))));
}

/** The far fields of plane waves on a ball. */
export function ballSeries({ k, radius, q, centre = [0, 0, 0], sources, receivers }) {
  const terms = coefficients(k * radius, q, 0.5);
  const datum = (source, receiver) => {
    const cos = dot(source, receiver);
    let [re, im, before, legendre] = [0, 0, 0, 1];
    for (const [n, [x, y]] of terms.entries()) {
      [re, im] = [re + ((2 * n + 1) * legendre * y) / k, im - ((2 * n + 1) * legendre * x) / k];
      [before, legendre] = [legendre, ((2 * n + 1) * cos * legendre - n * before) / (n + 1)];
    }
    return times([re, im], turn(k * (dot(source, centre) - dot(receiver, centre))));
  };
  return split(sources.flatMap((source) => receivers.map((receiver) => datum(source, receiver))));
}

export const ring = (count, radius = 1) =>
  Array.from({ length: count }, (_, j) => turn((2 * Math.PI * j) / count, radius));

/** Directions on a golden spiral. */
export const sphere = (count) =>
  Array.from({ length: count }, (_, j) => {
    const z = 1 - (2 * j + 1) / count;
    return [...turn(j * Math.PI * (3 - Math.sqrt(5)), Math.sqrt(1 - z * z)), z];
  });

/** The 2-norm of the difference, over that of `exact`. */
export function relativeError(found, exact) {
  if (found.re.length !== exact.re.length) throw new Error(`lengths differ: ${found.re.length} and ${exact.re.length}`);
  let [gap, size] = [0, 0];
  for (let k = 0; k < exact.re.length; k++) {
    const im = exact.im?.[k] ?? 0;
    gap = Math.hypot(gap, found.re[k] - exact.re[k], found.im[k] - im);
    size = Math.hypot(size, exact.re[k], im);
  }
  return gap / size;
}

/** The means of a real function over the cells of a grid, from `fine` points along each axis of a cell. */
export function cellMeans(f, size, grid, dimension, fine) {
  const side = grid * fine;
  const re = new Float64Array(grid ** dimension);
  for (let k = 0; k < side ** dimension; k++) {
    const indices = [k % side, Math.floor(k / side) % side, Math.floor(k / side ** 2)].slice(0, dimension);
    const cell = indices.reduce((sum, j, axis) => sum + Math.floor(j / fine) * grid ** axis, 0);
    re[cell] += f(...indices.map((j) => size * ((j + 0.5) / side - 0.5))) / fine ** dimension;
  }
  return { re };
}

/** An image's error against a real function, on a mesh of 96 by 96 cells. Each pixel is taken as flat. */
export function errorOnMesh({ contrast, shape }, f, size) {
  const [grid] = shape;
  const pixel = (k) => Math.floor(((k % 96) * grid) / 96) + grid * Math.floor((Math.floor(k / 96) * grid) / 96);
  const spread = (part) => new Float64Array(96 ** 2).map((_, k) => part[pixel(k)]);
  return relativeError({ re: spread(contrast.re), im: spread(contrast.im) }, cellMeans(f, size, 96, 2, 1));
}

/** A rod like that of the Institut Fresnel's first file. */
export const FRESNEL_ROD = { radius: 0.015, q: 2, centre: [0.001, 0.027] };
export const fresnelRod = (x, y) => (Math.hypot(x - 0.001, y - 0.027) < 0.015 ? 2 : 0);

/**
 * The lines of a Fresnel file for that rod: 49 receivers for each source, time as exp(+iωt), and a gain for each
 * source. `jitter` gives the relative error of each part of each scattered field.
 */
export function fresnelLines(gigahertz, jitter = () => 0) {
  const [sources, receivers] = [ring(36, 0.72), ring(72, 0.76)];
  const spelled = (x) =>
    x.toExponential(6).replace(/e([-+])(\d+)/, (_, sign, power) => `E${sign}${power.padStart(3, "0")}`);
  return gigahertz.flatMap((frequency) => {
    const k = (2e9 * Math.PI * frequency) / 299792458;
    const { re, im } = rodSeries({ k, ...FRESNEL_ROD, sources, receivers });
    return sources.flatMap(([x, y], i) =>
      Array.from({ length: 49 }, (_, step) => {
        const j = (2 * i + 12 + step) % 72;
        const { j0, y0 } = bessel(k * Math.hypot(x - receivers[j][0], y - receivers[j][1]));
        const scattered = times([re[72 * i + j], im[72 * i + j]], [1 + jitter(), jitter()]);
        const total = [scattered[0] - y0 / 4, scattered[1] + j0 / 4];
        const fields = [total, [-y0 / 4, j0 / 4]].flatMap(([a, b]) => times([a, -b], turn(i + frequency, 5 + i / 9)));
        return [i + 1, j + 1, frequency, ...fields.map(spelled)].join("  ");
      }),
    );
  });
}

/** `data` with seeded noise of this relative size. */
export function withNoise(data, size, seed) {
  const rms = Math.hypot(...data.re, ...data.im) / Math.sqrt(2 * data.re.length);
  const noisy = (part, offset) =>
    noise(part.length, seed + offset, Math.sqrt(3) * size * rms).map((x, k) => x + part[k]);
  return { re: noisy(data.re, 0), im: noisy(data.im, 1000) };
}
