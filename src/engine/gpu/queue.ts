// The device's command stream: batches of commands, waiting for them, and the first failure.
import { waitForDevice } from "#webgpu";
import { BackendError } from "../../errors.js";
import type { GpuStats } from "../../types.js";
import { Parameters } from "./parameters.js";
import type { Cost, Dispatch } from "./plan.js";
import type { Stopwatch } from "./stopwatch.js";

/** GPUBufferUsage and its like are not globals in Node. */
export const USAGE = {
  mapRead: 1,
  copySource: 4,
  copyTarget: 8,
  uniform: 64,
  storage: 128,
  queryResolve: 512,
} as const;

/** Cautious guesses at a slow device of each kind. They only decide when to submit and when to wait. */
export const ASSUMED_RATES = {
  hardware: { flops: 2e11, bytes: 2e10, dispatches: 2e4 },
  software: { flops: 2e9, bytes: 2e9, dispatches: 5e3 },
} as const;

/** Far below the 2 s after which Windows resets a GPU. */
export const SUBMIT_SECONDS = 0.1;

/** Dawn stages writes of this size in a ring that it keeps, and makes a new buffer for each much longer one. */
const UPLOAD_BYTES = 2 ** 20;

const ERROR_FILTERS: readonly GPUErrorFilter[] = ["validation", "internal", "out-of-memory"];

/** What the commands so far came to, counted from their shapes: the input of a model of hardware. */
export interface GpuWork extends Cost {
  /** Times that the host waited for the device to catch up, readbacks apart. */
  waits: number;
  /** Measured: how long the host has waited, for readbacks too. */
  waitedSeconds: number;
}

export class Queue {
  readonly device: GPUDevice;
  readonly stats: GpuStats;
  readonly work: GpuWork = { flops: 0, bytes: 0, layers: 0, waits: 0, waitedSeconds: 0 };
  readonly parameters: Parameters;
  /** Times every pass while it is set. */
  stopwatch: Stopwatch | undefined;
  failure: BackendError | undefined;

  private readonly rates: (typeof ASSUMED_RATES)[keyof typeof ASSUMED_RATES];
  private encoder: GPUCommandEncoder | undefined;
  private pass: GPUComputePassEncoder | undefined;
  private pipeline: GPUComputePipeline | undefined;
  private unsubmittedSeconds = 0;
  private unwatchedSeconds = 0;
  /** The end of the work that was queued when `pace` last looked. */
  private milestone: Promise<void> | undefined;
  private readonly retired: GPUBuffer[] = [];
  private readonly waiters = new Set<(failure: BackendError) => void>();
  /** Settles once every error scope closed so far has been looked at. */
  private scopesChecked: Promise<unknown> = Promise.resolve();

  constructor(device: GPUDevice, adapter: string, software: boolean) {
    this.device = device;
    this.rates = ASSUMED_RATES[software ? "software" : "hardware"];
    this.stats = { adapter, dispatches: 0, submits: 0, readbacks: 0, bytesUp: 0, bytesDown: 0 };
    device.lost.then(({ message, reason }) => this.fail(`the GPU device was lost: ${message || reason}`));
    this.openScopes();
    this.parameters = new Parameters(device, USAGE.uniform | USAGE.copyTarget);
  }

  /** After an error nothing on the device can be trusted, so the first one ends its use. */
  fail(message: string): void {
    this.failure ??= new BackendError(message.trim().split("\n")[0]);
    for (const reject of this.waiters) reject(this.failure);
  }

  throwIfFailed(): void {
    if (this.failure) throw this.failure;
  }

  dispatch(
    pipeline: GPUComputePipeline,
    bindings: GPUBindGroup,
    { groups, jobs, flops, bytes, layers }: Dispatch,
  ): void {
    this.spend(flops, bytes);
    this.pass ??= this.outsidePass().beginComputePass(this.stopwatch?.timePass(this.stats.submits));
    if (this.pipeline !== pipeline) this.pass.setPipeline(pipeline);
    this.pipeline = pipeline;
    this.pass.setBindGroup(0, bindings);
    this.pass.dispatchWorkgroups(groups, 1, jobs);
    this.stats.dispatches++;
    this.work.layers += layers;
  }

  clear(buffer: GPUBuffer, bytes: number): void {
    this.spend(0, bytes);
    this.outsidePass().clearBuffer(buffer, 0, bytes);
  }

  copy(from: GPUBuffer, fromOffset: number, to: GPUBuffer, toOffset: number, bytes: number): void {
    this.spend(0, 2 * bytes);
    this.outsidePass().copyBufferToBuffer(from, fromOffset, to, toOffset, bytes);
  }

  upload(to: GPUBuffer, offset: number, data: Float32Array | Float64Array): void {
    // writeBuffer would overtake commands that are not submitted yet.
    this.submit();
    for (let done = 0; done < data.byteLength; done += UPLOAD_BYTES) {
      const bytes = Math.min(UPLOAD_BYTES, data.byteLength - done);
      this.device.queue.writeBuffer(to, offset + done, data.buffer, data.byteOffset + done, bytes);
    }
    this.stats.bytesUp += data.byteLength;
  }

  /** Destroys a buffer as soon as no unsubmitted command can refer to it. */
  retire(buffer: GPUBuffer): void {
    if (this.encoder && !this.failure) this.retired.push(buffer);
    else buffer.destroy();
  }

  submit(): void {
    this.throwIfFailed();
    if (!this.encoder) return;
    this.stats.bytesUp += this.parameters.send();
    this.device.queue.submit([this.outsidePass().finish()]);
    this.stats.submits++;
    this.encoder = undefined;
    this.unsubmittedSeconds = 0;
    for (const buffer of this.retired.splice(0)) buffer.destroy();
  }

  /** Submits, then waits for what `start` begins. Throws if anything called so far went wrong. */
  finish(start: () => Promise<unknown>): Promise<void> {
    this.milestone = undefined;
    return this.wait(this.watch(start));
  }

  /** Waits for the batch before the last, so that the device has work while the host queues more. */
  async pace(): Promise<void> {
    this.throwIfFailed();
    if (this.unwatchedSeconds <= SUBMIT_SECONDS) return;
    const earlier = this.milestone;
    this.milestone = this.watch(() => this.device.queue.onSubmittedWorkDone());
    if (!earlier) return;
    this.work.waits++;
    await this.wait(earlier);
  }

  close(): void {
    this.fail("the GPU engine was disposed");
    this.device.destroy();
  }

  /** The open encoder, with no pass under way. */
  outsidePass(): GPUCommandEncoder {
    this.pass?.end();
    this.pass = this.pipeline = undefined;
    this.encoder ??= this.device.createCommandEncoder();
    return this.encoder;
  }

  /** Submits, and settles when what `start` begins is over. What went wrong is then in `failure`. */
  private watch(start: () => Promise<unknown>): Promise<void> {
    this.submit();
    this.unwatchedSeconds = 0;
    const started = start();
    // A scope knows the cause; a failed mapping only shows the effect.
    return Promise.allSettled([started, this.checkScopes()]).then((results) => {
      for (const result of results) {
        if (result.status === "rejected") this.fail(`the GPU device was lost: ${result.reason?.message}`);
      }
    });
  }

  private async wait(outcome: Promise<void>): Promise<void> {
    let giveUp: (failure: BackendError) => void = () => {};
    const interruptible = new Promise<void>((resolve, reject) => {
      giveUp = reject;
      outcome.then(resolve);
    });
    this.waiters.add(giveUp);
    const start = performance.now();
    try {
      await waitForDevice(interruptible, this.device);
    } finally {
      this.waiters.delete(giveUp);
      this.work.waitedSeconds += (performance.now() - start) / 1000;
    }
    this.throwIfFailed();
  }

  private spend(flops: number, bytes: number): void {
    this.throwIfFailed();
    const seconds = flops / this.rates.flops + bytes / this.rates.bytes + 1 / this.rates.dispatches;
    if (this.unsubmittedSeconds + seconds > SUBMIT_SECONDS) this.submit();
    this.unsubmittedSeconds += seconds;
    this.unwatchedSeconds += seconds;
    this.work.flops += flops;
    this.work.bytes += bytes;
  }

  /** Scopes are always open, because Dawn prints an uncaptured error to stdout. */
  private openScopes(): void {
    for (const filter of ERROR_FILTERS) this.device.pushErrorScope(filter);
  }

  /** Also waits for earlier checks: another solve's may cover the commands of this one. */
  private checkScopes(): Promise<unknown> {
    const scopes = [...ERROR_FILTERS].reverse().map((filter) => ({ filter, error: this.device.popErrorScope() }));
    this.openScopes();
    // Out of memory comes first: every use of the buffer that it left invalid is a validation error.
    this.scopesChecked = Promise.all([this.scopesChecked, ...scopes.map(({ error }) => error)]).then(
      ([, ...errors]) => {
        for (const [index, error] of errors.entries()) {
          const { filter } = scopes[index];
          const what = filter === "out-of-memory" ? "ran out of memory" : `reported an error (${filter})`;
          if (error) this.fail(`the GPU ${what}: ${error.message}`);
        }
      },
    );
    return this.scopesChecked;
  }
}
