import { gzipSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { Parser } from "saxen";
import { describe, expect, test } from "vitest";
import { figureSvg } from "../../src/plot/svg.js";
import { noise } from "../support/random.js";

const NAMES = { xLabel: "x", yLabel: "y" };
const draw = (panel) => figureSvg({ title: "", panels: [{ ...NAMES, ...panel }] });
const list = (length, at) => new Float64Array(length).map((_, k) => at(k));
const complex = (re, im) => ({ re: Float64Array.from(re), im: Float64Array.from(im) });
const textsOf = (svg) => Array.from(svg.matchAll(/<text[^>]*>([^<]*)/g), ([, text]) => text);

function frameOf(svg) {
  const [left, top, width, height] = /<rect x="(\d+)" y="(\d+)" width="(\d+)" height="(\d+)"/
    .exec(svg)
    .slice(1)
    .map(Number);
  return { left, top, width, height };
}

/** The stretches of the last path in the palette's first colour, in pixels. */
function stretchesOf(svg) {
  const [, path] = [...svg.matchAll(/<path d="([^"]*)"[^>]*stroke="#0072b2"/g)].at(-1);
  return path
    .split("M")
    .slice(1)
    .map((stretch) => {
      const numbers = stretch.match(/-?[\d.]+/g).map(Number);
      const points = [numbers.slice(0, 2)];
      for (let k = 2; k < numbers.length; k += 2) {
        points.push([points.at(-1)[0] + numbers[k], points.at(-1)[1] + numbers[k + 1]]);
      }
      return points;
    });
}

/** From pixels to values, by the grid lines and the labels of the ticks, as a reader would. */
function scalesOf(svg) {
  const [, grid] = /<path d="([^"]*)" stroke="#e4e4e4"/.exec(svg);
  const scale = (lines, labels) => {
    const [pixels, values] = [grid.matchAll(lines), svg.matchAll(labels)].map((all) => Array.from(all, ([, n]) => +n));
    const slope = (values.at(-1) - values[0]) / (pixels.at(-1) - pixels[0]);
    return Object.assign((pixel) => values[0] + slope * (pixel - pixels[0]), { slope });
  };
  return [scale(/M([\d.]+) \d+v/g, /"middle">([-\d.e]+)</g), scale(/M\d+ ([\d.]+)h/g, /"end">([-\d.e]+)</g)];
}

function valuesOf(svg) {
  const [x, y] = scalesOf(svg);
  return stretchesOf(svg).map((points) => points.map(([across, up]) => [x(across), y(up)]));
}

/** A gzip file ends with the CRC and the length. */
const crc32 = (bytes) => gzipSync(bytes).subarray(-8).readUInt32LE(0);

/** The colour bar and the map, decoded by Node's zlib. */
function imagesOf(svg) {
  return Array.from(svg.matchAll(/base64,([^"]*)/g), ([, base64]) => {
    const [bytes, chunks] = [Buffer.from(base64, "base64"), {}];
    expect(bytes.toString("hex", 0, 8)).toBe("89504e470d0a1a0a");
    for (let at = 8; at < bytes.length; at += 12 + bytes.readUInt32BE(at)) {
      const end = at + 8 + bytes.readUInt32BE(at);
      expect(bytes.readUInt32BE(end)).toBe(crc32(bytes.subarray(at + 4, end)));
      chunks[bytes.toString("latin1", at + 4, at + 8)] = bytes.subarray(at + 8, end);
    }
    const [width, height, rows] = [chunks.IHDR.readUInt32BE(0), chunks.IHDR.readUInt32BE(4), inflateSync(chunks.IDAT)];
    expect(rows.length).toBe(height * (width + 1));
    const colours = Array.from({ length: 256 }, (_, index) =>
      chunks.tRNS[index] === 255 ? chunks.PLTE.toString("hex", 3 * index, 3 * index + 3) : "blank",
    );
    const pixel = (x, y) => colours[rows[y * (width + 1) + 1 + x]];
    return {
      at: (across, up) => pixel(Math.floor(across * width), Math.floor((1 - up) * height)),
      all: () => Array.from({ length: width * height }, (_, k) => pixel(k % width, Math.floor(k / width))),
    };
  });
}

describe("curves", () => {
  const curves = (x, y, more = {}) => draw({ kind: "curves", lines: [{ label: "", x, y }], ...more });

  test("two million points keep spikes of one sample, and a gap", () => {
    const x = list(2e6, (k) => k / 2e6);
    const y = noise(2e6, 1, 0.1).fill(Number.NaN, 1e6, 1.1e6);
    [y[246_913], y[246_914], y[1_500_001]] = [1, 0.5, -2];
    const svg = curves(x, y);
    expect(svg.length).toBeLessThan(40_000);
    const [before, after, ...others] = valuesOf(svg);
    expect(others).toEqual([]);
    const peak = before.reduce((a, b) => (a[1] > b[1] ? a : b));
    const dip = after.reduce((a, b) => (a[1] < b[1] ? a : b));
    const found = [...peak, ...dip, before.at(-1)[0], after[0][0]];
    [0.1235, 1, 0.75, -2, 0.5, 0.55].forEach((value, k) => void expect(found[k]).toBeCloseTo(value, 2));
  });

  test("stay small when x is in no order, when every other value is missing, and with markers", () => {
    const y = noise(2e5, 2).fill(7, 99_999, 1e5);
    const x = list(2e5, (k) => k);
    const unordered = curves(noise(2e5, 3), y);
    expect(Math.max(...valuesOf(unordered)[0].map(([, value]) => value))).toBeCloseTo(7, 1);
    const gappy = y.map((value, k) => (k % 2 ? value : Number.NaN));
    const marked = draw({ kind: "curves", lines: [{ label: "", x, y, style: "markers" }] });
    for (const svg of [unordered, curves(x, gappy), marked]) expect(svg.length).toBeLessThan(100_000);
  });

  test("are cut at the ends of their range, and scaled to what is left", () => {
    const svg = curves([-10, 10, 11], [-20, 20, 1e6], { xRange: [1, 2] });
    const [[first, last]] = valuesOf(svg);
    [1, 2, 2, 4].forEach((value, k) => void expect([...first, ...last][k]).toBeCloseTo(value, 2));
  });

  test("break where a log axis has no place for them", () => {
    expect(stretchesOf(curves([1, 2, 3, 4, 5], [1, 10, -1, 10, 1], { yLog: true }))).toHaveLength(2);
  });
});

describe("planes", () => {
  const plane = (points, joined = false) => draw({ kind: "plane", sets: [{ label: "set", points, joined }] });

  test.each([
    [1, 1],
    [50, 1],
    [1e-9, 3e-8],
  ])("an ellipse of %d by %d has equal axes, and keeps its shape when thinned", (a, b) => {
    const angle = list(2e5, (k) => (2 * Math.PI * k) / 2e5);
    const svg = plane({ re: angle.map((t) => a * Math.cos(t)), im: angle.map((t) => b * Math.sin(t)) }, true);
    const [x, y] = scalesOf(svg);
    expect(x.slope / y.slope).toBeCloseTo(-1, 2);
    expect(svg.length).toBeLessThan(30_000);
    const [points] = valuesOf(svg);
    const off = points.map(([re, im]) => Math.abs(Math.hypot(re / a, im / b) - 1) * Math.min(a, b));
    expect(Math.max(...off)).toBeLessThan(0.3 * x.slope);
  });

  test("one point is drawn where it is, and none is said to be none", () => {
    const [[[re, im]]] = valuesOf(plane(complex([0.25, Infinity], [3, 1e6])));
    expect(Math.hypot(re - 0.25, im - 3)).toBeLessThan(0.01);
    expect(textsOf(plane(complex([], [])))).toContain("set (none)");
  });

  test("NaN breaks a path", () => {
    const svg = plane(complex([0, 1, Number.NaN, 0, 1, 2], [0, 0, 0, 1, 1, 2]), true);
    expect(stretchesOf(svg).map(({ length }) => length)).toEqual([2, 3]);
  });

  test.each([true, false])("a cloud stays small and keeps a stray point (joined: %s)", (joined) => {
    const svg = plane({ re: noise(4e5, 4).fill(9, 777, 778), im: noise(4e5, 5) }, joined);
    expect(svg.length).toBeLessThan(200_000);
    expect(valuesOf(svg).some(([[re]]) => Math.abs(re - 9) < 0.01)).toBe(true);
  });
});

describe("heat maps", () => {
  const [DARK, YELLOW, BLUE, GREY, RED, BLANK] = ["440154", "fde725", "3b4cc0", "dddddd", "b40426", "blank"];
  const heat = (values, shape, more = {}) =>
    draw({
      kind: "heat",
      label: "u",
      values: Float64Array.from(values),
      shape,
      xRange: [0, 2],
      yRange: [0, 1],
      ...more,
    });
  const corners = (svg) => {
    const [, map] = imagesOf(svg);
    return [map.at(0.1, 0.1), map.at(0.9, 0.1), map.at(0.1, 0.9), map.at(0.9, 0.9)];
  };

  test("start at the lowest y, leave NaN blank, and match their bar", () => {
    const svg = heat([10, 30, Number.NaN, 15], [2, 2]);
    expect(corners(svg)).toEqual([DARK, YELLOW, BLANK, imagesOf(svg)[0].at(0.252, 0.5)]);
    expect(textsOf(svg)).toEqual(expect.arrayContaining(["u", "10", "20", "30"]));
    const flipped = heat([10, 30, Number.NaN, Infinity], [2, 2], { xRange: [2, 0], yRange: [1, 0] });
    expect(corners(flipped)).toEqual([YELLOW, BLANK, YELLOW, DARK]);
  });

  test("diverge from zero for both signs, but not for rounding", () => {
    expect(corners(heat([-1, 0, 4, -Infinity], [2, 2])).slice(1)).toEqual([GREY, RED, BLUE]);
    expect(corners(heat([-1e-15, 0, 4, 4], [2, 2]))).toEqual([DARK, DARK, YELLOW, YELLOW]);
  });

  test("a huge one is reduced, and keeps a peak and a dip of one cell", () => {
    const values = new Float64Array(1500 * 2000).fill(1);
    [values[1234], values[values.length - 1]] = [0, 2];
    const svg = heat(values, [1500, 2000]);
    expect(svg.length).toBeLessThan(10_000);
    const pixels = imagesOf(svg)[1].all();
    expect([DARK, YELLOW].map((colour) => pixels.filter((each) => each === colour).length)).toEqual([1, 1]);
  });

  test("equal axes keep the ratio of the sides", () => {
    for (const top of [0.5, 2, 8]) {
      const { width, height } = frameOf(heat([1], [1, 1], { yRange: [0, top], equalAxes: true }));
      expect(height / width).toBeCloseTo(top / 2, 2);
    }
  });

  test("a flat one has one colour, and an empty one says so", () => {
    expect(new Set(corners(heat([0, 0], [1, 2])))).toEqual(new Set(["21918c"]));
    const svg = heat([], [0, 0]);
    expect(corners(svg)).toEqual([BLANK, BLANK, BLANK, BLANK]);
    expect(textsOf(svg)).toContain("u (no finite values)");
  });
});

test("any text stays text", () => {
  const label = `</text><script>alert("&'")</script>\0\ud800`;
  const names = { xLabel: label, yLabel: label };
  const panels = [
    { ...names, kind: "curves", lines: [{ label, x: [0], y: [0] }] },
    { ...names, kind: "plane", sets: [{ label, points: complex([0], [0]) }] },
    { ...names, kind: "heat", label, values: list(1, () => 0), shape: [1, 1], xRange: [0, 1], yRange: [0, 1] },
  ];
  const [tags, texts, parser] = [new Set(), [], new Parser()];
  parser.on("openTag", (name) => tags.add(name));
  parser.on("text", (text, decode) => texts.push(decode(text)));
  parser.parse(figureSvg({ title: label, notes: [label], panels }));
  expect([...tags].sort()).toEqual(["circle", "image", "path", "rect", "svg", "text", "title"]);
  expect(texts.filter((text) => text.trim() === label.slice(0, -2))).toHaveLength(12);
});

test("any numbers are drawn inside the frame", () => {
  const odd = [0, 1, 1 + 2 ** -52, 5e-324, Number.MAX_VALUE, -Number.MAX_VALUE, Infinity, -Infinity, Number.NaN];
  const number = fc.oneof(fc.double(), fc.integer({ min: -3, max: 3 }), fc.constantFrom(...odd));
  const [pair, flag] = [fc.tuple(number, number), fc.boolean()];
  const property = fc.property(fc.array(pair, { maxLength: 5 }), pair, flag, flag, flag, (pairs, range, a, b, c) => {
    const [x, y] = [0, 1].map((part) => Float64Array.from(pairs, (each) => each[part]));
    const panels = [
      { kind: "curves", lines: [{ label: "a", x, y }], xLog: a, yLog: b, xRange: c ? range : undefined },
      { kind: "plane", sets: [{ label: "", points: { re: x, im: y }, joined: a }] },
    ];
    for (const svg of panels.map(draw)) {
      expect(svg).not.toMatch(/NaN|Infinity|undefined/);
      const { left, top, width, height } = frameOf(svg);
      for (const [across, up] of stretchesOf(svg).flat()) {
        expect(Math.abs(across - left - width / 2)).toBeLessThan(width / 2 + 1);
        expect(Math.abs(up - top - height / 2)).toBeLessThan(height / 2 + 1);
      }
    }
    if (!(a && b && c)) return;
    const map = { kind: "heat", label: "", values: x, shape: [1, x.length], xRange: range, yRange: [0, y[0]] };
    expect(draw({ ...map, equalAxes: true }).replace(/base64,[^"]*/g, "")).not.toMatch(/NaN|Infinity|undefined/);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 500) });
});
