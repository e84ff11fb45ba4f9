// The notice board through which threads share work: a list of kernel calls, and the counters that hand them out.
import type { Kernels } from "./kernels.js";

export const MAX_TASKS = 256;
/** A task is the number of its kernel, the number of its arguments, and the arguments. */
const TASK_LENGTH = 32;

// The counters, as indices of 32-bit words. Those that change often have a cache line each.
/** The unclaimed tasks: the first in the low half of the word, and the end in the high half. */
export const UNCLAIMED = 0;
export const UNFINISHED = 16;
/** Workers that sleep until the word at ALARM changes. */
export const SLEEPERS = 32;
export const ALARM = 33;
/** Workers that have started. */
export const PRESENT = 34;
/** Set while the calling thread sleeps on UNFINISHED. */
export const WAITING = 35;
export const FAILED = 36;
export const CLOSED = 37;
/** Changes when memory has grown. */
export const MEMORY_SIZE = 38;
/** Threads from this number on take no tasks. The calling thread is number 0. */
export const ALLOWED = 48;
const COUNTER_BYTES = 256;

export const BOARD_BYTES = COUNTER_BYTES + 8 * TASK_LENGTH * MAX_TASKS;

/** What a thread needs to run kernels. */
export interface Setup {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly scratch: number;
}

export function instantiate({ module, memory, scratch }: Setup): Kernels {
  const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
  kernels.useScratch(scratch);
  return kernels;
}

export class Board {
  readonly counters: Int32Array;
  private readonly tasks: Float64Array;
  private readonly kernels: ((...values: number[]) => unknown)[];

  constructor(buffer: SharedArrayBuffer, kernels: Kernels) {
    this.counters = new Int32Array(buffer, 0, COUNTER_BYTES / 4);
    this.tasks = new Float64Array(buffer, COUNTER_BYTES);
    this.kernels = Object.values(kernels);
  }

  /** Only while no task is unfinished. */
  write(task: number, kernel: Kernels["clear"], first: number, end: number, rest: readonly number[]): void {
    const { tasks } = this;
    const at = task * TASK_LENGTH;
    tasks[at] = this.kernels.indexOf(kernel);
    tasks[at + 1] = rest.length + 2;
    tasks[at + 2] = first;
    tasks[at + 3] = end;
    for (let k = 0; k < rest.length; k++) tasks[at + 4 + k] = rest[k];
  }

  open(count: number): void {
    Atomics.store(this.counters, UNFINISHED, count);
    Atomics.store(this.counters, UNCLAIMED, count << 16);
  }

  hasWork(): boolean {
    const range = Atomics.load(this.counters, UNCLAIMED);
    return (range & 0xffff) !== range >> 16;
  }

  /**
   * Takes the first or the last unclaimed task, or returns -1. The calling thread works from one end and the workers
   * from the other, so that each tends to meet the data that it had last time.
   */
  claim(last: boolean): number {
    for (;;) {
      const range = Atomics.load(this.counters, UNCLAIMED);
      const first = range & 0xffff;
      const end = range >> 16;
      if (first === end) return -1;
      const rest = last ? range - 0x10000 : range + 1;
      if (Atomics.compareExchange(this.counters, UNCLAIMED, range, rest) === range) return last ? end - 1 : first;
    }
  }

  /** Runs a claimed task. If its kernel traps, that is posted before the task counts as finished. */
  perform(task: number): void {
    const { tasks, counters } = this;
    const at = task * TASK_LENGTH;
    const values: number[] = [];
    for (let k = 0; k < tasks[at + 1]; k++) values.push(tasks[at + 2 + k]);
    try {
      this.kernels[tasks[at]](...values);
    } catch {
      Atomics.store(counters, FAILED, 1);
    }
    if (Atomics.sub(counters, UNFINISHED, 1) === 1 && Atomics.load(counters, WAITING)) {
      Atomics.notify(counters, UNFINISHED);
    }
  }
}
