// Reads S11 from the text of a Touchstone file, of version 1 or 2, with any number of ports.
import type { Control } from "../../../control.js";
import { InputError } from "../../../errors.js";
import { quote } from "../../../parameters/wording.js";
import { MOST_FREQUENCIES, type Sweep } from "./sweep.js";
import { faultAt, Header, MOST_PORTS, numberOf, wordsOf } from "./touchstone-header.js";

export interface Touchstone extends Sweep {
  /** Of port 1, in ohms. */
  readonly reference: number;
  readonly isReferenceStated: boolean;
  readonly hasOptions: boolean;
}

const LONGEST_LINE = 2 ** 19;
/** So many numbers, or all, are seen before the ports are counted. */
const SURVEYED = 4 * (1 + 2 * MOST_PORTS ** 2);
const NOISE_COLUMNS = 5;

interface Line {
  readonly number: number;
  readonly values: number[];
}

const rowLength = (ports: number, isTriangle = false): number => 1 + ports * (isTriangle ? ports + 1 : 2 * ports);

/**
 * Version 1 states its ports only in the file's name. Rows may wrap, but each starts a line: so this is the count for
 * which the most of the first rows do.
 */
function countPorts(lines: readonly Line[]): number {
  const ends = new Set<number>();
  let total = 0;
  for (const { values } of lines) {
    total += values.length;
    ends.add(total);
  }
  let [best, most] = [0, 0];
  for (let ports = 1; ports <= MOST_PORTS; ports++) {
    let rows = 0;
    while (rows < 4 && ends.has((rows + 1) * rowLength(ports))) rows++;
    // In a short file, a tie goes to the count whose rows use up all the numbers.
    const score = rows + (rows < 4 && rows * rowLength(ports) === total ? 0.5 : 0);
    if (score > most) [best, most] = [ports, score];
  }
  const [{ number, values }] = lines;
  if (best > 0) return best;
  throw faultAt(number, `there are ${values.length} numbers. A row has 3 for one port, 9 for two, and 1 + 2n^2 for n.`);
}

/** Keeps the first three numbers of each row: the frequency, and the two that give the entry (1, 1). */
class Rows {
  readonly kept: [number[], number[], number[]] = [[], [], []];
  ports: number | undefined;
  hasData = false;
  private surveyed: Line[] = [];
  private seen = 0;
  /** Numbers so far in the open row, and the line where that began. */
  private filled = 0;
  private firstLine = 0;
  private isInNoise = false;

  constructor(private readonly header: Header) {}

  add(line: Line): void {
    this.hasData = true;
    this.ports ??= this.header.ports;
    if (this.ports) {
      this.take(line, this.ports);
      return;
    }
    this.surveyed.push(line);
    this.seen += line.values.length;
    if (this.seen >= SURVEYED) this.endSurvey();
  }

  finish(): void {
    if (!this.ports) this.endSurvey();
    if (this.filled > 0)
      throw faultAt(this.firstLine, `the data end after ${this.filled} numbers of this row. Is the file cut off?`);
  }

  private endSurvey(): void {
    this.ports = countPorts(this.surveyed);
    for (const line of this.surveyed.splice(0)) this.take(line, this.ports);
  }

  private take({ number, values }: Line, ports: number): void {
    const [frequencies] = this.kept;
    const length = rowLength(ports, this.header.isTriangle);
    if (this.filled === 0) {
      this.firstLine = number;
      const last = frequencies.at(-1) ?? -Infinity;
      // In version 1, only a fall in frequency marks the noise parameters of a two-port.
      this.isInNoise ||= ports === 2 && !this.header.isVersion2 && values.length === NOISE_COLUMNS && values[0] <= last;
      if (this.isInNoise) {
        if (values.length === NOISE_COLUMNS) return;
        throw faultAt(
          number,
          `there are ${values.length} numbers, among noise parameters, whose rows have ${NOISE_COLUMNS}.`,
        );
      }
      if (values[0] < 0) throw faultAt(number, `the frequency ${values[0]} is negative.`);
      if (values[0] < last) throw faultAt(number, `the frequency falls from ${last} to ${values[0]}, and must rise.`);
      if (frequencies.length === MOST_FREQUENCIES)
        throw faultAt(number, `there are over ${MOST_FREQUENCIES} frequencies, which is the limit.`);
    }
    if (this.filled + values.length > length) {
      const count = this.filled || values.length;
      throw faultAt(this.firstLine, `the row has ${count} numbers, and one of a ${ports}-port has ${length}.`);
    }
    for (let k = 0; k < values.length && this.filled + k < 3; k++) this.kept[this.filled + k].push(values[k]);
    this.filled = (this.filled + values.length) % length;
  }
}

/** Commas are decimal marks, unless the line has a point or a comma that cannot be one. Then they part numbers. */
function valuesOf(text: string, line: number, marks: Set<string>, isInDecibels: boolean): number[] {
  const hasPoint = text.includes(".");
  const isParted = text.includes(",") && (hasPoint ? !/\d[\s;]+[-+.\d]/.test(text) : /,\s|,[-+]|,[^\s;]*,/.test(text));
  if (hasPoint) marks.add(".");
  if (!isParted && text.includes(",")) marks.add(",");
  if (marks.size > 1)
    throw faultAt(line, "decimal points and commas are mixed. Use points, with spaces between the numbers.");
  if (isParted && /^,|,\s*,\s*[^\s,]/.test(text)) throw faultAt(line, "a number is missing between the commas.");
  return wordsOf(isParted ? text.replaceAll(",", " ") : text).map((word, k) => {
    // An exact zero has no finite level.
    const value = isInDecibels && k > 0 && /^-inf(?:inity)?$/i.test(word) ? -Infinity : numberOf(word);
    if (!Number.isNaN(value)) return value;
    throw faultAt(line, `${quote(word)} is not a finite number. A comment starts with "!".`);
  });
}

function reflectionOf(header: Header, ports: number, first: number[], second: number[]): Sweep["s11"] {
  const { parameter, format } = header.options;
  if (parameter !== "s" && (ports > 1 || !"zy".includes(parameter))) {
    const what = `${parameter.toUpperCase()} parameters of a ${ports}-port`;
    throw faultAt(header.optionLine, `${what} are not read. Save S parameters; Z and Y serve for one port only.`);
  }
  // Version 1 holds Z and Y in units of the reference, and version 2 in ohms and siemens.
  const unit = header.isVersion2 && parameter !== "s" ? (header.reference ?? 50) ** (parameter === "z" ? -1 : 1) : 1;
  const [re, im] = [Float64Array.from(first), Float64Array.from(second)];
  for (let k = 0; k < re.length; k++) {
    const modulus = format === "db" ? 10 ** (re[k] / 20) : re[k];
    const angle = (im[k] * Math.PI) / 180;
    const x = unit * (format === "ri" ? re[k] : modulus * Math.cos(angle));
    const y = unit * (format === "ri" ? im[k] : modulus * Math.sin(angle));
    // S = (z - 1) / (z + 1) = -(y - 1) / (y + 1).
    const factor = (parameter === "z" ? 1 : -1) / ((x + 1) ** 2 + y * y);
    re[k] = parameter === "s" ? x : factor * (x * x + y * y - 1);
    im[k] = parameter === "s" ? y : factor * 2 * y;
    if (!Number.isFinite(re[k] + im[k]))
      throw new InputError(`Row ${k + 1} of the Touchstone file gives no finite S11.`, "touchstone");
  }
  return { re, im };
}

/** HFSS can leave S referred to each port's own impedance, and says so only in comments. */
function checkPortImpedance(comment: string, line: number, reference: number): void {
  const stated = numberOf(/^!\s*port impedance\s*([-+.\de]+)/i.exec(comment)?.[1] ?? "");
  if (!(Math.abs(stated - reference) > 0.001 * reference)) return;
  throw faultAt(
    line,
    `the port's impedance is ${stated} ohms, not ${reference}. Export renormalised data, or give source.`,
  );
}

/** With `source`, the caller has settled what the data refer to. */
export async function readTouchstone(text: string, control: Control, source?: number): Promise<Touchstone> {
  const header = new Header();
  const rows = new Rows(header);
  const marks = new Set<string>();
  const lines = /([^\r\n]*)(?:\r\n|\r|\n|$)/y;
  for (let number = 1, checked = 0; lines.lastIndex < text.length && header.section !== "rest"; number++) {
    const whole = (lines.exec(text) as RegExpExecArray)[1];
    if (lines.lastIndex > checked + 2 ** 16) {
      checked = lines.lastIndex;
      await control.checkpoint(checked / text.length);
    }
    if (whole.length > LONGEST_LINE)
      throw faultAt(number, `it has over ${LONGEST_LINE} characters, which is the limit.`);
    const bang = whole.indexOf("!");
    if (bang >= 0 && rows.hasData && !source) checkPortImpedance(whole.slice(bang), number, header.reference ?? 50);
    const content = (bang < 0 ? whole : whole.slice(0, bang)).replaceAll("\u2212", "-").trim();
    // The second is the mark with which DOS ended a file.
    if (content === "" || content === "\x1a") continue;
    if (content[0] === "[") header.takeKeyword(content, number, rows.hasData);
    else if (header.section === "information") continue;
    else if (content[0] === "#") header.takeOptions(content.slice(1), number, rows.hasData);
    else if (header.section === "reference") header.takeReferences(content, number);
    else {
      const values = valuesOf(content, number, marks, header.options.format === "db");
      if (values.length > 0) rows.add({ number, values });
    }
  }
  if (!rows.hasData)
    throw new InputError("touchstone has no rows of data. It is the text of a file, not its name.", "touchstone");
  rows.finish();

  const [written, first, second] = rows.kept;
  const { frequencies: stated, options, reference } = header;
  if (stated && stated.count !== written.length) {
    throw faultAt(stated.line, `it announces ${stated.count} frequencies, and the data have ${written.length}.`);
  }
  const frequencies = Float64Array.from(written).map((frequency) => frequency * options.unit);
  if (frequencies.includes(Infinity))
    throw new InputError("The Touchstone file's last frequency is too large.", "touchstone");
  const s11 = reflectionOf(header, rows.ports as number, first, second);
  return {
    frequencies,
    s11,
    reference: reference ?? 50,
    isReferenceStated: reference !== undefined,
    hasOptions: header.optionLine > 0,
  };
}

/** Whether a file is meant as Touchstone: by its name, a comment, an option line or a keyword before anything else. */
export function isTouchstone(name: string, text: string): boolean {
  if (/\.(?:[szy]\d+p|snp|ts)$/i.test(name)) return true;
  const start = text.slice(0, 1000).trimStart();
  const word = /(?:[kmgt]?hz|[szygh]|ri|ma|db|r[\d.,]*)/.source;
  return new RegExp(String.raw`^(?:!|\[version\]|#[ \t]*${word}(?:[ \t]+(?:${word}|[\d.,]+))+[ \t]*[!\n])`, "i").test(
    start,
  );
}
