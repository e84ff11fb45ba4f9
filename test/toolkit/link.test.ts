// The links of the page's Toolkit view.
import fc from "fast-check";
import { expect, test } from "vitest";
import { readQuery } from "../../src/web/settings.js";
import { linkOf, readLink } from "../../src/web/toolkit/job.js";

const RUNS = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 500) };
const text = fc.oneof(fc.string({ unit: "grapheme" }), fc.string({ unit: fc.constantFrom(..."+* %20&=?#/\n1") }));

test("any text comes back from a link as it was typed", () => {
  const property = fc.property(fc.record({ q: text, riseTime: text, s11: text }), (settings) => {
    const link = linkOf({ module: "riemann-hilbert", tool: "inverse-nft", settings, files: {}, exampleData: false });
    const { query, ...choice } = readLink(new URL(link, "http://localhost/").hash);
    expect(choice).toEqual({ module: "riemann-hilbert", tool: "inverse-nft" });
    expect(readQuery(query, new Set())).toEqual(settings);
  });
  fc.assert(property, RUNS);
});

test("any fragment is read as text", () => {
  const property = fc.property(text, text, (path, typed) => {
    const { query } = readLink(`#toolkit/${path}?${typed}`);
    expect(query.endsWith(`?${typed}`)).toBe(true);
    expect(Object.values(readQuery(query, new Set())).filter((value) => typeof value !== "string")).toEqual([]);
  });
  fc.assert(property, RUNS);
});
