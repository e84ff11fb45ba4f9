// The page's end of the worker: calls as promises, and a stop that is immediate whatever the worker is doing.
import { InputError } from "../errors.js";
import type { CallTable, Reply, Request } from "./worker/answer.js";
import type { Calls as CoreCalls, Update as CoreUpdate } from "./worker/main.js";

interface Pending<Update> {
  resolve(value: unknown): void;
  reject(error: Error): void;
  onProgress?: (progress: Update) => void;
}

/** The worker of the solver and the benchmark. */
export type CoreClient = WorkerClient<CoreUpdate, CoreCalls>;

/** How the calls under way end when their worker is stopped. */
export class Stopped extends Error {}

export class WorkerClient<Update, Calls extends CallTable<Update>> {
  private worker: Worker | undefined;
  private readonly pending = new Map<number, Pending<Update>>();
  private lastId = 0;

  constructor(private readonly script: string) {}

  get busy(): boolean {
    return this.pending.size > 0;
  }

  call<Name extends keyof Calls & string>(
    name: Name,
    argument: Parameters<Calls[Name]>[0],
    onProgress?: Pending<Update>["onProgress"],
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    return new Promise((resolve, reject) => {
      this.worker ??= this.start();
      this.pending.set(++this.lastId, { resolve, reject, onProgress });
      this.worker.postMessage({ id: this.lastId, name, argument } satisfies Request);
    });
  }

  /** Ends the worker, and with it its threads, its device and its memory. The next call starts a new one. */
  stop(reason: Error = new Stopped()): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.pending.values()) reject(reason);
    this.pending.clear();
  }

  private start(): Worker {
    const worker = new Worker(new URL(this.script, import.meta.url), { type: "module" });
    worker.onerror = ({ message }) =>
      this.stop(new Error(`The worker stopped: ${message ?? `${this.script} could not be loaded`}.`));
    worker.onmessage = ({ data: reply }: MessageEvent<Reply<Update>>) => {
      const call = this.pending.get(reply.id);
      if ("progress" in reply) return call?.onProgress?.(reply.progress);
      this.pending.delete(reply.id);
      if ("value" in reply) call?.resolve(reply.value);
      else call?.reject(reply.isInput ? new InputError(reply.message, reply.parameter) : new Error(reply.message));
    };
    return worker;
  }
}
