// An axis of a figure, in the multiple of its unit that gives short numbers.

const PREFIXES = ["f", "p", "n", "µ", "m", "", "k"];

export function inUnits(
  name: string,
  list: Float64Array,
  base: string,
): { label: string; unit: string; values: Float64Array } {
  const largest = list.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  const thousands = Math.max(-5, Math.min(1, Math.floor(Math.log10(largest) / 3)));
  const [unit, size] = [PREFIXES[thousands + 5] + base, 1000 ** thousands];
  return { label: `${name} (${unit})`, unit, values: list.map((value) => value / size) };
}
