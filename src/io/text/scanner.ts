// Decodes bytes, and offers the text through a moving window: a file may be longer than the longest string.
import type { Control } from "../../control.js";
import { InputError } from "../../errors.js";
import type { ByteStream } from "../bytes.js";
import type { SizeLimit } from "../limits.js";

/** After `fill`, the window holds at least this much beyond the cursor, or else all that is left. */
const LOOKAHEAD = 1 << 16;

type Decode = (bytes: Uint8Array, more: boolean) => string;

/** By the byte-order mark, or by where the zero bytes of ASCII characters fall. Other code pages differ only in words. */
function decoderFor(head: Uint8Array): Decode {
  const [a, b, c, d] = head;
  const littleMark = a === 0xff && b === 0xfe;
  if (c === 0 && d === 0 && (littleMark || (a !== 0 && b === 0))) return utf32(true);
  if (a === 0 && b === 0 && (c === 0xfe || (c === 0 && d !== 0))) return utf32(false);
  const bigMark = a === 0xfe && b === 0xff;
  const decoder = new TextDecoder(littleMark || b === 0 ? "utf-16le" : bigMark || a === 0 ? "utf-16be" : "utf-8");
  // Streaming is several times slower, and UTF-8 needs it only for a chunk that may end inside a character.
  const isWhole = (bytes: Uint8Array): boolean => decoder.encoding === "utf-8" && bytes[bytes.length - 1] < 0x80;
  return (bytes, more) => decoder.decode(bytes, { stream: more && !isWhole(bytes) });
}

function utf32(little: boolean): Decode {
  return (bytes) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let text = "";
    for (let at = 0; at < bytes.length; at += 4) {
      const code = at + 4 <= bytes.length ? view.getUint32(at, little) : Number.POSITIVE_INFINITY;
      text += String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
    }
    return text;
  };
}

/** Turns what editors and web pages put for ASCII characters back into them. */
function normalise(text: string): string {
  if (!/[^\t\n -~]/.test(text)) return text;
  return text
    .replace(/\r+\n|[\r\f\v\u0085\u2028\u2029]/g, "\n")
    .replace(/[\u2010-\u2013\u2212\ufe63]/g, "-")
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, " ")
    .replace(/[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g, "")
    .replace(/[\u2018\u2019]/g, "'")
    .replace(/[\u201c\u201d]/g, '"')
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0));
}

/** Users' text, made short and harmless enough for a message. */
export function quote(text: string): string {
  const printable = text.slice(0, 40).replace(/[^ -~\u00a0-\uffff]/g, " ");
  return `"${printable}${text.length > 40 ? "..." : ""}"`;
}

function countLines(text: string, end: number): number {
  let lines = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < end; at = text.indexOf("\n", at + 1)) lines++;
  return lines;
}

export class Scanner {
  text = "";
  /** The cursor, as an index into `text`. */
  at = 0;
  /** `fill` is due once the cursor gets here. */
  refillAt = 0;
  private linesPassed = 0;
  private ended = false;
  private afterReturn = false;
  private decode: Decode | undefined;

  constructor(
    private readonly stream: ByteStream,
    readonly limit: SizeLimit,
  ) {}

  get control(): Control {
    return this.stream.control;
  }

  /** Moves the window on if that is due, and says whether any text is left. */
  async fill(): Promise<boolean> {
    this.decode ??= decoderFor(await this.stream.peek(4));
    while (!this.ended && this.at >= this.refillAt) {
      const bytes = await this.stream.take();
      this.ended = (await this.stream.peek(1)).length === 0;
      let more = this.decode(bytes, !this.ended);
      if (more.includes("\0"))
        throw new InputError(
          "The file is binary, and in no format that is read. Use .npy, .npz, .mat (-v6 or later), HDF5, .xlsx, JSON, CSV or text.",
        );
      if (this.afterReturn && more.startsWith("\n")) more = more.slice(1);
      this.afterReturn = more.endsWith("\r");
      this.linesPassed += countLines(this.text, this.at);
      // Joining makes one flat string, which is quicker to index than the rope that + makes.
      this.text = [this.text.slice(this.at), normalise(more)].join("");
      this.at = 0;
      this.refillAt = this.text.length - (this.ended ? 0 : LOOKAHEAD);
    }
    return this.at < this.text.length;
  }

  /** All the text from the cursor on. */
  async rest(): Promise<string> {
    const pieces: string[] = [];
    for (; await this.fill(); this.at = this.text.length) pieces.push(this.text.slice(this.at));
    return pieces.join("");
  }

  /** What a sticky pattern matches at the cursor. */
  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text);
  }

  /** Like `peek`, and moves past the match. */
  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.peek(pattern);
    if (match) this.at += match[0].length;
    return match;
  }

  /** Moves past the comment that starts at the cursor, if one does, but not past the end of its line. */
  async skipComment(): Promise<boolean> {
    const opener = this.take(COMMENT)?.[0];
    if (!opener) return false;
    const closer = opener === "(*" ? "*)" : opener === "/*" ? "*/" : "\n";
    while (await this.fill()) {
      const end = this.text.indexOf(closer, this.at);
      if (end >= 0) {
        this.at = closer === "\n" ? end : end + closer.length;
        return true;
      }
      this.at = this.refillAt;
    }
    if (closer !== "\n") throw this.error(`a comment opened by ${opener} is never closed.`);
    return true;
  }

  /** Moves past white space and comments, and says whether any text is left. */
  async skipBlank(): Promise<boolean> {
    while (await this.fill()) {
      if (!this.take(/\s+/y) && !(await this.skipComment())) return true;
    }
    return false;
  }

  /** The line of the cursor, from 1. It is counted on demand, so ask rarely. */
  get line(): number {
    return this.linesPassed + countLines(this.text, this.at) + 1;
  }

  /** An error at the cursor; the last line break of a file starts no further line. */
  error(cause: string, line?: number): InputError {
    const pastEnd = this.at >= this.text.length && this.text.endsWith("\n");
    return new InputError(`Line ${line ?? this.line - Number(pastEnd)}: ${cause}`);
  }
}

/** A spreadsheet's #N/A or ##### stands for a lost value, and a lone % after a number for a percentage. */
const COMMENT = /#(?!N\/A|N\/?V|[A-Z/0]+[!?]|#{2,19}[,;\t])|%(?<!\d *%(?= *(?:[,;\t\n]|$)))|\/\/|\/\*|\(\*/y;
