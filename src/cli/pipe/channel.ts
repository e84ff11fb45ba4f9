// Messages between the Python client and this process. python/src/phasewright/_wire.py is the other end.
//
// A message is MAGIC and the length of a JSON text (32 bits each, little-endian), that text, and then the bytes of each
// Float64 array, in the order in which the text has them as {"$array": length}. A number that JSON lacks is
// {"$number": "NaN"}, and a function that stays in Python is {"$function": index}.
//
// A fit asks for some 10^5 values of such a function, so those go without JSON: EVALUATE, the index and a Float64 x,
// which two bare Float64 answer: the real and imaginary parts.
//
// A tool's function is {"$batched": index}. It is asked by the message {batched: index, axes}, and answers {re, im}.
import { read, readSync, writeSync } from "node:fs";
import type { Values } from "../../engine/engine.js";

const MAGIC = 0x31575089;
const EVALUATE = 0x32575089;
const HEADER_BYTES = 8;
const STDIN = 0;

/** The client has gone. A plain exit would wait for threads and drivers, and there is nothing to save. */
function hangUp(): never {
  process.kill(process.pid, "SIGKILL");
  throw new Error("the client has gone");
}

type Move = (
  descriptor: number,
  view: NodeJS.ArrayBufferView,
  offset: number,
  length: number,
  position: null,
) => number;

/** Moves all of a view's bytes through a blocking pipe, with no copy on the way. */
function transfer(view: Buffer | Float64Array, descriptor: number, move: Move): void {
  for (let done = 0; done < view.byteLength; ) {
    try {
      done += move(descriptor, view, done, view.byteLength - done, null) || hangUp();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EINTR") hangUp();
    }
  }
}

function fill<View extends Buffer | Float64Array>(view: View): View {
  transfer(view, STDIN, readSync);
  return view;
}

/** A function that stays in Python, and takes all its points at once. */
export class Batched {
  constructor(readonly at: (axes: Float64Array[]) => Values) {}
}

/** Reads stdin, and writes to a descriptor of its own, where nothing that a driver prints can land. */
export class Channel {
  constructor(private readonly output: number) {}

  send(message: object): void {
    const arrays: Float64Array[] = [];
    const text = JSON.stringify(message, (_, value: unknown) => {
      if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) };
      // A field of a loaded file must not pass for one of the marks.
      if (typeof value === "object" && value && ("$array" in value || "$number" in value)) return undefined;
      if (!(value instanceof Float64Array)) return value;
      arrays.push(value);
      return { $array: value.length };
    });
    const head = Buffer.alloc(HEADER_BYTES + Buffer.byteLength(text));
    head.writeUInt32LE(MAGIC, 0);
    head.writeUInt32LE(head.write(text, HEADER_BYTES), 4);
    for (const part of [head, ...arrays]) this.write(part);
  }

  /** Waits with the event loop running, so that an idle engine gives its memory back. */
  async receive(): Promise<unknown> {
    const header = Buffer.alloc(HEADER_BYTES);
    const count = await new Promise<number>((resolve) => {
      read(STDIN, header, 0, HEADER_BYTES, null, (error, bytes) => resolve(error ? 0 : bytes));
    });
    fill(header.subarray(count));
    return this.readAfter(header);
  }

  private readAfter(header: Buffer): unknown {
    if (header.readUInt32LE(0) !== MAGIC) throw new Error("stdin does not carry messages of the Python client");
    const text = fill(Buffer.alloc(header.readUInt32LE(4))).toString();
    return JSON.parse(text, (_, value) => {
      if (value?.$array !== undefined) return fill(new Float64Array(value.$array));
      if (value?.$function !== undefined) return this.remoteFunction(value.$function);
      if (value?.$batched !== undefined) return new Batched((axes) => this.ask({ batched: value.$batched, axes }));
      return value?.$number === undefined ? value : Number(value.$number);
    });
  }

  private ask(question: object): Values {
    this.send(question);
    return this.readAfter(fill(Buffer.alloc(HEADER_BYTES))) as Values;
  }

  private remoteFunction(index: number): (x: number) => number | [re: number, im: number] {
    const question = Buffer.alloc(HEADER_BYTES + 8);
    const answer = new Float64Array(2);
    question.writeUInt32LE(EVALUATE, 0);
    question.writeUInt32LE(index, 4);
    return (x) => {
      question.writeDoubleLE(x, HEADER_BYTES);
      this.write(question);
      fill(answer);
      return answer[1] === 0 ? answer[0] : [answer[0], answer[1]];
    };
  }

  private write(view: Buffer | Float64Array): void {
    transfer(view, this.output, writeSync);
  }
}
