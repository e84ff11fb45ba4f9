// A user's file, held whole, so that a tool can look at it as text or as numbers.
import { Control } from "../../control.js";
import { InputError } from "../../errors.js";
import { ByteStream, type Source } from "../../io/bytes.js";
import { type ReadOptions, type Request, readDocument } from "../../io/document.js";
import { HEAD_BYTES, kindOf } from "../../io/kinds.js";
import { Table } from "../../io/table.js";
import { Scanner } from "../../io/text/scanner.js";
import type { FileSignal, InputFile } from "../tool.js";
import { signalOf } from "./signal.js";

export const MOST_FILE_BYTES = 2 ** 30;
/** Strings cannot be much longer. */
const MOST_TEXT_BYTES = 2 ** 29 - 2 ** 10;

export interface FileOptions extends ReadOptions {
  name: string;
}

/** What the numbers are for. */
export interface Purpose {
  readonly most: number;
  readonly gaps?: boolean;
}

export class HeldFile implements InputFile {
  readonly name: string;
  private decoded: Promise<string> | undefined;

  private constructor(
    private readonly bytes: Uint8Array,
    private readonly options: FileOptions,
    private readonly purpose: Purpose,
  ) {
    this.name = options.name;
  }

  static async of(source: Source, options: FileOptions, purpose: Purpose): Promise<HeldFile> {
    const control = new Control(options);
    control.begin("reading");
    const stream = new ByteStream(source, control);
    try {
      const bytes = await stream.takeAll(MOST_FILE_BYTES, "");
      if (bytes.length === 0) throw new InputError("The file is empty.");
      return new HeldFile(bytes, options, purpose);
    } finally {
      await stream.close();
    }
  }

  get key(): string | undefined {
    return this.options.key;
  }

  warn(message: string): void {
    this.options.onWarning?.(message);
  }

  private get request(): Request {
    const { most, gaps = false } = this.purpose;
    return { ...this.options, wanted: "signal", limit: { degree: most - 1, numbers: 6 * most, array: { gaps } } };
  }

  async text(): Promise<string | undefined> {
    const { bytes } = this;
    if (kindOf(bytes.subarray(0, HEAD_BYTES)) !== "text" || bytes.length > MOST_TEXT_BYTES) return undefined;
    this.decoded ??= new Scanner(new ByteStream(bytes, new Control(this.options)), this.request.limit).rest();
    return this.decoded;
  }

  /** What the file holds, if it is strict JSON. */
  async json(): Promise<unknown> {
    if (!/^[^\w]{0,400}?[[{]/.test(String.fromCharCode(...this.bytes.subarray(0, 404)))) return undefined;
    const text = await this.text();
    try {
      return JSON.parse(text ?? "");
    } catch {
      // The readers of lists take much that JSON does not, and say where the rest is at fault.
      return undefined;
    }
  }

  async table(): Promise<Table> {
    const { request } = this;
    let found = await readDocument(this.bytes, request);
    if (!(found instanceof Table)) {
      found = await (await import("../../io/containers/index.js")).readFields(found, request);
    }
    return found as Table;
  }

  async signal(): Promise<FileSignal> {
    return signalOf(await this.table(), (message) => this.warn(message));
  }
}
