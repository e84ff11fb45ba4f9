// Which of a container's entries to read: the one that the key names, or the only list there is.
import { InputError } from "../../errors.js";
import type { Request } from "../document.js";
import { GQSP_SIZE } from "../limits.js";
import { statedConvention } from "../phases/stated-convention.js";
import { Table } from "../table.js";
import type { JsonObject } from "../text/json.js";
import { quote } from "../text/scanner.js";
import { descriptionsOf, isConvention, isDescription } from "./descriptions.js";
import { type Entry, groupOf, leafOf, type Readable, type Refused } from "./entry.js";
import { pickColumn } from "./named.js";

const PARTS = [[/^(?:re|real)$/, /^(?:im|imag)$/]];
/** Arrays side by side that only make sense together, by their names. The first two must be there. */
const SETS = {
  angles: [
    [/^psi$/, /^phi$/],
    [/^theta$/, /^phi$/, /^(?:lambda_?|lambd|lbd)$/],
    [/^qrisp_theta$/, /^qrisp_phi$/, /^qrisp_lambda$/],
  ],
  polynomial: PARTS,
  signal: [...PARTS, [/_re(?:al)?$/, /_im(?:ag)?$/]],
};
/** A convention beside such a list is not about it. */
const POLYNOMIAL_NAME = /^(?:c|coef.*|poly.*|chebyshev|monomial|gqsp)$/;
/** An index and three angles are the widest table that is read. */
const WIDEST = 4;
const MOST_LISTED = 20;

export const isReadable = (entry: Entry): entry is Readable => "read" in entry;

function isList({ shape }: Readable): boolean {
  if (!shape) return true;
  return (
    shape.length <= 2 &&
    Math.max(...shape) > 1 &&
    Math.min(...shape) > 0 &&
    (shape.length === 1 || Math.min(...shape) <= WIDEST)
  );
}

/** A list of one number, or a list in more than two dimensions. */
const isNearlyList = ({ shape = [] }: Readable): boolean =>
  shape.length > 0 && shape.filter((length) => length > 1).length <= 1;

/** One array, or a set under the name of its group. */
interface Choice {
  name: string;
  arrays: Readable[];
}

const stemOf = ({ name }: Readable): string => name.replace(/(?:re|real|im|imag)$/i, "");

function setsOf(arrays: Readable[], wanted: Request["wanted"]): Choice[] {
  const groups = new Map<string, Readable[]>();
  for (const array of arrays) groups.set(groupOf(array.name), [...(groups.get(groupOf(array.name)) ?? []), array]);
  return [...groups].flatMap(([name, members]) =>
    SETS[wanted]
      .map((patterns) =>
        patterns.map((pattern) => members.find((each) => each.shape && pattern.test(leafOf(each.name).toLowerCase()))),
      )
      .filter(([first, second]) => first && second && (wanted !== "signal" || stemOf(first) === stemOf(second)))
      .map((found) => ({ name, arrays: found.filter((each) => each !== undefined) })),
  );
}

export function listed(words: string[]): string {
  const more = words.length > MOST_LISTED ? `, and ${words.length - MOST_LISTED} more` : "";
  return words.slice(0, MOST_LISTED).join(", ") + more;
}

/** In full, so that it can be typed. */
export const named = (name: string): string =>
  JSON.stringify((name || "/").slice(0, 200)).replace(/[\u007f-\u009f]/g, " ");

function describe({ name, arrays }: Choice): string {
  const { shape } = arrays[0];
  const about = arrays.length > 1 ? arrays.map((each) => leafOf(each.name)).join(", ") : shape?.join(" x ");
  return about ? `${named(name)} (${about})` : named(name);
}

/** Keys may be written as HDF5's /fit/c, or as MATLAB's fit.c. */
export const pathOf = (key: string): string => key.replace(/^\/+|\/+$/g, "");

function pick(entries: Entry[], { key, wanted, onWarning }: Request): Choice & { column?: string } {
  const arrays = entries.filter(isReadable);
  const sets = setsOf(arrays, wanted);
  const inSets = new Set(sets.flatMap((set) => set.arrays));
  const alone = (array: Readable): Choice => ({ name: array.name, arrays: [array] });
  const singles = arrays.filter((array) => !inSets.has(array) && !array.shape?.includes(0));
  const lists = [...sets, ...singles.filter(isList).map(alone)];
  const choices = lists.length > 0 ? lists : singles.map(alone);
  const refused = entries.filter((entry): entry is Refused => !isReadable(entry));
  const reasons = (some: Refused[]): string => listed(some.map(({ name, refusal }) => `${named(name)} ${refusal}`));

  if (key === undefined) {
    // Their names say that they are angles, whatever is beside them.
    if (wanted === "angles" && sets.length === 1) return sets[0];
    if (choices.length === 0) {
      throw new InputError(`The file holds no list of numbers${refused.length > 0 ? `: ${reasons(refused)}` : ""}.`);
    }
    const rivals = refused.filter(({ name, mayBeList }) => mayBeList && !isDescription(name));
    if (rivals.length > 0) {
      throw new InputError(
        `The list that is meant may be one that cannot be read: ${reasons(rivals)}. ` +
          `To read ${choices.length > 1 ? "one of " : ""}${listed(choices.map(describe))}, pick it with --key.`,
        "key",
      );
    }
    if (choices.length === 1) {
      const [choice] = choices;
      const passed = singles.filter(
        (each) => each !== choice.arrays[0] && isNearlyList(each) && !isDescription(each.name),
      );
      if (passed.length > 0) {
        onWarning?.(
          `${describe(choice)} was read, and not ${listed(passed.map(alone).map(describe))}. Pick one with --key.`,
        );
      }
      return choice;
    }
    throw new InputError(`The file holds several lists: ${listed(choices.map(describe))}. Pick one with --key.`, "key");
  }

  for (const path of [pathOf(key), key.replaceAll(".", "/")]) {
    const entry = entries.find(({ name }) => name === path);
    if (entry && !isReadable(entry)) throw new InputError(`${named(path)} ${entry.refusal}.`, "key");
    const choice = entry ? alone(entry) : sets.find(({ name }) => name === path);
    if (choice) return choice;
  }
  const sheets = arrays.filter(({ shape }) => !shape);
  const sheet = sheets.find(({ name }) => key.startsWith(`${name}/`));
  if (sheet) return { ...alone(sheet), column: key.slice(sheet.name.length + 1) };
  if (sheets.length === 1) return { ...alone(sheets[0]), column: key };
  const advice = choices.length > 0 ? `It holds ${listed(choices.map(describe))}.` : "It holds no list of numbers.";
  throw new InputError(`The file has no list named ${quote(key)}. ${advice}`, "key");
}

/** A list that is named for its basis states it. */
const BASES = new Map<string, Table["basis"]>([
  ["chebyshev", "chebyshev"],
  ["monomial", "monomial"],
  ["gqsp", "laurent"],
]);

export async function readChosen(
  entries: Entry[],
  request: Request,
  onChosen?: (arrays: Readable[]) => void,
): Promise<Table | JsonObject> {
  const { arrays, column } = pick(entries, request);
  onChosen?.(arrays);
  const names = arrays.map(({ name }) => leafOf(name).toLowerCase());
  const descriptions = descriptionsOf(arrays, entries);
  const areAngles = request.wanted === "angles" && !POLYNOMIAL_NAME.test(names[0]);
  const heeded = descriptions.filter(({ name }) => areAngles && isConvention(name));
  const texts: string[] = [];
  for (const each of heeded) texts.push((await each.text?.()) ?? "");
  const unread = [...new Set(descriptions.filter((each) => !heeded.includes(each)).map(({ name }) => named(name)))];
  if (unread.length > 0) {
    request.onWarning?.(`Only the numbers were read, and not ${listed(unread)}. Give what applies with its flag.`);
  }
  if (arrays.length === 1) {
    const table = await arrays[0].read(request.limit);
    table.entry = names[0];
    table.basis ??= BASES.get(names[0]);
    table.conventions.push(...texts);
    return column === undefined ? table : pickColumn(table, column, request.wanted);
  }
  const fields = new Map<string, Table>();
  const limit = request.wanted === "angles" ? GQSP_SIZE : request.limit;
  for (const array of arrays) fields.set(leafOf(array.name).toLowerCase(), await array.read(limit));
  if (request.wanted === "angles") {
    const convention = statedConvention(texts, names, request);
    return convention ? new Map<string, Table | string>([...fields, ["convention", convention]]) : fields;
  }
  const [re, im] = fields.values();
  if (re.re.length !== im.re.length || [re, im].some((part) => part.im || Math.min(part.rows, part.columns) > 1)) {
    throw new InputError("The real and imaginary parts must be real lists of one length.");
  }
  return new Table("list", 1, re.re, im.re);
}
