import { expect, test } from "vitest";
import { refuseLongList } from "../../src/cli/long-list.js";
import { MAX_DEGREE } from "../../src/limits.js";

const PER_CHUNK = 2 ** 16;

function check(start, item, count) {
  const body = item.repeat(PER_CHUNK);
  const [head, chunk] = [start + body, body].map((text) => new TextEncoder().encode(text));
  const chunks = [head, ...Array(count / PER_CHUNK - 1).fill(chunk)];
  return () => refuseLongList(chunks, count * item.length);
}

test.each([
  ["value\n", "-1.5e-05\r\n"],
  ["", "0.1,0.2\n"],
  ["[", "0.0, "],
])("%j and then %j is refused past the limit, and not at it", (start, item) => {
  expect(check(start, item, MAX_DEGREE + PER_CHUNK)).toThrow(/degree limit/);
  expect(check(start, item, MAX_DEGREE)).not.toThrow();
});

test.each([
  ['{"psi": [', "0,\n"],
  ["", "0\n\n"],
  ["", "0\n#\n"],
])("%j and then %j is left to the reader", (start, item) => {
  expect(check(start, item, 2 * MAX_DEGREE)).not.toThrow();
});
