// Runs kernels, on the calling thread and on whichever worker threads turn up to help.
//
// Nothing waits for a worker to start or to wake: the calling thread claims tasks too, and then waits only for those
// that a worker has in hand. No result depends on who ran a task, or on how units were grouped into tasks.
import { platform } from "#platform";
import workerScript from "../../../build/worker.txt";
import { BackendError } from "../../errors.js";
import { roomForWorkers, shareOfWorkers } from "../address-limit.js";
import {
  ALARM,
  ALLOWED,
  BOARD_BYTES,
  Board,
  CLOSED,
  FAILED,
  instantiate,
  MAX_TASKS,
  MEMORY_SIZE,
  PRESENT,
  type Setup,
  SLEEPERS,
  UNFINISHED,
  WAITING,
} from "./board.js";
import { Heap } from "./heap.js";
import { compileKernels, type Kernels, type SharedArguments } from "./kernels.js";
import { RUN_BYTES, TABLE_ADDRESS, TABLE_BLOCKS, THREAD_BYTES, TWIDDLE_BYTES } from "./layout.js";

/** Units `first` (default 0) to `first + units - 1` of a kernel's work. */
export interface Call<Name extends keyof SharedArguments = keyof SharedArguments> {
  readonly kernel: Name;
  readonly first?: number;
  readonly units: number;
  /** Of all the units together, in nanoseconds, roughly. */
  readonly cost: number;
  readonly values: SharedArguments[Name];
}

// Costs in nanoseconds.
/** Less work than this is not worth handing to a worker that is awake. */
const WORTH_SHARING = 4e3;
const WORTH_WAKING = 30e3;
/** Workers start once this much work could have been shared. */
const WORTH_STARTING = 5e6;
/** The least that a task should hold. */
const TASK_COST = 20e3;
/** What one thread does between calls, which is when the runtime can switch to optimised code. */
const ROUND_COST = 100e3;

/** More work than this is done in steps, between which an abort can take effect. */
export const LONG_COST = 50e6;

/** Looks at unfinished tasks before sleeping. Waking takes longer than most tasks do. */
const SPINS = 200_000;
const NAP_MILLISECONDS = 100;
/** Tasks take milliseconds, so a worker that finishes none in this long is dead. */
const PATIENCE_MILLISECONDS = 30_000;
/** Long enough for the workers to have ended, and for callers to have let go of a closed engine. */
const COLLECTION_DELAY_MILLISECONDS = 200;

const scratchOf = (thread: number): number => TABLE_ADDRESS + TABLE_BLOCKS * TWIDDLE_BYTES + thread * THREAD_BYTES;

function startOfRound({ first = 0, units }: Call, round: number, rounds: number): number {
  return first + Math.floor((units * round) / rounds);
}

export class Crew {
  readonly threads: number;
  readonly heap: Heap;
  /** For the kernels that are not shared. */
  readonly kernels: Kernels;
  /** The calling thread's scratch memory, which is free between kernel calls. */
  readonly scratch = scratchOf(0) + RUN_BYTES;
  /** Why nothing more can be run, once that is so. */
  failure: BackendError | undefined;
  private readonly setup: Setup;
  private readonly patience: number;
  /** How many of the threads may run. */
  private allowed: number;
  /** Threads below this number have had their one chance to start. */
  private tried = 1;
  private board: Board | undefined;
  private readonly stoppers: (() => void)[] = [];
  private putOff: Generator<void> | undefined;
  private unsharedCost = 0;
  private maySleep = true;

  constructor(threads: number, patience: number = PATIENCE_MILLISECONDS) {
    this.threads = platform.sharesMemory ? Math.min(threads, 1 + shareOfWorkers()) : 1;
    this.patience = patience;
    this.allowed = this.threads;
    try {
      this.heap = new Heap(this.threads > 1, scratchOf(this.threads));
      this.setup = { module: compileKernels(this.threads > 1), memory: this.heap.memory, scratch: scratchOf(0) };
      this.kernels = instantiate(this.setup);
    } catch (error) {
      if (error instanceof BackendError) throw error;
      throw new BackendError(`The cpu backend needs WebAssembly with SIMD, and could not start: ${error}`);
    }
  }

  /** The workers that have started. */
  get workers(): number {
    return this.board ? Atomics.load(this.board.counters, PRESENT) : 0;
  }

  /** Throws unless the contents of memory can be trusted, and finishes any work that was put off. */
  check(): void {
    if (this.failure) throw this.failure;
    const steps = this.takePutOff();
    if (steps) for (const _ of steps);
  }

  /**
   * Runs work that yields between its steps, and lends it `bytes` bytes. Long work is put off until `takePutOff` or
   * `check`. It has its memory by then, so it can fail only by failing the whole crew, which every caller notices.
   */
  begin(cost: number, bytes: number, steps: (address: number) => Generator<void>): void {
    this.check();
    const { heap } = this;
    const address = heap.take(bytes);
    this.putOff = (function* () {
      try {
        yield* steps(address);
      } finally {
        heap.give(address);
      }
    })();
    if (cost < LONG_COST) this.check();
  }

  /** The caller must run these steps, or end them, before it asks for more of the same memory. */
  takePutOff(): Iterable<void> | undefined {
    const steps = this.putOff;
    this.putOff = undefined;
    return steps;
  }

  /** As `run`, in steps that are each a like share of every call. */
  *inSteps<Name extends keyof SharedArguments>(calls: Call<Name>[]): Generator<void> {
    const cost = calls.reduce((sum, call) => sum + call.cost, 0);
    const fewest = calls.reduce((least, call) => Math.min(least, call.units), Infinity);
    const steps = Math.max(1, Math.min(Math.floor(fewest / this.threads), Math.ceil(cost / LONG_COST)));
    for (let step = 0; step < steps; step++) {
      this.run(
        calls.map((call) => {
          const first = startOfRound(call, step, steps);
          return { ...call, first, units: startOfRound(call, step + 1, steps) - first, cost: call.cost / steps };
        }),
      );
      yield;
    }
  }

  /**
   * Runs calls that are independent of each other, and returns when all are done. The work is cut into rounds, each a
   * like share of every call, since the jobs of one operation tend to read the same rows.
   */
  run<Name extends keyof SharedArguments>(calls: Call<Name>[]): void {
    this.check();
    let cost = 0;
    let units = 0;
    for (const call of calls) {
      cost += call.cost;
      units += call.units;
    }
    try {
      const board = units > 1 && calls.length <= MAX_TASKS ? this.boardFor(cost) : undefined;
      if (board) this.share(board, calls, cost, units);
      else this.runAlone(calls, Math.min(units, Math.ceil((cost + 1) / ROUND_COST)));
    } catch (error) {
      this.crash(error);
    }
  }

  /** Runs jobs that are too short to share, by a function that calls the kernels itself. */
  runEach<Job>(jobs: readonly Job[], call: (kernels: Kernels, job: Job) => void): void {
    this.check();
    try {
      for (let k = 0; k < jobs.length; k++) call(this.kernels, jobs[k]);
    } catch (error) {
      this.crash(error);
    }
  }

  private crash(error: unknown): void {
    this.close(`The cpu backend failed: ${error instanceof Error ? error.message : error}.`);
    this.check();
  }

  /** Ends the workers. Every later call fails with `reason`. */
  close(reason: string): void {
    if (this.failure) return;
    this.failure = new BackendError(reason);
    // An error keeps alive the objects of the calls it was made in, until its stack is read.
    void this.failure.stack;
    if (this.threads > 1) platform.later(promptCollection, COLLECTION_DELAY_MILLISECONDS);
    if (this.board) {
      Atomics.store(this.board.counters, CLOSED, 1);
      wake(this.board);
    }
    for (const stop of this.stoppers.splice(0)) stop();
  }

  /** From now on at most `count` threads run, the calling one included. Work is still cut up as for all of them. */
  allow(count: number): void {
    this.allowed = Math.min(count, this.threads);
    if (!this.board) return;
    Atomics.store(this.board.counters, ALLOWED, this.allowed);
    Atomics.notify(this.board.counters, ALLOWED);
  }

  private runAlone(calls: Call[], rounds: number): void {
    for (let round = 0; round < rounds; round++) {
      for (const call of calls) {
        const first = startOfRound(call, round, rounds);
        const end = startOfRound(call, round + 1, rounds);
        if (first < end) this.kernels[call.kernel](first, end, ...call.values);
      }
    }
  }

  /** The board, if work of this cost should go on it. */
  private boardFor(cost: number): Board | undefined {
    if (cost < WORTH_SHARING || this.allowed === 1) return undefined;
    if (this.tried < this.allowed) {
      this.unsharedCost += cost;
      if (this.unsharedCost >= WORTH_STARTING) this.startWorkers();
      return undefined;
    }
    if (!this.board) return undefined;
    const available = this.workers - (cost < WORTH_WAKING ? Atomics.load(this.board.counters, SLEEPERS) : 0);
    return available > 0 ? this.board : undefined;
  }

  private startWorkers(): void {
    this.board ??= new Board(new SharedArrayBuffer(BOARD_BYTES), this.kernels);
    const { buffer } = this.board.counters;
    this.allow(this.allowed);
    const [first, end] = [this.tried, Math.min(this.allowed, this.tried + roomForWorkers())];
    this.tried = this.allowed;
    try {
      for (let thread = first; thread < end; thread++) {
        const data = { ...this.setup, scratch: scratchOf(thread), buffer, thread };
        this.stoppers.push(platform.startThread(workerScript, data));
      }
    } catch {
      // Where threads are forbidden, the calling thread does all the work.
    }
  }

  private share(board: Board, calls: Call[], cost: number, units: number): void {
    const { counters } = board;
    const wanted = Math.min(units, MAX_TASKS, Math.max(this.threads, cost / TASK_COST));
    const rounds = Math.max(1, Math.floor(wanted / calls.length));
    let count = 0;
    for (let round = 0; round < rounds; round++) {
      for (const call of calls) {
        const first = startOfRound(call, round, rounds);
        const end = startOfRound(call, round + 1, rounds);
        if (first < end) board.write(count++, this.kernels[call.kernel], first, end, call.values);
      }
    }
    const memorySize = this.heap.numbers.length;
    if (counters[MEMORY_SIZE] !== memorySize) Atomics.store(counters, MEMORY_SIZE, memorySize);
    board.open(count);
    if (cost >= WORTH_WAKING && Atomics.load(counters, SLEEPERS) > 0) wake(board);
    for (let task = board.claim(false); task >= 0; task = board.claim(false)) board.perform(task);
    this.awaitWorkers(counters);
    if (Atomics.load(counters, FAILED)) throw new Error("a kernel crashed on one of its threads");
  }

  private awaitWorkers(counters: Int32Array): void {
    for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(counters, UNFINISHED) === 0) return;
    Atomics.store(counters, WAITING, 1);
    // Counting naps, rather than reading the clock, keeps a suspended process from giving up on its workers.
    let naps = 0;
    for (let left = Atomics.load(counters, UNFINISHED); left > 0; ) {
      this.nap(counters, left);
      const before = left;
      left = Atomics.load(counters, UNFINISHED);
      naps = left === before ? naps + 1 : 0;
      if (naps * NAP_MILLISECONDS > this.patience) throw new Error("a worker thread stopped responding");
    }
    Atomics.store(counters, WAITING, 0);
  }

  /** Waits a short while for the count of unfinished tasks to change. */
  private nap(counters: Int32Array, unfinished: number): void {
    if (this.maySleep) {
      try {
        Atomics.wait(counters, UNFINISHED, unfinished, NAP_MILLISECONDS);
        return;
      } catch {
        this.maySleep = false; // A browser's main thread may only spin.
      }
    }
    const end = performance.now() + NAP_MILLISECONDS;
    while (Atomics.load(counters, UNFINISHED) === unfinished && performance.now() < end);
  }
}

/**
 * V8 does not count shared memory when it decides to collect garbage, so a closed engine could keep gigabytes for good.
 * It does count this buffer, which is never touched and so costs nothing.
 */
function promptCollection(): void {
  try {
    new ArrayBuffer(2 ** 28);
  } catch {
    // A failed allocation collects too.
  }
}

function wake({ counters }: Board): void {
  Atomics.add(counters, ALARM, 1);
  Atomics.notify(counters, ALARM);
}
