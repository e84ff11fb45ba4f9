// What surrounds the data of any panel: its legend, its axes, and the document that stacks the panels.
import type { Axis } from "./axis.js";
import { escapeText, round, text } from "./markup.js";

/** The width of the plotting area, in pixels. */
export const PLOT_WIDTH = 660;
export const LEFT = 76;
const [RIGHT, TITLE_HEIGHT, NOTE_ROW, LEGEND_ROW, BELOW] = [24, 34, 16, 18, 48];
const LONGEST_NOTE = 600;

/** SVG elements, and the height at which the next ones may start. */
export interface Drawn {
  parts: string[];
  bottom: number;
}

export interface LegendEntry {
  label: string;
  /** Draws a sample 20 pixels wide, from `left` along the height `middle`. */
  sample(left: number, middle: number): string;
}

/** Entries without a label are left out. */
export function drawLegend(entries: readonly LegendEntry[], top: number): Drawn {
  const parts: string[] = [];
  let [left, row] = [LEFT, top + LEGEND_ROW / 2];
  for (const { label, sample } of entries.filter(({ label }) => label)) {
    const width = 44 + 6.5 * label.length;
    if (left > LEFT && left + width > LEFT + PLOT_WIDTH) [left, row] = [LEFT, row + LEGEND_ROW];
    parts.push(sample(left, row), text(left + 26, row + 4, label));
    left += width;
  }
  return { parts, bottom: row + LEGEND_ROW - 4 };
}

/** A plotting area, in pixels, with its axes. */
export interface Frame {
  left: number;
  top: number;
  width: number;
  height: number;
  across: Axis;
  up: Axis;
}

export const pixelX = ({ left, width, across }: Frame, x: number): number => left + width * across.place(x);
export const pixelY = ({ top, height, up }: Frame, y: number): number => top + height - height * up.place(y);

/** Draws `content` over a grid, with the ticks and the names of the axes around it. */
export function drawFrame(frame: Frame, names: { xLabel: string; yLabel: string }, content: string[]): Drawn {
  const { left, top, width, height, across, up } = frame;
  const bottom = top + height;
  const ticks: string[] = [];
  let grid = "";
  for (const { value, label } of across.ticks) {
    const x = pixelX(frame, value);
    grid += `M${round(x)} ${top}v${height}`;
    ticks.push(text(x, bottom + 16, label, 'text-anchor="middle"'));
  }
  for (const { value, label } of up.ticks) {
    const y = pixelY(frame, value);
    grid += `M${left} ${round(y)}h${width}`;
    ticks.push(text(left - 6, y + 4, label, 'text-anchor="end"'));
  }
  const parts = [
    ...ticks,
    `<path d="${grid}" stroke="#e4e4e4"/>`,
    ...content,
    `<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="none" stroke="#666"/>`,
    text(left + width / 2, bottom + 32, names.xLabel, 'text-anchor="middle"'),
    text(-(top + height / 2), left - LEFT + 18, names.yLabel, 'text-anchor="middle" transform="rotate(-90)"'),
  ];
  return { parts, bottom: bottom + BELOW };
}

/** A note in lines that fit the width, broken at spaces where it has them. */
function linesOf(note: string): string[] {
  const short = note.length > LONGEST_NOTE ? `${note.slice(0, LONGEST_NOTE)}...` : note;
  return short.match(/\S.{0,103}(?!\S)|\S{104}/gs) ?? [];
}

/** One SVG document with the panels stacked under a title and its notes. Each is drawn from `top` downwards. */
export function documentOf<Panel>(
  title: string,
  notes: readonly string[],
  panels: readonly Panel[],
  draw: (panel: Panel, top: number) => Drawn,
): string {
  // A long title is set smaller, to fit.
  const titleSize = Math.min(14, round((1.8 * PLOT_WIDTH) / title.length));
  const parts = [text(LEFT, 22, title, `font-size="${titleSize}" font-weight="bold"`)];
  let height = TITLE_HEIGHT;
  for (const line of notes.flatMap(linesOf)) {
    parts.push(text(LEFT, height + 6, line));
    height += NOTE_ROW;
  }
  for (const panel of panels) {
    const drawn = draw(panel, height);
    parts.push(drawn.parts.join("\n"));
    height = drawn.bottom;
  }
  const width = LEFT + PLOT_WIDTH + RIGHT;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" ` +
      'font-family="sans-serif" font-size="12" fill="#222" stroke-linejoin="round">',
    `<title>${escapeText(title)}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...parts,
    "</svg>\n",
  ].join("\n");
}
