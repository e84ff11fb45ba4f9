// The smallest pieces of an SVG picture. All text goes through `text` or `escapeText`.

export type Point = readonly [x: number, y: number];

export const escapeText = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

export const round = (pixels: number): number => Math.round(10 * pixels) / 10;

export const text = (x: number, y: number, content: string, attributes = ""): string =>
  `<text x="${round(x)}" y="${round(y)}"${attributes && ` ${attributes}`}>${escapeText(content)}</text>`;

/** Relative moves are shorter to write than positions. */
export function pathOf(points: readonly Point[]): string {
  const rounded = points.map((point) => point.map(round));
  const moves = rounded.slice(1).map(([x, y], i) => `${round(x - rounded[i][0])} ${round(y - rounded[i][1])}`);
  return `M${rounded[0].join(" ")}l${moves.join(" ") || "0 0"}`.replaceAll(" -", "-");
}

/** Okabe and Ito's colours, which stay distinct with any colour vision, and then three dark ones. */
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#882255", "#777777"];

export const colourOf = (index: number): string => PALETTE[index % PALETTE.length];
