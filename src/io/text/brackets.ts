// A list in brackets, or a list of lists: JSON, and what Python, NumPy, MATLAB, Julia, Mathematica and R print.
import { MAX_NESTING } from "../limits.js";
import type { Table } from "../table.js";
import { Cells } from "./cells.js";
import { takeNumber, takePlainNumber } from "./number.js";
import type { Scanner } from "./scanner.js";

/** A bracket that holds numbers, with the type or constructor that may stand before it. */
const GROUP =
  /(?:(?:(?:Complex|Float|ComplexF|Int|Rational|BigFloat|Any|Real|Number|List)\d*(?:\{\w+\})?)?\[|\{|(?:c|[cC]omplex)?\()/y;
/** A call that only wraps a list. */
const CALL = /(?:[A-Za-z]\w{0,20}\.){0,3}([aA]rray|asarray|tensor|list|Chebyshev|Polynomial)\(\s*(?=[[(])/y;
/** Arguments of such calls that do not change the numbers' meaning. */
const KEYWORD =
  /(?:dtype|requires_grad|symbol) ?= ?[\w.'"<>]+|shape=\([\d, ]*\)|(?:domain|window)=\[ *-1\.?0?, +1\.?0? *\]/y;
const CLOSERS: Record<string, string> = { "[": "]", "{": "}", "(": ")" };

/** Whether a bracketed list starts at the cursor. Python's (1+2j) is a number. */
export function atBrackets(scanner: Scanner): boolean {
  if (!scanner.peek(GROUP) && !scanner.peek(CALL)) return false;
  const start = scanner.at;
  const isNumber = takeNumber(scanner, false) !== undefined;
  scanner.at = start;
  return !isNumber;
}

export class BracketReader {
  private readonly cells: Cells;
  private readonly open: { closer: string; isCall: boolean }[] = [];
  /** Open brackets, not counting calls. */
  private depth = 0;
  private nested = false;
  private lists = 0;
  private basis: Table["basis"];
  /** How many numbers came before each `...` that ended a line. */
  private continuations: { before: number; line: number } | "several" | undefined;
  /** Whether every line so far has held two numbers, as the rows of a MATLAB matrix do. */
  private linesArePairs = true;
  private lineStart = 0;

  constructor(private readonly scanner: Scanner) {
    this.cells = new Cells(scanner);
  }

  /** Reads from an opening bracket to the one that closes it. Lists read one after another become rows. */
  async read(): Promise<void> {
    const { scanner, cells } = this;
    this.lists++;
    do {
      if (scanner.at >= scanner.refillAt && !(await scanner.fill())) {
        throw scanner.error(`the text ends before the closing ${this.open.at(-1)?.closer}. Is it cut short?`);
      }
      if (!this.step() && !(await scanner.skipComment()) && !this.rareStep()) throw cells.unreadable();
    } while (this.open.length > 0 || cells.rows.pending > 0);
  }

  private step(): boolean {
    const { scanner, cells } = this;
    const character = scanner.text[scanner.at];
    if (character === " " || character === "\t") cells.space();
    else if (character === ",") cells.separator(",");
    else if (character === "\n") this.endLine();
    else if (character === ";") this.endRow();
    else if (character === "]" || character === "}" || character === ")") this.close(character);
    else if (character === "[") this.enter("[", false);
    else {
      const value = takePlainNumber(scanner);
      if (Number.isNaN(value)) return this.spelledNumber();
      if (this.depth === 1 && this.nested) this.single(value);
      else cells.plain(value);
      return true;
    }
    scanner.at++;
    return true;
  }

  private spelledNumber(): boolean {
    const number = takeNumber(this.scanner, false);
    if (!number) return false;
    if (this.depth === 1 && this.nested) this.single(number.parts === "real" ? number.re : Number.NaN);
    else this.cells.spelled(number);
    return true;
  }

  private rareStep(): boolean {
    const { scanner } = this;
    const call = scanner.take(CALL);
    const opener = (call ?? scanner.take(GROUP))?.[0].trimEnd().at(-1);
    if (call?.[1] === "Chebyshev") this.basis = "chebyshev";
    if (call?.[1] === "Polynomial") this.basis = "monomial";
    if (opener) this.enter(opener, call !== null);
    else if (this.open.at(-1)?.isCall && scanner.take(KEYWORD)) this.cells.afterGroup();
    else if (!this.nested && scanner.take(/\.\.\. *(?=\n|%)/y)) {
      this.continuations = this.continuations ? "several" : { before: this.cells.rows.total, line: scanner.line };
      this.linesArePairs = false;
    } else return scanner.take(/\\\n/y) !== null;
    return true;
  }

  private enter(opener: string, isCall: boolean): void {
    const { rows } = this.cells;
    this.open.push({ closer: CLOSERS[opener], isCall });
    if (!isCall) this.depth++;
    if (this.depth > 2 || this.open.length > MAX_NESTING) {
      throw this.scanner.error("the brackets nest too deeply. Give a list, or a list of lists.");
    }
    if (this.depth === 2 && !this.nested) {
      if (rows.count > 0 || rows.isComplex) throw this.scanner.error("a list starts in the middle of a row.");
      rows.pairUp();
      this.nested = true;
    }
    this.cells.startRow();
  }

  /** A real number among [re, im] pairs. */
  private single(value: number): void {
    if (!Number.isFinite(value))
      throw this.scanner.error("among [re, im] pairs, a lone number must be real and finite.");
    this.cells.rows.pushPair(value);
    this.cells.afterGroup();
  }

  private close(character: string): void {
    const bracket = this.open.pop();
    if (bracket?.closer !== character) throw this.scanner.error(`found ${character} where ${bracket?.closer} is due.`);
    if (!bracket.isCall) {
      if (this.depth === 2 && this.cells.rows.pending === 0) throw this.scanner.error("an inner list is empty.");
      this.depth--;
    }
    this.endLine();
    this.cells.rows.endRow();
    this.cells.afterGroup();
  }

  private endRow(): void {
    this.cells.rows.endRow();
    this.cells.startRow();
  }

  private endLine(): void {
    const { total } = this.cells.rows;
    if (total !== this.lineStart && total !== this.lineStart + 2) this.linesArePairs = false;
    this.lineStart = total;
    this.cells.lineBreak();
  }

  async toTable(): Promise<Table> {
    const { cells, continuations } = this;
    const { rows } = cells;
    cells.finish();
    const spacesOnly = !cells.usedCommas && !this.nested && rows.count === 1;
    // NumPy keeps as many numbers after the dots as before them, three by default; MATLAB's dots only join lines.
    if (spacesOnly && typeof continuations === "object") {
      const { before, line } = continuations;
      if (before >= 3 && rows.total === 2 * before) throw cells.shortened(line);
    }
    // NumPy wraps a real list later than after two numbers, so these lines are rows.
    const isMatrix = spacesOnly && this.linesArePairs && rows.total > 2 && !rows.isComplex;
    if (isMatrix) rows.width = 2;
    const isList = !this.nested && this.lists === 1 && (rows.count <= 1 || rows.width === 1);
    const table = await rows.toTable(isMatrix ? "lines" : isList ? "list" : "array");
    table.basis = this.basis;
    return table;
  }
}
