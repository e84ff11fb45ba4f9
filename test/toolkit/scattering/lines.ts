// Transmission lines by methods that share nothing with the tools.
import FFT from "fft.js";

/** Ohms and one-way seconds. */
export const FIVE_SECTIONS = [
  [50, 507e-12],
  [20, 469e-12],
  [110, 544e-12],
  [30, 513e-12],
  [75, 491e-12],
];

/** S11 of lossless sections, by the recursion for the reflection coefficient from the load backwards. */
export function s11Of(sections, frequencies, { source = 50, load = 50 } = {}) {
  const [re, im] = [new Float64Array(frequencies.length), new Float64Array(frequencies.length)];
  for (let k = 0; k < frequencies.length; k++) {
    let [x, y, behind] = [0, 0, load];
    for (const [ohms, delay] of [...sections.toReversed(), [source, 0]]) {
      const face = (behind - ohms) / (behind + ohms);
      const size = (1 + face * x) ** 2 + (face * y) ** 2;
      const [u, v] = [((face + x) * (1 + face * x) + face * y * y) / size, (y * (1 - face * face)) / size];
      const angle = -4 * Math.PI * frequencies[k] * delay;
      [x, y, behind] = [u * Math.cos(angle) - v * Math.sin(angle), u * Math.sin(angle) + v * Math.cos(angle), ohms];
    }
    [re[k], im[k]] = [x, y];
  }
  return { re, im };
}

/** The largest relative error at the middles of the sections. */
export function errorAtMiddles({ delay, impedance }, sections) {
  let [front, worst] = [0, 0];
  for (const [ohms, length] of sections) {
    const n = Math.round((front + length / 2 - delay[0]) / (delay[1] - delay[0]));
    worst = Math.max(worst, Math.abs(impedance[n] / ohms - 1));
    front += length;
  }
  return worst;
}

/** The impulse response of layers of equal delay, by following the waves through every face. */
export function impulseResponse(gamma) {
  const n = gamma.length;
  const [down, up, echo] = [new Float64Array(n + 1), new Float64Array(n + 1), new Float64Array(n)];
  down[0] = 1;
  for (let time = 0; time <= 2 * (n - 1); time++) {
    // up[k + 1] arrives at face k from behind. Faces too deep to be heard in time are left out.
    for (let k = time & 1, last = Math.min(time, 2 * (n - 1) - time); k <= last; k += 2) {
      const scattered = gamma[k] * (down[k] - up[k + 1]);
      down[k + 1] = down[k] + scattered;
      up[k] = up[k + 1] + scattered;
    }
    if (time % 2 === 0) echo[time / 2] = up[0];
    down[0] = 0;
  }
  return echo;
}

export function impedancesOf(gamma, source = 50) {
  let ohms = source;
  return gamma.map((face) => (ohms *= (1 + face) / (1 - face)));
}

export const LIGHT = 299792458;

/** The bump of permittivity in a slab of 1 cm. */
export const bump = (z) => 1 + 3 * Math.exp(-(((z - 5e-3) / 1e-3) ** 2));

export const gaussian = (centre, width) => (t) => Math.exp(-(((t - centre) / width) ** 2));

export const sampled = (f, step, count) => Float64Array.from({ length: count }, (_, n) => f(n * step));

/** One uniform, lossless section between a source and a load: the sum over its bounces. `share` is of its length. */
export function bounces(pulse, { source, ohms, load, delay }) {
  const [front, back] = [(ohms - source) / (ohms + source), (load - ohms) / (load + ohms)];
  const from = (t) => (t >= 0 ? pulse(t) : 0);
  const sum = (t, offset) => {
    let total = 0;
    for (let trip = 0; t >= 2 * trip * delay + offset; trip++) {
      total += (-front * back) ** trip * from(t - 2 * trip * delay - offset);
    }
    return (1 + front) * total;
  };
  const field = (t, share) => sum(t, share * delay) + back * sum(t, (2 - share) * delay);
  return { field, reflected: (t) => field(t, 0) - from(t), transmitted: (t) => field(t, 1) };
}

/** The first `length` coefficients of a product of polynomials, by fft.js where they are long. */
function product(x, y, length = x.length + y.length - 1) {
  const found = new Float64Array(length);
  if (Math.min(x.length, y.length) <= 64) {
    for (let j = 0; j < x.length; j++) for (let k = 0; k < y.length && j + k < length; k++) found[j + k] += x[j] * y[k];
    return found;
  }
  const fft = new FFT(2 ** Math.ceil(Math.log2(x.length + y.length - 1)));
  const [packed, spectrum] = [new Float64Array(2 * fft.size), new Float64Array(2 * fft.size)];
  // The imaginary part of (x + iy)^2 is 2xy.
  for (const [part, list] of [x, y].entries()) for (let k = 0; k < list.length; k++) packed[2 * k + part] = list[k];
  fft.transform(spectrum, packed);
  for (let k = 0; k < spectrum.length; k += 2) {
    [spectrum[k], spectrum[k + 1]] = [spectrum[k] ** 2 - spectrum[k + 1] ** 2, 2 * spectrum[k] * spectrum[k + 1]];
  }
  fft.inverseTransform(packed, spectrum);
  return found.map((_, k) => packed[2 * k + 1] / 2);
}

/** As `impulseResponse`, quickly, for a power of two of layers. Each turns R into (gamma + zR) / (1 + gamma zR). */
export function echoByTransforms(gamma) {
  const fraction = (layers) => {
    if (layers.length === 1) return [layers, Float64Array.of(1)];
    const half = layers.length / 2;
    const [[b, a], [d, c]] = [fraction(layers.subarray(0, half)), fraction(layers.subarray(half))];
    const entry = (x, y) => {
      const sum = product(x, c, 2 * half);
      for (const [k, value] of product(y.toReversed(), d).entries()) sum[k + 1] += value;
      return sum;
    };
    return [entry(b, a), entry(a, b)];
  };
  const [b, a] = fraction(gamma);
  let inverse = Float64Array.of(1);
  while (inverse.length < a.length) {
    const length = 2 * inverse.length;
    const factor = product(a.subarray(0, length), inverse, length).map((value, k) => (k === 0 ? 2 : 0) - value);
    inverse = product(inverse, factor, length);
  }
  return product(b, inverse, a.length);
}
