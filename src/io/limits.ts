// What the readers accept at most. docs/formats.md states these figures.
import { MAX_DEGREE } from "../limits.js";

/** Room for the largest GQSP result as indented JSON. */
export const MAX_FILE_BYTES = 2 ** 31;
/** Numbers in one row or column. */
export const MAX_LENGTH = MAX_DEGREE + 1;
/** Numbers in one file: an index and three angles for each layer. */
export const MAX_NUMBERS = 4 * MAX_LENGTH;
/** Levels of brackets and braces. */
export const MAX_NESTING = 16;
/** JSON values outside lists of numbers. */
export const MAX_JSON_VALUES = 100_000;
/** Characters in one number. */
export const MAX_NUMBER_LENGTH = 1000;
