// The option line and the keywords of a Touchstone file.
import { InputError } from "../../../errors.js";
import { quote } from "../../../parameters/wording.js";

export const MOST_PORTS = 64;

export const faultAt = (line: number, message: string): InputError =>
  new InputError(`Line ${line} of the Touchstone file: ${message}`, "touchstone");

const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[ed][+-]?\d+)?$/i;

/** NaN unless it is a finite decimal, with a point or a comma. */
export function numberOf(word: string): number {
  if (!NUMBER.test(word)) return Number.NaN;
  const plain = Number(word);
  const value = Number.isNaN(plain) ? Number(word.replace(",", ".").replace(/d/i, "e")) : plain;
  return Number.isFinite(value) ? value : Number.NaN;
}

export const wordsOf = (text: string): string[] => text.split(/[\s;]+/).filter((word) => word !== "");

const UNITS = new Map(Object.entries({ hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9, thz: 1e12 }));

interface Options {
  unit: number;
  parameter: string;
  format: string;
  reference?: number;
}

function optionsOf(text: string, line: number): Options {
  const found: Partial<Options> = {};
  const set = <Name extends keyof Options>(name: Name, value: Options[Name]): void => {
    if ((found[name] ?? value) !== value) throw faultAt(line, `the option line gives the ${name} twice.`);
    found[name] = value;
  };
  // "R50", "R = 50" and "R 50 ohms" are not standard, but are clear.
  const spaced = wordsOf(text.replaceAll("=", " ")).join(" ");
  const words = wordsOf(spaced.replace(/\br(?=[\d.+-])/i, "r ").replace(/(?<=\d) ?(?:ohms?|Ω)/gi, ""));
  for (let k = 0; k < words.length; k++) {
    const word = words[k].toLowerCase();
    if (UNITS.has(word)) set("unit", UNITS.get(word) as number);
    else if (/^[szygh]$/.test(word)) set("parameter", word);
    else if (/^(?:ri|ma|db)$/.test(word)) set("format", word);
    else if (word === "r") {
      const reference = numberOf(words[++k] ?? "");
      if (!(reference > 0)) throw faultAt(line, "R must be followed by a positive, real resistance.");
      set("reference", reference);
      // Some files list one for each port.
      while (numberOf(words[k + 1] ?? "") > 0) k++;
    } else
      throw faultAt(
        line,
        `${quote(words[k])} is no option. An option line looks like "# GHz S RI R 50", and a comment starts with "!".`,
      );
  }
  return { unit: 1e9, parameter: "s", format: "ma", ...found };
}

/** Keywords that do not bear on S11. Both orders of a two-port's data begin with it. */
const IGNORED = ["two-port data order", "number of noise frequencies"];

export class Header {
  options: Options = optionsOf("", 0);
  /** 0 if there is none. */
  optionLine = 0;
  isVersion2 = false;
  ports?: number;
  frequencies?: { count: number; line: number };
  /** Only one triangle of each matrix is written. */
  isTriangle = false;
  /** Where the next lines belong. */
  section: "data" | "reference" | "information" | "rest" = "data";
  private readonly references: number[] = [];

  /** Of port 1. */
  get reference(): number | undefined {
    return this.references[0] ?? this.options.reference;
  }

  /** The standard ignores a second option line. One that says something else could be the true one, so it is refused. */
  takeOptions(text: string, line: number, hasData: boolean): void {
    const options = optionsOf(text, line);
    if (this.optionLine === 0 && !hasData) [this.options, this.optionLine] = [options, line];
    else if (Object.entries(options).some(([name, value]) => value !== (this.options[name as keyof Options] ?? 50))) {
      throw faultAt(
        line,
        hasData ? "an option line must come before the data." : `it contradicts the option line ${this.optionLine}.`,
      );
    }
  }

  takeReferences(text: string, line: number): void {
    for (const word of wordsOf(text)) {
      const value = numberOf(word);
      if (!(value > 0)) throw faultAt(line, `[Reference] must list positive, real resistances, not ${quote(word)}.`);
      if (this.references.push(value) > (this.ports ?? 0))
        throw faultAt(line, "[Reference] lists more resistances than there are ports.");
    }
    this.section = this.references.length === this.ports ? "data" : "reference";
  }

  takeKeyword(text: string, line: number, hasData: boolean): void {
    const close = text.indexOf("]");
    const [written, value] = [text.slice(0, close + 1), text.slice(close + 1).trim()];
    const keyword = written
      .slice(1, -1)
      .trim()
      .toLowerCase()
      .replace(/[\s_]+/g, " ");
    const refuse = (message: string): never => {
      throw faultAt(line, message);
    };
    const count = (most: number): number =>
      /^\d+$/.test(value) && +value >= 1 && +value <= most
        ? +value
        : refuse(`${written} must be a whole number from 1 to ${most}, not ${quote(value)}.`);

    if (this.section === "information") {
      if (keyword === "end information") this.section = "data";
    } else if (this.section === "reference") refuse("[Reference] lists fewer resistances than there are ports.");
    else if (keyword === "noise data" || keyword === "end") this.section = "rest";
    else if (keyword === "begin information") this.section = "information";
    else if (hasData) refuse(`${quote(written || text)} cannot come in the middle of the data.`);
    else if (keyword === "version") {
      if (!/^[12](?:[.,]\d)?$/.test(value)) refuse(`version ${quote(value)} is not known. Versions 1 and 2 are.`);
      this.isVersion2 = value[0] === "2";
    } else if (keyword === "number of ports") this.ports = count(MOST_PORTS);
    else if (keyword === "number of frequencies") this.frequencies = { count: count(2 ** 31), line };
    else if (keyword === "reference") {
      if (!this.ports) refuse("[Reference] must come after [Number of Ports].");
      this.takeReferences(value, line);
    } else if (keyword === "matrix format") {
      if (!/^(?:full|lower|upper)$/i.test(value))
        refuse(`${written} must be Full, Lower or Upper, not ${quote(value)}.`);
      this.isTriangle = value.toLowerCase() !== "full";
    } else if (keyword === "mixed-mode order")
      refuse("mixed-mode data are not read. Give the entry that you want as s11, with its source.");
    else if (keyword === "network data" ? value !== "" : !IGNORED.includes(keyword)) {
      refuse(`${quote(text)} is not a keyword of Touchstone 2.`);
    }
  }
}
