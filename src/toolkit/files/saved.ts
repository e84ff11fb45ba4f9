// A saved result, read piece by piece: the largest are longer than the longest string.
import { InputError } from "../../errors.js";
import type { Scanner } from "../../io/text/scanner.js";
import { FORMAT } from "../../types.js";

export type Fields = Record<string, unknown>;

/** Whether a long list is needed, by the tool that saved it and the output or parameter that holds it. */
export type Needs = (tool: string, field: string, isParameter: boolean) => boolean;

/** A list up to this length is kept, needed or not. */
const SHORT = 2 ** 12;
/** Entries in all the lists that are kept. */
const MOST_KEPT = 2 ** 24 + 2 ** 22;
const DEEPEST = 8;

const START = new RegExp(`^\\W*"format":\\s*"${FORMAT}",\\s*"module":\\s*"[\\w-]+",\\s*"tool":\\s*"(\\w+)"`);

/** The tool's name, if the file starts as a saved result does. */
export const savingTool = (head: Uint8Array): string | undefined =>
  START.exec(new TextDecoder().decode(head.subarray(0, 256)))?.[1];

export class SavedReader {
  private kept = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly tool: string,
    private readonly needs: Needs,
  ) {}

  /** As JSON.parse would give it, less the long lists that are not needed. */
  async read(): Promise<Fields> {
    const fields = await this.value([], 0);
    if (await this.scanner.skipBlank()) throw this.damage();
    return fields as Fields;
  }

  private damage(): InputError {
    const { scanner } = this;
    return scanner.error(`the saved result is ${scanner.at < scanner.text.length ? "not valid JSON" : "cut short"}.`);
  }

  private parse(text: string): unknown {
    try {
      return JSON.parse(text);
    } catch {
      throw this.damage();
    }
  }

  private async takes(character: string): Promise<boolean> {
    const { scanner } = this;
    const isNext = (await scanner.skipBlank()) && scanner.text[scanner.at] === character;
    if (isNext) scanner.at++;
    return isNext;
  }

  private async items(closer: string, readItem: () => Promise<void>): Promise<void> {
    if (await this.takes(closer)) return;
    do await readItem();
    while (await this.takes(","));
    if (!(await this.takes(closer))) throw this.damage();
  }

  private async value(path: string[], depth: number): Promise<unknown> {
    const { scanner } = this;
    if (depth > DEEPEST) throw this.damage();
    if (await this.takes("[")) return this.list(path, depth);
    if (await this.takes("{")) {
      const members: [string, unknown][] = [];
      await this.items("}", async () => {
        const name = await this.value(path, depth + 1);
        if (typeof name !== "string" || !(await this.takes(":"))) throw this.damage();
        members.push([name, await this.value([...path, name], depth + 1)]);
      });
      return Object.fromEntries(members);
    }
    if (!(await this.takes('"'))) return this.parse(scanner.take(/[-+.\w]*/y)?.[0] ?? "");
    let text = "";
    while ((await scanner.fill()) && scanner.peek(/[^"]/y)) {
      const piece = scanner.take(/(?:[^"\\]|\\.){1,4096}/y)?.[0];
      if (!piece || text.length > 2 ** 28) throw this.damage();
      text += piece;
    }
    if (!scanner.take(/"/y)) throw this.damage();
    return this.parse(`"${text}"`);
  }

  private async list(path: string[], depth: number): Promise<unknown[] | undefined> {
    const isParameter = path[0] === "parameters";
    const isNeeded = this.needs(this.tool, path[Number(isParameter)] ?? "", isParameter);
    let list: unknown[] | undefined = [];
    await this.items("]", async () => {
      await this.scanner.skipBlank();
      const entries = this.numbers() ?? [await this.value(path, depth + 1)];
      if (!list) return;
      for (const entry of entries) list.push(entry);
      this.kept += entries.length;
      if (this.kept > MOST_KEPT) throw new InputError(`The saved lists have more than ${MOST_KEPT} entries.`);
      if (!isNeeded && list.length > SHORT) list = undefined;
    });
    return list;
  }

  /** The numbers and rows of numbers at the cursor, as far as the window holds them whole. */
  private numbers(): unknown[] | undefined {
    const { text, at } = this.scanner;
    let end = at;
    for (let k = at, depth = 0; k < text.length && depth >= 0; k++) {
      const character = text[k];
      if (character === '"' || character === "{") break;
      if (character === "[") depth++;
      else if (character === "]") depth--;
      if (depth < 0 || (depth === 0 && character === ",")) end = k;
    }
    if (end === at) return undefined;
    const entries = this.parse(`[${text.slice(at, end)}]`) as unknown[];
    this.scanner.at = end;
    return entries;
  }
}
