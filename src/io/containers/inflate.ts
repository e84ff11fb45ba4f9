// Deflated data as a series of small chunks, unpacked no further than the reader asks. pako checks the checksums.
import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from "pako";
import { cutShort, damaged } from "./entry.js";

const WINDOW_BITS = { zlib: 15, gzip: 16 + 15 };
/** Chunks start small, since listing a container needs only the first bytes of each entry. */
const [FIRST_CHUNK, LARGEST_CHUNK] = [1 << 10, 1 << 18];

export class Inflater {
  /** Bytes taken in and given out so far. */
  packed = 0;
  unpacked = 0;
  private readonly stream = new ZStream();
  private output = new Uint8Array(FIRST_CHUNK);
  private ended = false;

  /** `file` names what is unpacked, in messages. */
  constructor(
    private readonly wrapper: keyof typeof WINDOW_BITS,
    private readonly file: string,
  ) {
    zlibInflateInit2(this.stream, WINDOW_BITS[wrapper]);
  }

  /** What `input` unpacks to. Each chunk's memory is reused for the next. */
  *push(input: Uint8Array): Generator<Uint8Array> {
    const { stream } = this;
    Object.assign(stream, { input, next_in: 0, avail_in: input.length });
    do {
      if (this.ended && !this.nextMember()) return;
      const [output, before] = [this.output, stream.avail_in];
      Object.assign(stream, { output, next_out: 0, avail_out: output.length });
      const status = zlibInflate(stream, Z_NO_FLUSH);
      this.ended = status === Z_STREAM_END;
      if (!this.ended && status !== Z_OK && status !== Z_BUF_ERROR)
        throw damaged(this.file, stream.msg || "it cannot be unpacked");
      this.packed += before - stream.avail_in;
      this.unpacked += stream.next_out;
      if (stream.avail_out === 0 && output.length < LARGEST_CHUNK) this.output = new Uint8Array(4 * output.length);
      yield output.subarray(0, stream.next_out);
    } while (stream.avail_in > 0 || stream.avail_out === 0);
  }

  /** gzip files may be joined end to end, and padded with zeros. */
  private nextMember(): boolean {
    const { stream } = this;
    for (; stream.avail_in > 0 && stream.input[stream.next_in] === 0; stream.avail_in--) stream.next_in++;
    if (stream.avail_in === 0 || this.wrapper !== "gzip") return false;
    zlibInflateReset(stream);
    return true;
  }

  /** Unpacks a whole stream. */
  *all(inputs: Iterable<Uint8Array>): Generator<Uint8Array> {
    for (const input of inputs) yield* this.push(input);
    this.finish();
  }

  finish(): void {
    if (!this.ended) throw cutShort(this.file);
  }
}
