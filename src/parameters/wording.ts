// Values as they appear in refusals and warnings. Advice is rounded in the direction in which it still works.

/** A value as it may appear in a message. */
export function quote(value: unknown): string {
  if (typeof value === "number") return String(value);
  if (typeof value !== "string") return value === null ? "null" : `a value of type ${typeof value}`;
  return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
}

export const figure = (value: number, digits = 3): number => Number(value.toPrecision(digits));

function roundBy(round: (value: number) => number, value: number, digits: number): number {
  if (value === 0 || figure(value, digits) === value) return value;
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits);
  return figure(round(value / unit) * unit, digits);
}

export const roundDown = (value: number, digits: number): number => roundBy(Math.floor, value, digits);
export const roundUp = (value: number, digits: number): number => roundBy(Math.ceil, value, digits);

/** A point of [-1, 1], without the digits that a search leaves. */
export const point = (x: number): number => figure(Number(x.toFixed(12)), 6);

/** An estimated degree. */
export const roughly = (degree: number): string =>
  degree < 1e9 ? String(Math.round(figure(degree))) : degree.toPrecision(3);
