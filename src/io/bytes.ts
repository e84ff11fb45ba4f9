// Input as a stream of bounded chunks, so that no reader holds a whole file or blocks the event loop for long.
import type { Control } from "../control.js";
import { InputError } from "../errors.js";
import { MAX_FILE_BYTES } from "./limits.js";

/**
 * Pasted text, a file's bytes, or its chunks with their total size where that is known. A chunk's memory may be reused
 * for the next.
 */
export type Source = string | Uint8Array | { chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>; size?: number };

const CHUNK_BYTES = 1 << 18;

export class ByteStream {
  readonly size: number | undefined;
  private readonly chunks: AsyncGenerator<Uint8Array, undefined>;
  private peeked: Uint8Array = new Uint8Array(0);

  constructor(
    source: Source,
    readonly control: Control,
  ) {
    const input = typeof source === "string" ? new TextEncoder().encode(source) : source;
    const { chunks, size } = input instanceof Uint8Array ? { chunks: [input], size: input.length } : input;
    checkSize(size ?? 0);
    this.size = size;
    this.chunks = (async function* (): AsyncGenerator<Uint8Array, undefined> {
      let read = 0;
      for await (const chunk of chunks) {
        checkSize(read + chunk.length);
        if (chunk.length === 0) await control.checkpoint();
        for (let start = 0; start < chunk.length; start += CHUNK_BYTES) {
          await control.checkpoint(size ? (read + start) / size : 0);
          yield chunk.subarray(start, start + CHUNK_BYTES);
        }
        read += chunk.length;
      }
    })();
  }

  /** The next `count` bytes, or as many as remain, without consuming them. */
  async peek(count: number): Promise<Uint8Array> {
    while (this.peeked.length < count) {
      const { value } = await this.chunks.next();
      if (!value) break;
      const joined = new Uint8Array(this.peeked.length + value.length);
      joined.set(this.peeked);
      joined.set(value, this.peeked.length);
      this.peeked = joined;
    }
    return this.peeked.subarray(0, count);
  }

  /** The next `count` bytes, or as many as remain. */
  async take(count: number = CHUNK_BYTES): Promise<Uint8Array> {
    const bytes = await this.peek(count);
    this.peeked = this.peeked.subarray(bytes.length);
    return bytes;
  }

  /** All that remains, if that is at most `most` bytes. `advice` ends the sentence that refuses more. */
  async takeAll(most: number, advice: string): Promise<Uint8Array> {
    const check = (size: number): void => {
      if (size > most) throw new InputError(`The file is larger than the limit of ${most / 2 ** 30} GiB${advice}.`);
    };
    check(this.size ?? 0);
    let bytes = new Uint8Array(this.size ?? 0);
    let length = 0;
    for (let chunk = await this.take(); chunk.length > 0; chunk = await this.take()) {
      check(length + chunk.length);
      if (length + chunk.length > bytes.length) {
        const grown = new Uint8Array(Math.min(2 * (length + chunk.length), most));
        grown.set(bytes.subarray(0, length));
        bytes = grown;
      }
      bytes.set(chunk, length);
      length += chunk.length;
    }
    return bytes.subarray(0, length);
  }

  /** Fills `to` with the next bytes, with no copy on the way. False if too few remain. */
  async fill(to: Uint8Array): Promise<boolean> {
    let filled = Math.min(to.length, this.peeked.length);
    to.set(await this.take(filled));
    while (filled < to.length) {
      const { value } = await this.chunks.next();
      if (!value) return false;
      const count = Math.min(value.length, to.length - filled);
      to.set(value.subarray(0, count), filled);
      filled += count;
      if (count < value.length) this.peeked = new Uint8Array(value.subarray(count));
    }
    return true;
  }

  /** Releases the source, whether or not it was read to its end. */
  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }
}

function checkSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES)
    throw new InputError(`The file is larger than the limit of ${MAX_FILE_BYTES / 2 ** 30} GiB.`);
}
