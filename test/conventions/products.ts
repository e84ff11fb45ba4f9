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

const aboutZ = (t) => [polar(1, t), ZERO, ZERO, polar(1, -t)];
const aboutX = (t) => [
  [Math.cos(t), 0],
  [0, Math.sin(t)],
  [0, Math.sin(t)],
  [Math.cos(t), 0],
];

/** pyqsp's complex response with its default measurement: <+|U|+> for the signal Wx, and <0|U|0> for Wz. */
export function pyqspResponse(convention, phases, x) {
  const [list, angle] = [Array.from(phases), Math.acos(x)];
  if (convention === "pyqsp-wz") return product(between(list.map(aboutX), aboutZ(angle)))[0];
  return times(product(between(list.map(aboutZ), aboutX(angle))).reduce(add), [0.5, 0]);
}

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
  const entry = (list, signal) => product(between(list.map(aboutZ), signal))[0];
  const overPowerOfI = (value) => times(value, polar(1, (-Math.PI / 2) * (degree % 4)));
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
    case "pyqsp-wx":
    case "pyqsp-wz":
      return pyqspResponse(convention, list, x)[0];
    case "reflection":
    case "pennylane-qsvt":
    case "qrisp-qsvt":
      return entry(list, r)[0];
    case "qucf":
      return overPowerOfI(entry(list, r))[0];
    case "pyliqtr": {
      // As the circuit runs: a qubit in |+> chooses the sign of the half angles, and passes d Z gates.
      const [plus, minus] = [0.5, -0.5].map((share) =>
        entry(
          list.map((t) => share * t),
          r,
        ),
      );
      return overPowerOfI(add(plus, times(minus, [(-1) ** degree, 0])))[0] / 2;
    }
    case "gslw":
      return product(list.flatMap((t) => [aboutZ(t), r]))[0][0];
    case "cudaq": {
      // As the circuit runs: the first phase first, and the encoding before the reflection about its block.
      const walk = product([[[-1, 0], ZERO, ZERO, [1, 0]], r]);
      const projectors = list.map((t) => [polar(1, t), ZERO, ZERO, [1, 0]]);
      const block = product(between(projectors, walk).reverse())[0];
      return list.reduce((value, t) => times(value, polar(1, -t / 2)), block)[1];
    }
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

/** The complex polynomial that GQSP angles produce at z = exp(i t). Only Qrisp's need their convention named. */
export function gqspValue(phases, t, convention) {
  const signal = [polar(1, t), ZERO, ZERO, [1, 0]];
  if (convention === "qrisp" || convention === "nlft-qsp-gqsp") {
    const factors = Array.from(phases.theta, (theta, k) => product([aboutX(phases.phi[k]), aboutZ(theta)]));
    return product([aboutZ(phases.lambda), ...between(factors, signal)])[0];
  }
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
