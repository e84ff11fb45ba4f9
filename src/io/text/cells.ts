// The rules for numbers and the separators between them, in brackets or not, and the messages when they are broken.
import type { InputError } from "../../errors.js";
import type { Spelling } from "./number.js";
import { Rows } from "./rows.js";
import { quote, type Scanner } from "./scanner.js";

/** What stands between the last number and the cursor. */
enum Gap {
  RowStart,
  Nothing,
  Space,
  LineBreak,
  Separator,
}

export class Cells {
  readonly rows: Rows;
  private gap = Gap.RowStart;
  /** The one separator in use; a space where there is no other. */
  private used = "";
  private lastSeparator = "";
  private hasEmptyCell = false;
  private decimalMark = "";
  private firstSpaced: { text: string; line: number } | undefined;
  private twoPartNumbers = 0;

  constructor(private readonly scanner: Scanner) {
    this.rows = new Rows(scanner);
  }

  get usedCommas(): boolean {
    return this.used === ",";
  }

  get endsInSeparator(): boolean {
    return this.gap === Gap.Separator;
  }

  get endsInEmptyCells(): boolean {
    return this.hasEmptyCell;
  }

  startRow(): void {
    if (this.hasEmptyCell) throw this.emptyCell();
    this.gap = Gap.RowStart;
  }

  /** Empty cells at the end of a line are a spreadsheet's padding. */
  dropPadding(): void {
    this.hasEmptyCell = false;
  }

  afterGroup(): void {
    this.startRow();
    this.gap = Gap.LineBreak;
  }

  space(): void {
    if (this.gap === Gap.Nothing) this.gap = Gap.Space;
  }

  lineBreak(): void {
    if (this.gap === Gap.Nothing || this.gap === Gap.Space) this.gap = Gap.LineBreak;
  }

  separator(character: string): void {
    if (this.gap === Gap.Separator || this.gap === Gap.RowStart) this.hasEmptyCell = true;
    this.gap = Gap.Separator;
    this.lastSeparator = character;
  }

  plain(value: number): void {
    this.beforeNumber();
    this.rows.push(value);
  }

  spelled({ re, im, parts, text }: Spelling): void {
    const { scanner } = this;
    if (!Number.isFinite(re) || !Number.isFinite(im)) throw scanner.error(`${quote(text)} is not finite.`);
    const mark = /[.,]/.exec(text)?.[0] ?? this.decimalMark;
    if (this.decimalMark && mark !== this.decimalMark) {
      throw scanner.error(
        `both points and commas are used inside numbers, as in ${quote(text)}. Keep to decimal points.`,
      );
    }
    this.decimalMark = mark;
    if (parts === "spaced") this.firstSpaced ??= { text, line: scanner.line };
    if (parts === "spaced" || parts === "both") this.twoPartNumbers++;
    this.beforeNumber();
    if (parts === "real") this.rows.push(re);
    else this.rows.pushComplex(re, im);
  }

  private beforeNumber(): void {
    const { gap } = this;
    if (this.hasEmptyCell) throw this.emptyCell();
    if (gap === Gap.Nothing) throw this.scanner.error("two numbers have nothing between them.");
    this.gap = Gap.Nothing;
    if (gap !== Gap.Space && gap !== Gap.Separator) return;
    const separator = gap === Gap.Space ? " " : this.lastSeparator;
    if (separator === this.used) return;
    if (this.used) {
      const names: Record<string, string> = { " ": "spaces", ",": "commas", ";": "semicolons", "\t": "tabs" };
      throw this.scanner.error(
        `numbers are separated both by ${names[this.used]} and by ${names[separator]}, so a separator may be part of ` +
          "a number. Use one separator, with decimal points and no thousands marks.",
      );
    }
    this.used = separator;
  }

  /** NumPy writes both parts of every number; among others, `0.5 -0.2j` may as well be two numbers. */
  finish(): void {
    if (!this.firstSpaced || this.usedCommas || this.twoPartNumbers === this.rows.total) return;
    const { text, line } = this.firstSpaced;
    throw this.scanner.error(`${quote(text)} could be one number or two. Put commas between the numbers.`, line);
  }

  private emptyCell(): InputError {
    return this.scanner.error("a value is missing between separators. Write 0 if it is zero.");
  }

  shortened(line?: number): InputError {
    return this.scanner.error(
      'the list is shortened with "...", so numbers are missing. Save all of it, as with numpy.save or tolist().',
      line,
    );
  }

  /** The error for whatever is at the cursor. */
  unreadable(): InputError {
    const { scanner } = this;
    const word = scanner.peek(/[^\s,;\]}]{1,41}|./sy)?.[0] ?? "";
    if (word === '""') return scanner.error("a cell is empty. Write 0 if it is zero, or else remove it.");
    if (/^(\.\.|[…⋮⋯]|<<\d+>>)/.test(word)) return this.shortened();
    if (/^["']?[+-]?(np\.|np\.float64\()?(nan|inf|infinity|∞)\)?["']?$/i.test(word)) {
      return scanner.error(`${quote(word)} is not finite. Every number must be: no NaN and no infinity.`);
    }
    if (word === "*" || /^Columns?$/.test(word)) {
      return scanner.error("this is MATLAB's rounded display of an array. Paste the output of mat2str(c, 17) instead.");
    }
    if (word.includes("\ufffd"))
      return scanner.error(`${quote(word)} has a character that is not UTF-8. Save as UTF-8.`);
    return scanner.error(`${quote(word)} is not a number. If it starts a remark, put # before it.`);
  }
}
