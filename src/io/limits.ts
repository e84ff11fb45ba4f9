// What the readers accept at most. docs/formats.md states these figures.
import { MAX_DEGREE, MAX_QSP_DEGREE } from "../limits.js";

/** Room for the largest file written: a real target with its `closedForm` as JSON, at up to 31 bytes a number. */
export const MAX_FILE_BYTES = 2 ** 32;

export interface SizeLimit {
  /** A row or column has at most one number more than this. */
  readonly degree: number;
  /** Numbers in one file. */
  readonly numbers: number;
}
/** An index and three angles for each layer. */
export const GQSP_SIZE: SizeLimit = { degree: MAX_DEGREE, numbers: 4 * (MAX_DEGREE + 1) };
/** A list with its index, or coefficients with their phases. It also serves where the kind is not yet known. */
export const QSP_SIZE: SizeLimit = { degree: MAX_QSP_DEGREE, numbers: 2 * (MAX_QSP_DEGREE + 1) };

/** Levels of brackets and braces. */
export const MAX_NESTING = 16;
/** JSON values outside lists of numbers. */
export const MAX_JSON_VALUES = 100_000;
/** Characters in one number. */
export const MAX_NUMBER_LENGTH = 1000;
