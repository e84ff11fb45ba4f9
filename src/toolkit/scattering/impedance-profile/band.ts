// The window that limits a response to its band. It stays flat, since stripping is not linear: a window that droops,
// such as a Gaussian, changes the multiple echoes and so the levels behind them.

const FLAT = 0.8;

/** The window's ringing starts before time 0, so stripping begins this many periods of the top frequency early. */
export const LEAD_PERIODS = 32;

/** Falls from 1 at x = 0 to 0 at x = 1, with three vanishing derivatives at both. */
export function fade(x: number): number {
  if (x <= 0 || x >= 1) return x <= 0 ? 1 : 0;
  const cos = Math.cos(Math.PI * x);
  return 0.5 + 0.75 * cos - 0.25 * cos ** 3;
}

/** At a share of the top frequency. */
export const bandWindow = (share: number): number => fade((share - FLAT) / (1 - FLAT));

/** The largest gap between the step responses of two impulse responses, or between one and zero. */
export function stepGap(x: Float64Array, y?: Float64Array): number {
  let [sum, most] = [0, 0];
  for (let n = 0; n < x.length; n++) {
    sum += y ? x[n] - y[n] : x[n];
    most = Math.max(most, Math.abs(sum));
  }
  return most;
}

/** `length` entries of a periodic response, from `lead` before time 0. */
export function fromLead(periodic: Float64Array, lead: number, length: number): Float64Array {
  const values = new Float64Array(length);
  values.set(periodic.subarray(periodic.length - lead));
  values.set(periodic.subarray(0, length - lead), lead);
  return values;
}

/** Of many entries it takes evenly spread ones, since sorting millions would hold up an abort. */
export function medianOf(length: number, entry: (k: number) => number): number {
  const count = Math.min(length, 2 ** 16 + 1);
  return new Float64Array(count).map((_, k) => entry(Math.floor((k * length) / count))).sort()[count >> 1];
}

export const median = (list: Float64Array): number => medianOf(list.length, (k) => list[k]);
