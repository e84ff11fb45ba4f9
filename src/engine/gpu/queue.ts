// The device's command stream: batches of commands, waiting for them, and the first failure.
import { waitForDevice } from "#webgpu";
import { BackendError } from "../../errors.js";
import type { GpuStats } from "../../types.js";

/** GPUBufferUsage and its like are not globals in Node. */
export const USAGE = { mapRead: 1, copySource: 4, copyTarget: 8, uniform: 64, storage: 128 } as const;

/** Cautious guesses at a slow device of each kind. They only decide when to submit and when to wait. */
export const ASSUMED_RATES = {
  hardware: { flops: 2e11, bytes: 2e10, dispatches: 2e4 },
  software: { flops: 2e9, bytes: 2e9, dispatches: 5e3 },
} as const;

/** Far below the 2 s after which Windows resets a GPU. */
export const SUBMIT_SECONDS = 0.1;

/** Room for the parameters of one batch, and the largest alignment that a device may ask of them. */
const PARAMETER_BYTES = 2 ** 18;
const PARAMETER_ALIGNMENT = 256;

const ERROR_FILTERS: readonly GPUErrorFilter[] = ["validation", "internal", "out-of-memory"];

export interface Cost {
  flops: number;
  /** Read from and written to device memory. */
  bytes: number;
}

export class Queue {
  readonly device: GPUDevice;
  readonly stats: GpuStats;
  /** Holds `parameters` while a batch runs. */
  readonly parameterBuffer: GPUBuffer;
  readonly parameters = new ArrayBuffer(PARAMETER_BYTES);
  failure: BackendError | undefined;

  private readonly rates: (typeof ASSUMED_RATES)[keyof typeof ASSUMED_RATES];
  private encoder: GPUCommandEncoder | undefined;
  private pass: GPUComputePassEncoder | undefined;
  private parametersUsed = 0;
  private unsubmittedSeconds = 0;
  private unawaitedSeconds = 0;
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
    this.parameterBuffer = device.createBuffer({ size: PARAMETER_BYTES, usage: USAGE.uniform | USAGE.copyTarget });
  }

  /** After an error nothing on the device can be trusted, so the first one ends its use. */
  fail(message: string): void {
    this.failure ??= new BackendError(message.trim().split("\n")[0]);
    for (const reject of this.waiters) reject(this.failure);
  }

  throwIfFailed(): void {
    if (this.failure) throw this.failure;
  }

  /**
   * Makes room for one dispatch, and returns the offset of its parameters. It fills `bytes` of them, and
   * binds `boundBytes`.
   */
  reserve(cost: Cost, bytes: number, boundBytes: number): number {
    this.spend(cost, this.parametersUsed + boundBytes > PARAMETER_BYTES);
    const offset = this.parametersUsed;
    this.parametersUsed += Math.ceil(bytes / PARAMETER_ALIGNMENT) * PARAMETER_ALIGNMENT;
    return offset;
  }

  dispatch(pipeline: GPUComputePipeline, bindings: GPUBindGroup, groups: number, jobs: number): void {
    this.encoder ??= this.device.createCommandEncoder();
    this.pass ??= this.encoder.beginComputePass();
    this.pass.setPipeline(pipeline);
    this.pass.setBindGroup(0, bindings);
    this.pass.dispatchWorkgroups(groups, 1, jobs);
    this.stats.dispatches++;
  }

  clear(buffer: GPUBuffer, bytes: number): void {
    this.spend({ flops: 0, bytes });
    this.outsidePass().clearBuffer(buffer, 0, bytes);
  }

  copy(from: GPUBuffer, fromOffset: number, to: GPUBuffer, toOffset: number, bytes: number): void {
    this.spend({ flops: 0, bytes: 2 * bytes });
    this.outsidePass().copyBufferToBuffer(from, fromOffset, to, toOffset, bytes);
  }

  upload(to: GPUBuffer, offset: number, data: Float32Array<ArrayBuffer>): void {
    // writeBuffer would overtake commands that are not submitted yet.
    this.submit();
    this.device.queue.writeBuffer(to, offset, data);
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
    const { queue } = this.device;
    if (this.parametersUsed > 0) queue.writeBuffer(this.parameterBuffer, 0, this.parameters, 0, this.parametersUsed);
    queue.submit([this.outsidePass().finish()]);
    this.stats.submits++;
    this.stats.bytesUp += this.parametersUsed;
    this.encoder = undefined;
    this.parametersUsed = 0;
    this.unsubmittedSeconds = 0;
    for (const buffer of this.retired.splice(0)) buffer.destroy();
  }

  /** Submits, then waits for what `start` begins. Throws if anything called so far went wrong. */
  async finish(start: () => Promise<unknown>): Promise<void> {
    this.submit();
    this.unawaitedSeconds = 0;
    const started = start();
    const checked = this.checkScopes();
    // A scope knows the cause; a failed mapping only shows the effect.
    const outcome = Promise.allSettled([started, checked]).then((results) => {
      for (const result of results) {
        if (result.status === "rejected") this.fail(`the GPU device was lost: ${result.reason?.message}`);
      }
    });
    let giveUp: (failure: BackendError) => void = () => {};
    const interruptible = new Promise<void>((resolve, reject) => {
      giveUp = reject;
      outcome.then(resolve);
    });
    this.waiters.add(giveUp);
    try {
      await waitForDevice(interruptible, this.device);
    } finally {
      this.waiters.delete(giveUp);
    }
    this.throwIfFailed();
  }

  async pace(): Promise<void> {
    this.throwIfFailed();
    if (this.unawaitedSeconds > SUBMIT_SECONDS) await this.finish(() => this.device.queue.onSubmittedWorkDone());
  }

  close(): void {
    this.fail("the GPU engine was disposed");
    this.device.destroy();
  }

  private spend({ flops, bytes }: Cost, full = false): void {
    this.throwIfFailed();
    const seconds = flops / this.rates.flops + bytes / this.rates.bytes + 1 / this.rates.dispatches;
    if (full || this.unsubmittedSeconds + seconds > SUBMIT_SECONDS) this.submit();
    this.unsubmittedSeconds += seconds;
    this.unawaitedSeconds += seconds;
  }

  private outsidePass(): GPUCommandEncoder {
    this.pass?.end();
    this.pass = undefined;
    this.encoder ??= this.device.createCommandEncoder();
    return this.encoder;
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
