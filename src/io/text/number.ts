// One real or complex number, as Python, NumPy, MATLAB, Julia, Mathematica, Fortran or a spreadsheet spells it.
import { MAX_NUMBER_LENGTH } from "../limits.js";
import type { Scanner } from "./scanner.js";

export interface Spelling {
  re: number;
  im: number;
  /** Which parts were written. `spaced` is NumPy's `0.5 +0.2j`, which elsewhere would be two numbers. */
  parts: "real" | "imaginary" | "both" | "spaced";
  text: string;
}

const MAGNITUDE = /(?:\d+(?:\.\d*|,\d+)?|\.\d+)(?:`{1,2}[\d.]*)?(?:(?:[eEdDf]|\*\^| ?[×*] ?10\^)[+-]?\d+)?/;

function grammar(magnitude: string): RegExp {
  const pi = String.raw`(?:(?:np|numpy|math)\.pi|[pP]i|π)`;
  const unit = "(?:im|[ijJI])";
  const real = String.raw`(?:${magnitude}(?:(?: ?\* ?)?${pi})?|${pi})(?:(?: ?/ ?|//)${magnitude})?`;
  // 1/3j is left out: Python reads it as 1/(3j), and people as j/3.
  const imaginary = [
    String.raw`(?:${magnitude}(?:(?: ?\* ?)?${unit}| I)|I)(?:/${magnitude})?`,
    String.raw`\(${magnitude}[ *]I\)/${magnitude}`,
    String.raw`${magnitude}//?${magnitude} ?\* ?${unit}`,
  ].join("|");
  const second = String.raw`(\+-|[+-]| *[+-] +| +[+-](?=${magnitude}[jJ]))(${imaginary})`;
  return new RegExp(String.raw`([+-]?)(?:(${imaginary})|(${real})(?:${second})?)(?=[\s,;\])}#]|$)`);
}

let grammars: { point: RegExp; comma: RegExp } | undefined;

/** The value of a term without its sign or its imaginary unit. */
function termValue(term: string): number {
  const [numerator, denominator = 1] = term.split(/\/+/).map((part) => {
    const magnitude = MAGNITUDE.exec(part)?.[0] ?? "1";
    const plain = magnitude.replace(/`+[\d.]*/, "").replace(/[dDf]|\*\^| ?[×*] ?10\^/, "e");
    return Number(plain.replace(",", ".")) * (/[pP]i|π/.test(part) ? Math.PI : 1);
  });
  return numerator / denominator;
}

/** The number that `text` starts with, if a separator or the end follows it. */
function spell(text: string, decimalComma: boolean): Spelling | undefined {
  grammars ??= {
    point: new RegExp(`^${grammar(MAGNITUDE.source.replace(String.raw`|,\d+`, "")).source}`),
    comma: new RegExp(`^${grammar(MAGNITUDE.source).source}`),
  };
  const match = grammars[decimalComma ? "comma" : "point"].exec(text.slice(0, MAX_NUMBER_LENGTH + 1));
  if (!match || match[0].length > MAX_NUMBER_LENGTH) return undefined;
  const [whole, sign, alone, real, join, imaginary] = match;
  const signed = (signs: string, term: string): number => (signs.includes("-") ? -termValue(term) : termValue(term));
  if (alone) return { re: 0, im: signed(sign, alone), parts: "imaginary", text: whole };
  if (!imaginary) return { re: signed(sign, real), im: 0, parts: "real", text: whole };
  const parts = /^ +[+-]$/.test(join) ? "spaced" : "both";
  return { re: signed(sign, real), im: signed(join, imaginary), parts, text: whole };
}

/** The number that is the whole of `text`. */
export function spellWhole(text: string, decimalComma: boolean): Spelling | undefined {
  const trimmed = text.trim();
  const number = spell(trimmed, decimalComma);
  if (number?.text !== trimmed) return undefined;
  return number.parts === "spaced" ? { ...number, parts: "both" } : number;
}

const QUOTED = /"([^"\n]{0,1000})"|'([^'\n]{0,1000})'/y;
const SCALAR_CALL = /(?:(?:np\.|numpy\.)?(?:float|complex|u?int)\d+|mpf|Decimal)\('?([^()'\n]{1,1000})'?\)/y;
const PARENTHESISED = /\(([^(),\n]{1,1000}[jJ])\)/y;
const COMPLEX_OBJECT = /\{\s*"[^{}[\]]{1,1000}\}/y;

/** Reads the number at the cursor, in any spelling or wrapping, or else leaves the cursor where it is. */
export function takeNumber(scanner: Scanner, decimalComma: boolean): Spelling | undefined {
  const quoted = scanner.peek(QUOTED);
  const wrapped = quoted ?? scanner.peek(SCALAR_CALL) ?? scanner.peek(PARENTHESISED);
  const object = scanner.peek(COMPLEX_OBJECT);
  const number = wrapped
    ? spellWhole(wrapped[1] ?? wrapped[2], quoted !== null)
    : object
      ? complexObject(object[0])
      : spell(scanner.text.slice(scanner.at, scanner.at + MAX_NUMBER_LENGTH + 1), decimalComma);
  if (number) scanner.at += ((wrapped ?? object)?.[0] ?? number.text).length;
  return number;
}

/** The number that fills a cell, bare or as Python prints it. */
export function spellCell(text: string): Spelling | undefined {
  const unwrap = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = 0;
    const match = pattern.exec(text);
    return match?.[0] === text ? match[1] : undefined;
  };
  return spellWhole(unwrap(SCALAR_CALL) ?? unwrap(PARENTHESISED) ?? text, true);
}

/** `{"re": 0.1, "im": 0.2}`, as nlft-qsp and others put a complex number in JSON. */
function complexObject(text: string): Spelling | undefined {
  try {
    const fields = JSON.parse(text);
    const [re, im] = [fields.re ?? fields.real, fields.im ?? fields.imag];
    return typeof re === "number" && typeof im === "number" ? { re, im, parts: "both", text: "" } : undefined;
  } catch {
    return undefined;
  }
}

/** Integers and powers of ten of this many digits are exact, so that one division rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, k) => Number(`1e${k}`));

enum Code {
  Tab = 9,
  Newline = 10,
  Space = 32,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Point = 46,
  Zero = 48,
  Nine = 57,
  Semicolon = 59,
  UpperE = 69,
  CloseBracket = 93,
  LowerE = 101,
}

const endsNumber = (code: number): boolean =>
  code === Code.Comma ||
  code === Code.Newline ||
  code === Code.CloseBracket ||
  code === Code.Tab ||
  code === Code.Semicolon;
const isDigit = (code: number): boolean => code >= Code.Zero && code <= Code.Nine;
/** After a space: another plain number, so not the imaginary part or a factor of this one. */
const PLAIN_FOLLOWS = / +-?\d[\d.eE+-]*[ \n\]]/y;

/**
 * The quick path for the numbers of large files: a plain decimal with a separator after it.
 * Returns NaN, leaving the cursor, for anything else.
 */
export function takePlainNumber(scanner: Scanner): number {
  const { text, at: start } = scanner;
  const last = Math.min(text.length - 1, start + MAX_NUMBER_LENGTH);
  const negative = text.charCodeAt(start) === Code.Minus;
  let at = negative ? start + 1 : start;
  let integer = 0;
  let digits = 0;
  let point = -1;
  let code = 0;
  for (; at <= last; at++) {
    code = text.charCodeAt(at);
    if (isDigit(code)) {
      if (++digits <= EXACT_DIGITS) integer = 10 * integer + (code - Code.Zero);
    } else if (code === Code.Point && point < 0) point = digits;
    else break;
  }
  const hasExponent = code === Code.LowerE || code === Code.UpperE;
  if (hasExponent) {
    do code = text.charCodeAt(++at);
    while (at <= last && (isDigit(code) || code === Code.Minus || code === Code.Plus));
  }
  if (digits === 0 || at > last) return Number.NaN;
  if (code === Code.Space) {
    PLAIN_FOLLOWS.lastIndex = at;
    if (!PLAIN_FOLLOWS.test(text)) return Number.NaN;
  } else if (!endsNumber(code)) return Number.NaN;

  const value =
    hasExponent || digits > EXACT_DIGITS
      ? Number(text.slice(start, at))
      : (negative ? -integer : integer) / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
  if (!Number.isFinite(value)) return Number.NaN;
  scanner.at = at;
  return value;
}
