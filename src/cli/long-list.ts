// Refuses a plain list that is past the degree limit by counting its separators, many times faster than reading it.
import { Control } from "../control.js";
import { InputError } from "../errors.js";

/** Room for titles, comments and blank lines. Nearer to the limit than this, the reader decides. */
const SPARE = 10_000;

/** Counts four bytes at a time, and leaves out up to three at the end. */
function countOf(byte: number, chunk: Uint8Array): number {
  const words = new Int32Array(chunk.buffer, chunk.byteOffset, chunk.length >> 2);
  const pattern = Math.imul(byte, 0x01010101);
  let count = 0;
  for (let k = 0; k < words.length; k++) {
    const difference = words[k] ^ pattern;
    // The top bit of each byte that is zero.
    const matches = ~(((difference & 0x7f7f7f7f) + 0x7f7f7f7f) | difference | 0x7f7f7f7f);
    count += Math.imul(matches >>> 7, 0x01010101) >>> 24;
  }
  return count;
}

/** What ends each number or row of a file that starts like this, if it is a bare list or table of decimals. */
function separatorOf(head: Uint8Array): number | undefined {
  const text = new TextDecoder().decode(head);
  const body = text.slice(1000);
  if (text.includes("{") || /[^-+.\deE,; \t\r\n]|\n[^\d\n]*\n/.test(body)) return undefined;
  return (body.includes("\n") ? "\n" : ",").charCodeAt(0);
}

/** Goes past the first chunk only if that suggests too many numbers for a file of this size. */
export async function refuseLongList(chunks: Iterable<Uint8Array>, size: number, degree: number): Promise<void> {
  if (size < 2 * degree) return;
  const control = new Control();
  let separator: number | undefined;
  let count = 0;
  for (const chunk of chunks) {
    if (separator === undefined) {
      separator = separatorOf(chunk);
      if (separator === undefined || (countOf(separator, chunk) * size) / chunk.length < 0.9 * degree) return;
    }
    count += countOf(separator, chunk);
    if (count > degree + SPARE) {
      throw new InputError(`There are more numbers than the degree limit of ${degree} allows.`);
    }
    await control.checkpoint();
  }
}
