// The page's end of the worker: calls as promises, and a stop that is immediate whatever the worker is doing.
import { InputError } from "../errors.js";
import type { Calls, Reply, Request, Update } from "./worker/main.js";

type Answer<Name extends keyof Calls> = Awaited<ReturnType<Calls[Name]>>;

interface Pending {
  resolve(value: unknown): void;
  reject(error: Error): void;
  onProgress?: (progress: Update) => void;
}

/** How the calls under way end when their worker is stopped. */
export class Stopped extends Error {}

export class WorkerClient {
  private worker: Worker | undefined;
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;

  get busy(): boolean {
    return this.pending.size > 0;
  }

  call<Name extends keyof Calls>(
    name: Name,
    argument: Parameters<Calls[Name]>[0],
    onProgress?: Pending["onProgress"],
  ): Promise<Answer<Name>> {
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
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onerror = ({ message }) =>
      this.stop(new Error(`The worker stopped: ${message ?? "worker.js could not be loaded"}.`));
    worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      const call = this.pending.get(reply.id);
      if ("progress" in reply) return call?.onProgress?.(reply.progress);
      this.pending.delete(reply.id);
      if ("value" in reply) call?.resolve(reply.value);
      else call?.reject(reply.isInput ? new InputError(reply.message, reply.parameter) : new Error(reply.message));
    };
    return worker;
  }
}
