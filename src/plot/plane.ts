// Points and paths in the complex plane, on axes of equal scale.
import type { ComplexArray } from "../types.js";
import { axisOf, rangeOf } from "./axis.js";
import type { Plane } from "./figure.js";
import { type Drawn, drawFrame, drawLegend, type Frame, LEFT, PLOT_WIDTH, pixelX, pixelY } from "./frame.js";
import { colourOf, type Point, pathOf, round } from "./markup.js";

const [LEAST_HEIGHT, MOST_HEIGHT] = [220, 480];

/** The view is this much larger than the data. */
const ROOM = 1.14;

/** Pixels for each tick. A short axis has room for five all the same, which makes sure of two. */
const TICK_SPACE = 70;

/** Beyond this the edges of the view could overflow, so a point counts as infinite. */
const FARTHEST = 1e305;

/** A path skips points that are within this many pixels of the last one drawn. */
const NEAR = 0.7;

/** A path that is longer, even so, is drawn as its points. */
const MOST_PATH_POINTS = 200_000;

/** Up to this many points get large dots, and more get small ones. */
const FEW_POINTS = 200;

/** Both parts are NaN wherever the point cannot be drawn. */
function drawable({ re, im }: ComplexArray): ComplexArray {
  const isNear = (k: number): boolean => Math.abs(re[k]) < FARTHEST && Math.abs(im[k]) < FARTHEST;
  if (re.every((_, k) => isNear(k))) return { re, im };
  return { re: re.map((x, k) => (isNear(k) ? x : Number.NaN)), im: re.map((_, k) => (isNear(k) ? im[k] : Number.NaN)) };
}

function frameAround(sets: ComplexArray[], top: number): Frame {
  const [x, y] = (["re", "im"] as const).map((part) => {
    const [low, high] = rangeOf(sets.map((set) => set[part]));
    return low <= high ? { centre: (low + high) / 2, span: high - low } : { centre: 0, span: 0 };
  });
  // Points that all but coincide are shown with the origin, which gives them a scale.
  const distance = Math.max(Math.abs(x.centre), Math.abs(y.centre));
  if (Math.max(x.span, y.span) <= Math.max(1e-7 * distance, 1 / FARTHEST)) {
    x.span = y.span = distance > 1 / FARTHEST ? 2 * distance : 2;
  }
  const unit = ROOM * Math.max(x.span / PLOT_WIDTH, y.span / MOST_HEIGHT);
  const isEmpty = sets.every(({ re }) => re.every(Number.isNaN));
  const height = isEmpty ? LEAST_HEIGHT : Math.max(LEAST_HEIGHT, Math.round((ROOM * y.span) / unit));
  const axis = (centre: number, pixels: number) =>
    axisOf(centre - (unit * pixels) / 2, centre + (unit * pixels) / 2, "linear", 0, Math.max(5, pixels / TICK_SPACE));
  return { left: LEFT, top, width: PLOT_WIDTH, height, across: axis(x.centre, PLOT_WIDTH), up: axis(y.centre, height) };
}

/** The unbroken stretches of a path, or nothing if they are too long. */
function stretchesOf({ re, im }: ComplexArray, frame: Frame): Point[][] | undefined {
  const stretches: Point[][] = [];
  let [lastX, lastY, count] = [Number.NaN, Number.NaN, 0];
  for (let k = 0; k < re.length; k++) {
    const x = pixelX(frame, re[k]);
    const y = pixelY(frame, im[k]);
    const isEnd = Number.isNaN(re[k + 1] ?? Number.NaN);
    if (!isEnd && Math.abs(x - lastX) < NEAR && Math.abs(y - lastY) < NEAR) continue;
    if (!Number.isNaN(x)) {
      if (++count > MOST_PATH_POINTS) return undefined;
      if (Number.isNaN(lastX)) stretches.push([]);
      stretches[stretches.length - 1].push([x, y]);
    }
    [lastX, lastY] = [x, y];
  }
  return stretches;
}

/** One point from each square of `cell` pixels that has any. */
function dotsOf({ re, im }: ComplexArray, frame: Frame, cell: number): Point[][] {
  const columns = Math.ceil(frame.width / cell);
  const taken = new Uint8Array(columns * Math.ceil(frame.height / cell));
  const dots: Point[][] = [];
  for (let k = 0; k < re.length; k++) {
    const x = pixelX(frame, re[k]);
    const y = pixelY(frame, im[k]);
    const place = Math.floor((y - frame.top) / cell) * columns + Math.floor((x - frame.left) / cell);
    if (taken[place] !== 0) continue;
    taken[place] = 1;
    dots.push([[x, y]]);
  }
  return dots;
}

/** With round caps, a stretch of one point is a dot as wide as the stroke. */
const stroke = (stretches: Point[][], colour: string, width: number): string =>
  `<path d="${stretches.map(pathOf).join("")}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-linecap="round"/>`;

function drawSet(points: ComplexArray, joined: boolean | undefined, colour: string, frame: Frame): string {
  const stretches = joined && stretchesOf(points, frame);
  if (stretches) {
    const alone = stretches.filter(({ length }) => length === 1);
    return stroke(stretches, colour, 1.2) + (alone.length > 0 ? stroke(alone, colour, 3) : "");
  }
  const [cell, width] = points.re.length <= FEW_POINTS ? [1, 7] : [2, 3];
  return stroke(dotsOf(points, frame, cell), colour, width);
}

/** The real and the imaginary axis, where they are in view. */
function drawAxes(frame: Frame): string {
  const { left, top, width, height } = frame;
  const [x, y] = [pixelX(frame, 0), pixelY(frame, 0)];
  const imaginary = x > left && x < left + width ? `M${round(x)} ${top}v${height}` : "";
  const real = y > top && y < top + height ? `M${left} ${round(y)}h${width}` : "";
  return `<path d="${imaginary}${real}" stroke="#aaa"/>`;
}

export function drawPlane(panel: Plane, top: number): Drawn {
  const sets = panel.sets.map(({ points }) => drawable(points));
  const legend = drawLegend(
    panel.sets.map(({ label, joined }, index) => ({
      label: label && sets[index].re.every(Number.isNaN) ? `${label} (none)` : label,
      sample: (left, middle) => {
        const points = (joined ? [0, 20] : [14]).map((offset): Point => [left + offset, middle]);
        return stroke([points], colourOf(index), joined ? 1.2 : 7);
      },
    })),
    top,
  );
  const frame = frameAround(sets, legend.bottom);
  const content = sets.map((points, index) => drawSet(points, panel.sets[index].joined, colourOf(index), frame));
  const { parts, bottom } = drawFrame(frame, panel, [drawAxes(frame), ...content]);
  return { parts: [...legend.parts, ...parts], bottom };
}
