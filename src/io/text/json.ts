// JSON objects. Their lists of numbers go straight into Tables: JSON.parse could not hold the largest results.
import { MAX_JSON_VALUES, MAX_NESTING } from "../limits.js";
import type { Table } from "../table.js";
import { BracketReader } from "./brackets.js";
import { quote, type Scanner } from "./scanner.js";

export type Json = null | boolean | number | string | Table | Json[] | JsonObject;
export type JsonObject = Map<string, Json>;

const STRING = /"(?:[^"\\\n]|\\.){0,20000}"|'[^'\\\n]{0,20000}'/y;
const LITERAL = /(?:true|false|null|True|False|None|NaN|-?Infinity|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)(?![\w.])/y;
const NUMBER_LIST =
  /\[[\s[]*(?:[-+.\d(\]]|NaN|Infinity|#|\/[/*]|"[-+]?[\d.]+(?:[eE][-+]?\d+)?"|\{\s*"(?:@type": *"@qspx\/complex|re|im|real|imag)")|(?:np\.)?array\(/y;
const WORDS: Record<string, Json> = { true: true, True: true, false: false, False: false, null: null, None: null };

/** Whether an object starts at the cursor, and not a Mathematica list. */
export function atObject(scanner: Scanner): boolean {
  return (
    scanner.peek(/\{\s*(?:(?:\/\/[^\n]*\n|\/\*[^*]*\*\/)\s*){0,20}(?:"[^"\n]*"|'[^'\n]*'|[A-Za-z_]\w*)\s*:/y) !== null
  );
}

export class JsonReader {
  private values = 0;
  private numbers = 0;

  constructor(private readonly scanner: Scanner) {}

  async read(depth = 0): Promise<Json> {
    const { scanner } = this;
    if (depth > MAX_NESTING) throw scanner.error(`the JSON nests more deeply than the limit of ${MAX_NESTING} levels.`);
    if (++this.values > MAX_JSON_VALUES || this.numbers > scanner.limit.numbers) {
      throw scanner.error(
        `the JSON holds too much: the limit is ${MAX_JSON_VALUES} values beside the lists of numbers.`,
      );
    }
    await scanner.skipBlank();
    if (scanner.peek(NUMBER_LIST)) return this.table();
    if (scanner.take(/\[/y)) {
      const list: Json[] = [];
      await this.items("]", async () => void list.push(await this.read(depth + 1)));
      return list;
    }
    if (scanner.take(/\{/y)) {
      const object: JsonObject = new Map();
      await this.items("}", () => this.member(object, depth + 1));
      return object;
    }
    const literal = scanner.take(LITERAL)?.[0];
    if (literal) return literal in WORDS ? WORDS[literal] : Number(literal);
    return this.string("a value");
  }

  private async table(): Promise<Table> {
    const reader = new BracketReader(this.scanner);
    await reader.read();
    const table = await reader.toTable();
    this.numbers += table.re.length;
    return table;
  }

  private async items(closer: string, readItem: () => Promise<void>): Promise<void> {
    const { scanner } = this;
    const next = async (): Promise<string> => ((await scanner.skipBlank()) ? scanner.text[scanner.at] : "");
    while ((await next()) !== closer) {
      await readItem();
      if ((await next()) !== closer && !scanner.take(/,/y)) throw this.expected(`a comma or ${closer}`);
    }
    scanner.at++;
  }

  private async member(object: JsonObject, depth: number): Promise<void> {
    const { scanner } = this;
    const key = scanner.take(/[A-Za-z_]\w{0,100}/y)?.[0] ?? this.string("a field name");
    if (object.has(key)) throw scanner.error(`the field ${quote(key)} is given twice.`);
    await scanner.skipBlank();
    if (!scanner.take(/:/y)) throw this.expected("a colon");
    object.set(key, await this.read(depth));
  }

  private string(due: string): string {
    const text = this.scanner.take(STRING)?.[0];
    if (!text) throw this.expected(due);
    try {
      // Parsing also copies, so that the result does not keep the whole window alive.
      return JSON.parse(text.startsWith('"') ? text : JSON.stringify(text.slice(1, -1)));
    } catch {
      throw this.scanner.error(`${quote(text.slice(1, -1))} is not a valid JSON string.`);
    }
  }

  private expected(due: string): Error {
    const found = this.scanner.peek(/\S{1,41}/y)?.[0];
    return this.scanner.error(
      found
        ? `the JSON has ${quote(found)} where ${due} is due.`
        : `the JSON ends where ${due} is due. Is it cut short?`,
    );
  }
}
