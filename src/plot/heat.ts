// A heat map as an embedded image, under its colour bar.
import { axisOf, rangeOf } from "./axis.js";
import { BLANK, type ColourScale, colourScaleOf, shadeOf } from "./colour-scale.js";
import type { HeatMap } from "./figure.js";
import { type Drawn, drawFrame, LEFT, PLOT_WIDTH } from "./frame.js";
import { round, text } from "./markup.js";
import { pngUrl } from "./png.js";

const [USUAL_HEIGHT, MOST_HEIGHT, LEAST_SIDE] = [340, 440, 20];
const [BAR_WIDTH, BAR_HEIGHT] = [440, 10];

/** Pixels for each tick, at the least. */
const [TICK_WIDTH, TICK_HEIGHT] = [70, 40];

const image = (left: number, top: number, width: number, height: number, url: string): string =>
  `<image x="${left}" y="${top}" width="${width}" height="${height}" preserveAspectRatio="none" href="${url}"/>`;

function sizeOf({ equalAxes, xRange, yRange }: HeatMap): [width: number, height: number] {
  const aspect = Math.abs((yRange[1] - yRange[0]) / (xRange[1] - xRange[0]));
  if (!equalAxes || !(aspect > 0 && aspect < Infinity)) return [PLOT_WIDTH, USUAL_HEIGHT];
  const side = (pixels: number, most: number): number => Math.round(Math.max(LEAST_SIDE, Math.min(most, pixels)));
  return [side(MOST_HEIGHT / aspect, PLOT_WIDTH), side(PLOT_WIDTH * aspect, MOST_HEIGHT)];
}

/** The cells that each pixel along a side shows, as [first, end). Where cells outnumber pixels, each is in one. */
function cellsUnder(pixels: number, cells: number, isReversed: boolean): [first: number, end: number][] {
  const spans = Array.from({ length: pixels }, (_, pixel): [number, number] => {
    const cellAt = (place: number): number => Math.floor((place * cells) / pixels);
    const middle = cellAt(pixel + 0.5);
    return cells > pixels ? [cellAt(pixel), cellAt(pixel + 1)] : [middle, Math.min(cells, middle + 1)];
  });
  return isReversed ? spans.reverse() : spans;
}

function meanOf(shades: Uint8Array): number {
  let [sum, count] = [0, 0];
  for (let k = 0; k < shades.length; k++) {
    if (shades[k] === BLANK) continue;
    sum += shades[k];
    count++;
  }
  return sum / count;
}

/** A pixel that covers several cells shows the one that stands out most, so that a narrow peak or dip is not lost. */
function pixelsOf(panel: HeatMap, scale: ColourScale, width: number, height: number): Uint8Array {
  const { values, shape, xRange, yRange } = panel;
  const shades = new Uint8Array(shape[0] * shape[1]);
  for (let k = 0; k < shades.length; k++) shades[k] = shadeOf(scale, values[k]);
  const usual = scale.neutral ?? meanOf(shades);
  const columns = cellsUnder(width, shape[1], xRange[0] > xRange[1]);
  const rows = cellsUnder(height, shape[0], !(yRange[0] > yRange[1]));
  const pixels = new Uint8Array(width * height).fill(BLANK);
  rows.forEach(([firstRow, endRow], y) => {
    for (let row = firstRow; row < endRow; row++) {
      for (let x = 0; x < width; x++) {
        for (let column = columns[x][0]; column < columns[x][1]; column++) {
          const shade = shades[row * shape[1] + column];
          const shown = pixels[y * width + x];
          if (shade === BLANK) continue;
          if (shown === BLANK || Math.abs(shade - usual) > Math.abs(shown - usual)) pixels[y * width + x] = shade;
        }
      }
    }
  });
  return pixels;
}

/** It lies above the map, which so stays as wide as the other panels. */
function drawBar({ axis, palette }: ColourScale, label: string, top: number): Drawn {
  const [left, barTop] = [LEFT + (PLOT_WIDTH - BAR_WIDTH) / 2, top + 20];
  const shades = Uint8Array.from({ length: BLANK }, (_, shade) => shade);
  const below = barTop + BAR_HEIGHT;
  const parts = [
    text(left + BAR_WIDTH / 2, top + 13, label, 'text-anchor="middle"'),
    image(left, barTop, BAR_WIDTH, BAR_HEIGHT, pngUrl(shades, BLANK, palette)),
    ...axis.ticks.map(({ value, label }) => {
      const x = left + BAR_WIDTH * axis.place(value);
      return `<path d="M${round(x)} ${below}v4" stroke="#666"/>${text(x, below + 16, label, 'text-anchor="middle"')}`;
    }),
  ];
  return { parts, bottom: below + 26 };
}

export function drawHeatMap(panel: HeatMap, top: number): Drawn {
  const [low, high] = rangeOf([panel.values]);
  const scale = colourScaleOf(low, high, BAR_WIDTH / TICK_WIDTH);
  const bar = drawBar(scale, low <= high ? panel.label : `${panel.label} (no finite values)`, top);
  const [width, height] = sizeOf(panel);
  const left = LEFT + Math.round((PLOT_WIDTH - width) / 2);
  const across = axisOf(...rangeOf([panel.xRange]), "linear", 0, Math.max(1, width / TICK_WIDTH));
  const up = axisOf(...rangeOf([panel.yRange]), "linear", 0, Math.max(1, height / TICK_HEIGHT));
  // An image of the frame's own size looks alike in all viewers, which differ in how they smooth a small one.
  const map = image(
    left,
    bar.bottom,
    width,
    height,
    pngUrl(pixelsOf(panel, scale, width, height), width, scale.palette),
  );
  const { parts, bottom } = drawFrame({ left, top: bar.bottom, width, height, across, up }, panel, [map]);
  return { parts: [...bar.parts, ...parts], bottom };
}
