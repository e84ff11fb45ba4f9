// The colours of a heat map, and the values that they stand for.
import { type Axis, axisOf } from "./axis.js";

/** Smith and van der Walt's viridis, whose lightness rises evenly. */
const SEQUENTIAL = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];

/** Moreland's cool to warm. Its middle is grey, and so differs from a blank. */
const DIVERGING = [0x3b4cc0, 0x6282ea, 0x8db0fe, 0xb8d0f9, 0xdddddd, 0xf5c4ad, 0xf49a7b, 0xde604d, 0xb40426];

/** Shades 0 to 254 stand for values, with one in the very middle. The last is transparent. */
export const BLANK = 255;

export interface ColourScale {
  axis: Axis;
  /** Red, green and blue for each shade. */
  palette: Uint8Array;
  /** The shade of zero, if the scale diverges from it. */
  neutral?: number;
}

function paletteOf(stops: readonly number[]): Uint8Array {
  const palette = new Uint8Array(3 * (BLANK + 1));
  for (let shade = 0; shade < BLANK; shade++) {
    const place = (shade / (BLANK - 1)) * (stops.length - 1);
    const [below, above, share] = [stops[Math.floor(place)], stops[Math.ceil(place)], place % 1];
    const mix = (shift: number): number => (1 - share) * ((below >> shift) & 255) + share * ((above >> shift) & 255);
    palette.set([16, 8, 0].map(mix).map(Math.round), 3 * shade);
  }
  return palette;
}

export function colourScaleOf(low: number, high: number, ticks: number): ColourScale {
  const reach = Math.max(-low, high);
  // A sign that reaches less than one shade, as rounding does, would waste half of the colours.
  const hasBothSigns = low < 0 && high > 0 && Math.min(-low, high) > reach / BLANK;
  return hasBothSigns
    ? { axis: axisOf(-reach, reach, "linear", 0, ticks), palette: paletteOf(DIVERGING), neutral: (BLANK - 1) / 2 }
    : { axis: axisOf(low, high, "linear", 0, ticks), palette: paletteOf(SEQUENTIAL) };
}

/** An infinity takes the shade at its end of the scale. */
export function shadeOf({ axis }: ColourScale, value: number): number {
  const place = axis.place(value);
  return Number.isNaN(place) ? BLANK : Math.round((BLANK - 1) * Math.max(0, Math.min(1, place)));
}
