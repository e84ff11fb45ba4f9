import { expect, test } from "vitest";
import { refuseLongList } from "../../src/cli/long-list.js";
import { MAX_DEGREE } from "../../src/limits.js";

const PER_CHUNK = 2 ** 16;

function check(start, item, count) {
  const body = item.repeat(PER_CHUNK);
  const [head, chunk] = [start + body, body].map((text) => new TextEncoder().encode(text));
  const chunks = [head, ...Array(count / PER_CHUNK - 1).fill(chunk)];
  return refuseLongList(chunks, count * item.length, MAX_DEGREE);
}

test.each([
  ["value\n", "-1.5e-05\r\n"],
  ["", "0.1,0.2\n"],
  ["[", "0.0, "],
])("%j and then %j is refused past the limit, and not at it", async (start, item) => {
  await expect(check(start, item, MAX_DEGREE + PER_CHUNK)).rejects.toThrow(/degree limit/);
  await check(start, item, MAX_DEGREE);
});

test.each([
  ['{"psi": [', "0,\n"],
  ["", "0\n\n"],
  ["", "0\n#\n"],
])("%j and then %j is left to the reader", async (start, item) => {
  await check(start, item, 2 * MAX_DEGREE);
});
