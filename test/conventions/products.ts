// Each convention's matrix product, written straight from its definition in docs/conventions.md.

export const add = ([a, b], [c, d]) => [a + c, b + d];
export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];
export const distance = ([a, b], [c, d]) => Math.hypot(a - c, b - d);
const ZERO = [0, 0];

/** Matrices are [m00, m01, m10, m11]. */
export function product(matrices) {
  return matrices.reduce((m, n) =>
    [0, 1, 2, 3].map((k) => add(times(m[k & 2], n[k & 1]), times(m[(k & 2) + 1], n[(k & 1) + 2]))),
  );
}

const between = (factors, signal) => factors.flatMap((factor, j) => (j ? [signal, factor] : [factor]));

/** The real polynomial that `phases` produce at x. */
export function qspValue(convention, phases, x, degree = phases.length - 1) {
  const s = Math.sqrt(1 - x * x);
  const w = [
    [x, 0],
    [0, s],
    [0, s],
    [x, 0],
  ];
  const r = [
    [x, 0],
    [s, 0],
    [s, 0],
    [-x, 0],
  ];
  const entry = (list, signal) =>
    product(
      between(
        list.map((t) => [polar(1, t), ZERO, ZERO, polar(1, -t)]),
        signal,
      ),
    )[0];
  const list = Array.from(phases);
  switch (convention) {
    case "wx-im":
    case "pyqsp":
      return entry(list, w)[1];
    case "wx-re":
    case "qsppack":
    case "pennylane-qsp":
    case "nlft-qsp":
      return entry(list, w)[0];
    case "reflection":
    case "pennylane-qsvt":
      return entry(list, r)[0];
    case "classiq":
      return entry(
        list.map((k) => k / 2),
        r,
      )[0];
    case "reduced": {
      const right = degree % 2 ? list : list.slice(1);
      return entry([...right.toReversed(), ...(degree % 2 ? [] : [2 * list[0]]), ...right], w)[1];
    }
    default:
      throw new Error(`No definition of ${convention}`);
  }
}

/** The complex polynomial that GQSP angles produce at z = exp(i t). */
export function gqspValue(phases, t) {
  const signal = [polar(1, t), ZERO, ZERO, [1, 0]];
  if (phases.psi) {
    const factors = Array.from(phases.psi, (psi, k) => {
      const [c, s, phi] = [Math.cos(psi), Math.sin(psi), phases.phi[k]];
      return [[c, 0], polar(s, phi), polar(-s, -phi), [c, 0]];
    });
    return product(between(factors, signal))[1];
  }
  const factors = Array.from(phases.theta, (theta, k) => {
    const [c, s, phi, lambda] = [Math.cos(theta), Math.sin(theta), phases.phi[k], k ? 0 : phases.lambda];
    return [polar(c, lambda + phi), polar(s, phi), polar(s, lambda), [-c, 0]];
  });
  return product(between(factors.reverse(), signal))[0];
}

export const chebyshevValue = (coefficients, x) =>
  Array.from(coefficients).reduce((sum, c, k) => sum + c * Math.cos(k * Math.acos(x)), 0);

/** For coefficients given as [re, im] pairs. */
export const circleValue = (coefficients, t) =>
  coefficients.reduce((sum, c, k) => add(sum, times(c, polar(1, k * t))), ZERO);
