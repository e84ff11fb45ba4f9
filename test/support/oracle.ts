// The independent check: the matrix products of the definitions, one factor at a time, in double-double arithmetic.
// It shares no code with src/. In Float64 the same products would drift by about one ulp a factor.

const SPLITTER = 2 ** 27 + 1;

/** The rounding error of `product = x * y`, by Dekker's splitting. */
function productError(x, y, product) {
  const xHigh = SPLITTER * x - (SPLITTER * x - x);
  const yHigh = SPLITTER * y - (SPLITTER * y - y);
  return xHigh * yHigh - product + xHigh * (y - yHigh) + (x - xHigh) * yHigh + (x - xHigh) * (y - yHigh);
}

function normalise(high, low) {
  const sum = high + low;
  return { high: sum, low: low - (sum - high) };
}

const wide = (high) => ({ high, low: 0 });
const negate = (x) => ({ high: -x.high, low: -x.low });

function add(x, y) {
  const sum = x.high + y.high;
  const part = sum - x.high;
  return normalise(sum, x.high - (sum - part) + (y.high - part) + x.low + y.low);
}

const subtract = (x, y) => add(x, negate(y));

function multiply(x, y) {
  const product = x.high * y.high;
  return normalise(product, productError(x.high, y.high, product) + x.high * y.low + x.low * y.high);
}

function divide(x, divisor) {
  const first = x.high / divisor;
  return normalise(first, subtract(x, multiply(wide(first), wide(divisor))).high / divisor);
}

function squareRoot(x) {
  const root = Math.sqrt(x.high);
  return root ? normalise(root, subtract(x, multiply(wide(root), wide(root))).high / (2 * root)) : wide(0);
}

const times = (x, y) => ({
  re: subtract(multiply(x.re, y.re), multiply(x.im, y.im)),
  im: add(multiply(x.re, y.im), multiply(x.im, y.re)),
});
const plus = (x, y) => ({ re: add(x.re, y.re), im: add(x.im, y.im) });
const stretch = (x, factor) => ({ re: multiply(x.re, factor), im: multiply(x.im, factor) });
const conjugate = (x) => ({ re: x.re, im: negate(x.im) });
const complex = (re, im) => ({ re: wide(re), im: wide(im) });

/** e^{i angle}: Taylor's series of a halved angle, squared back. */
function unit(angle) {
  const halvings = Math.max(0, Math.ceil(Math.log2(Math.abs(angle) * 16)));
  const x = wide(angle / 2 ** halvings);
  let value = complex(1, 0);
  for (let k = 1, term = x; Math.abs(term.high) > 1e-26; term = divide(multiply(term, x), ++k)) {
    const signed = k % 4 < 2 ? term : negate(term);
    value = k % 2 ? { re: value.re, im: add(value.im, signed) } : { re: add(value.re, signed), im: value.im };
  }
  for (let k = 0; k < halvings; k++) value = times(value, value);
  return value;
}

/** Entry 00 of S(p_0) W S(p_1) ... W S(p_d) at each x, as `{ re, im }`. */
export function qspEntries(phases, points) {
  const signals = points.map((x) => ({
    x: wide(x),
    s: squareRoot(subtract(wide(1), multiply(wide(x), wide(x)))),
  }));
  const rows = points.map(() => [complex(1, 0), complex(0, 0)]);
  const timesI = (z) => ({ re: negate(z.im), im: z.re });
  for (let k = 0; k < phases.length; k++) {
    const turn = unit(phases[k]);
    signals.forEach(({ x, s }, j) => {
      let [left, right] = rows[j];
      if (k) {
        [left, right] = [
          plus(stretch(left, x), timesI(stretch(right, s))),
          plus(timesI(stretch(left, s)), stretch(right, x)),
        ];
      }
      rows[j] = [times(left, turn), times(right, conjugate(turn))];
    });
  }
  return rows.map(([{ re, im }]) => ({ re: re.high, im: im.high }));
}

/** What `wx-im` phases produce at each x. */
export const qspResponse = (phases, points) => qspEntries(phases, points).map((entry) => entry.im);

/** A Chebyshev series at x, by Clenshaw's recurrence. */
export function chebyshevValue(coefficients, x) {
  let [next, after] = [wide(0), wide(0)];
  for (let k = coefficients.length - 1; k >= 0; k--) {
    [next, after] = [add(subtract(multiply(wide(k ? 2 * x : x), next), after), wide(coefficients[k])), next];
  }
  return next.high;
}

/** Points of [-1, 1] with nothing special about them, and one end. */
export const somePoints = (count) => Array.from({ length: count }, (_, k) => (k ? Math.cos(2.399963 * k) : 1));

/** The largest distance at the points between what `wx-im` phases produce and a Chebyshev series. */
export function qspError(phases, coefficients, points = somePoints(8)) {
  return Math.max(
    ...qspResponse(phases, points).map((value, j) => Math.abs(value - chebyshevValue(coefficients, points[j]))),
  );
}

/** Entry 01 of T(psi_0, phi_0) A ... A T(psi_d, phi_d) at z = e^{it} for each t, as `{ re, im }`. */
export function gqspResponse({ psi, phi }, angles) {
  const points = angles.map(unit);
  const rows = points.map(() => [complex(1, 0), complex(0, 0)]);
  for (let k = 0; k < psi.length; k++) {
    const { re: cosine, im: sine } = unit(psi[k]);
    const corner = stretch(unit(phi[k]), sine);
    const opposite = { re: negate(corner.re), im: corner.im };
    points.forEach((z, j) => {
      const [left, right] = [k ? times(rows[j][0], z) : rows[j][0], rows[j][1]];
      rows[j] = [
        plus(stretch(left, cosine), times(right, opposite)),
        plus(times(left, corner), stretch(right, cosine)),
      ];
    });
  }
  return rows.map(([, { re, im }]) => ({ re: re.high, im: im.high }));
}

/** A complex polynomial at z = e^{it}, by Horner's rule. */
export function polynomialValue({ re, im }, angle) {
  const z = unit(angle);
  let sum = complex(0, 0);
  for (let k = re.length - 1; k >= 0; k--) sum = plus(times(sum, z), complex(re[k], im[k]));
  return { re: sum.re.high, im: sum.im.high };
}

/** The largest distance at the points between what `gqsp` angles produce and a polynomial `{ re, im }`. */
export function gqspError(phases, coefficients, angles = [0, 0.7, 1.9, -2.6, Math.PI]) {
  const distances = gqspResponse(phases, angles).map((value, j) => {
    const wanted = polynomialValue(coefficients, angles[j]);
    return Math.hypot(value.re - wanted.re, value.im - wanted.im);
  });
  return Math.max(...distances);
}
