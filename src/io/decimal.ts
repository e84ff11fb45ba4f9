// Long lists as text, in pieces, with the shortest digits that read back to the same bits.

const LINES_PER_PIECE = 1 << 13;

export function decimal(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

/** item(0), item(1), ... with `separator` between them. */
export function* joined(count: number, item: (index: number) => string, separator: string): Generator<string> {
  for (let start = 0; start < count; start += LINES_PER_PIECE) {
    const items = start === 0 ? [] : [""];
    for (let k = start; k < Math.min(count, start + LINES_PER_PIECE); k++) items.push(item(k));
    yield items.join(separator);
  }
}
