// What the readers of containers have in common.
import type { Control } from "../../control.js";
import { InputError } from "../../errors.js";
import { MAX_ENTRIES, MAX_RATIO, type SizeLimit, UNPACKED_ALLOWANCE } from "../limits.js";
import type { Table } from "../table.js";

/** Something that a container holds under a name. Groups and structs give paths, as in `fit/coefficients`. */
export type Entry = Readable | Refused;

/** An entry or an attribute that may say something about numbers. */
export interface Description {
  name: string;
  /** What it says, or "" if that is not one short text. */
  text?(): string | Promise<string>;
}

export interface Refused extends Description {
  /** What it is instead, as in "is text". */
  refusal: string;
  /** It could be the list that the user means, unlike a text or a mask. */
  mayBeList?: boolean;
}

export interface Readable {
  name: string;
  /** Absent for a sheet, which has to be read to be known. */
  shape?: number[];
  read(limit: SizeLimit): Promise<Table>;
  attributes?(): Description[];
}

export const groupOf = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf("/")));
export const leafOf = (name: string): string => name.slice(name.lastIndexOf("/") + 1);

export interface Unpacking {
  control: Control;
  budget: Budget;
}

export const NOT_NUMBERS = "is not an array of numbers";

/** Of a MATLAB variable that is no numeric array, by its class. */
export function matlabRefusal(kind: string): Omit<Refused, "name"> {
  if (kind === "sparse") return { refusal: "is sparse; save full() of it", mayBeList: true };
  if (kind === "cell") return { refusal: "is a cell array; save cell2mat() of it", mayBeList: true };
  return { refusal: NOT_NUMBERS, mayBeList: !/^(?:char|string|logical|empty|function_handle|datetime)$/.test(kind) };
}

/** `file` is, for example, "The zip archive". */
export const cutShort = (file: string): InputError => new InputError(`${file} is cut short. Copy or save it again.`);
export const damaged = (file: string, cause: string): InputError => new InputError(`${file} is damaged: ${cause}.`);

export function checkEntryCount(count: number): void {
  if (count > MAX_ENTRIES) throw new InputError(`The file holds more than the limit of ${MAX_ENTRIES} entries.`);
}

/** Bounds the unpacking of data that states no shape to hold to the limits. One serves all layers and parts of a file. */
export class Budget {
  private spare = UNPACKED_ALLOWANCE;
  private ratio = MAX_RATIO;

  allows(unpacked: number, packed: number): boolean {
    return unpacked - this.ratio * packed <= this.spare;
  }

  /** Takes a part's share, and says whether there was enough. */
  take(unpacked: number, packed: number): boolean {
    if (!this.allows(unpacked, packed)) return false;
    this.spare -= Math.max(0, unpacked - this.ratio * packed);
    return true;
  }

  /** Goes on inside a layer that has been unpacked, whose ratio multiplies those within it. */
  enter(unpacked: number, packed: number): void {
    this.ratio /= Math.max(1, unpacked / packed);
  }
}

export const OVER_BUDGET = `unpacks to more than the limit of ${UNPACKED_ALLOWANCE / 2 ** 20} MiB plus ${MAX_RATIO} times its size`;

/** MATLAB has no arrays of one dimension. Its vectors are lists, and 1 x 1 is a single number. */
export function matlabShape(dimensions: number[]): number[] {
  return dimensions.filter((length) => length !== 1);
}
