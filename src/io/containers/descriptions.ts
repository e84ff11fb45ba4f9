// What a container says about the numbers that are read from it: in entries or attributes beside them or above them.
import { type Description, type Entry, groupOf, leafOf, type Readable } from "./entry.js";

const DESCRIPTION = /^(?:basis|parity|lowest_?power|support_start|convention|scale|scale_factor|add_offset)$/i;

export const isDescription = (path: string): boolean => DESCRIPTION.test(leafOf(path));
export const isConvention = (path: string): boolean => leafOf(path).toLowerCase() === "convention";

/** A text of more bytes than this names nothing. */
export const LONGEST_NAME = 1000;

/** Conventions have ASCII names, which differ among UTF-8, UTF-16 and UTF-32 only by zero bytes. */
export const asciiOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes.filter((byte) => byte !== 0));

export function descriptionsOf(arrays: Readable[], entries: Entry[]): Description[] {
  const isInScope = ({ name }: Entry): boolean =>
    groupOf(name) === "" || arrays[0].name.startsWith(`${groupOf(name)}/`);
  const around = entries.filter((entry) => !arrays.includes(entry as Readable) && isInScope(entry));
  const all: Description[] = [...around, ...arrays.flatMap((array) => array.attributes?.() ?? [])];
  return all.filter(({ name }) => isDescription(name));
}
