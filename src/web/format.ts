// Numbers and messages as the page shows them.

export const rounded = (value: number, digits: number): string => String(Number(value.toPrecision(digits)));

export const grouped = (count: number): string => Math.round(count).toLocaleString("en-US");

export function duration(seconds: number): string {
  if (seconds < 1e-3) return `${rounded(1e6 * seconds, 3)} µs`;
  return seconds < 1 ? `${rounded(1000 * seconds, 3)} ms` : `${rounded(seconds, 3)} s`;
}

/** 0.9 and 120, but 1e-6 and 2.5e+9. */
export function compact(value: number, digits = 6): string {
  const short = Number(value.toPrecision(digits));
  return short !== 0 && (Math.abs(short) < 1e-3 || Math.abs(short) >= 1e9) ? short.toExponential() : String(short);
}

/** The library's messages name flags, and the fields have the same names. */
export const withoutDashes = (message: string): string => message.replace(/(?<=[ (])--(?=[a-z]{2})/g, "");
