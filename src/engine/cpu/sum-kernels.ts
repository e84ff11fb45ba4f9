// The arguments of the kernels that sample trigonometric sums and search them. Addresses are in bytes.

/** How the copies of a grid lie in memory: see kernels/gather.ts. */
// biome-ignore format: a line for each group of arguments
export type CopyArguments = [
  pitch: number, copies: number, stored: number, length: number, halfStep: number, wrap: number,
];
/** `im` is 0 for a real sum. `mirror` is the sign for the real part, and the imaginary part has the other. */
export type PlaneArguments = [re: number, im: number, mirror: number];
// biome-ignore format: a line for each group of arguments
export type SurveyArguments = [
  results: number, from: number, to: number, ...PlaneArguments, ...CopyArguments,
  constant: number, slope: number, pole: number, roots: number,
];

export type SharedSumArguments = {
  // biome-ignore format: a line for each group of arguments
  fold: [
    width: number, toRe: number, toIm: number, length: number, fromRe: number, fromIm: number, terms: number,
    near: number, far: number, start: number, step: number, period: number,
  ];
  joinRealParts: [xRe: number, xIm: number, yRe: number, yIm: number, length: number, odd: number];
  sampleRanges: SurveyArguments;
  cellPeaks: [...SurveyArguments, factor: number, floor: number, share: number, weights: number];
};

export interface SumKernels {
  fillRoots(table: number, count: number, step: number, period: number): void;
  gather(to: number, from: number, count: number, plane: number, mirror: number, ...copies: CopyArguments): void;
}
