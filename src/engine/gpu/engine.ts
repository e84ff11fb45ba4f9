// The `gpu` engine: every operation of ../engine.ts on one WebGPU device, in double-single arithmetic.
import type { GpuStats } from "../../types.js";
import type {
  Engine,
  Field,
  LogJob,
  Operand,
  PointwiseFunction,
  ProductJob,
  Rows,
  Spectra,
  StackJob,
  Storage,
  StripJob,
  TransformJob,
  Values,
} from "../engine.js";
import type { AdapterInfo } from "./adapters.js";
import { Dispatcher, type KernelWork } from "./dispatcher.js";
import { stack, strip } from "./layers.js";
import { addLogSeries } from "./log-series.js";
import { Memory } from "./memory.js";
import { combine, map, reduce } from "./pointwise.js";
import { Queue } from "./queue.js";
import { read, write } from "./transfers.js";
import { fft, product, samplesOf, transform } from "./transforms.js";

/** What the dispatches so far came to, counted from their shapes: the input of a cost model. */
export interface GpuWork {
  /** f32 additions and multiplications. */
  flops: number;
  /** Read from and written to device memory. */
  bytes: number;
  kernels: Record<string, KernelWork>;
}

/**
 * An idle engine does not keep Node from exiting. Once it has failed or been disposed, everything but `release` and
 * the accessors throws the BackendError that says why.
 */
export class GpuEngine implements Engine {
  readonly epsilon = 2 ** -47;
  readonly leafSize = 256;
  readonly adapter: AdapterInfo;
  private readonly gpu: Dispatcher;

  constructor(device: GPUDevice, adapter: AdapterInfo, limits: { pageBytes: number; maxBytes: number }) {
    const queue = new Queue(device, adapter.name, adapter.software);
    this.adapter = adapter;
    this.gpu = new Dispatcher(queue, new Memory(queue, limits.pageBytes, limits.maxBytes));
  }

  /** Counted since the engine was opened, its self-test included. */
  stats(): GpuStats {
    return { ...this.gpu.queue.stats };
  }

  work(): GpuWork {
    const total = (key: "flops" | "bytes"): number => [...this.gpu.work.values()].reduce((sum, w) => sum + w[key], 0);
    return { flops: total("flops"), bytes: total("bytes"), kernels: Object.fromEntries(this.gpu.work) };
  }

  /** Device memory that is allocated and not yet released. */
  get heldBytes(): number {
    return this.gpu.memory.heldBytes;
  }

  /** Device memory that is kept for reuse. */
  get pooledBytes(): number {
    return this.gpu.memory.pooledBytes;
  }

  /** The device was lost, reported an error, or was disposed. */
  get failed(): boolean {
    return this.gpu.queue.failure !== undefined;
  }

  /** Gives the pooled memory back to the device. */
  trim(): void {
    if (!this.failed) this.gpu.queue.submit();
    this.gpu.memory.shrinkPool(0);
  }

  /** Destroys the device. Reads still waiting reject. */
  dispose(): void {
    this.gpu.queue.close();
    this.trim();
  }

  allocate(field: Field, length: number, dirty = false): Storage {
    return this.gpu.memory.allocate(field, length, !dirty);
  }

  release(storage: Storage): void {
    this.gpu.memory.release(storage);
  }

  write(to: Rows, values: Values): void {
    write(this.gpu, to, values);
  }

  read(...from: Rows[]): Promise<Values[]> {
    return read(this.gpu, from);
  }

  pace(): Promise<void> {
    return this.gpu.queue.pace();
  }

  transform(...jobs: TransformJob[]): void {
    transform(this.gpu, jobs);
  }

  product(...jobs: ProductJob[]): void {
    product(this.gpu, jobs);
  }

  fft(data: Rows, inverse: boolean): void {
    fft(this.gpu, data, inverse);
  }

  addLogSeries(job: LogJob): void {
    addLogSeries(this.gpu, job);
  }

  strip(job: StripJob): void {
    strip(this.gpu, job);
  }

  stack(job: StackJob): void {
    stack(this.gpu, job);
  }

  combine(to: Rows, x: Operand, y?: Operand): void {
    combine(this.gpu, to, x, y);
  }

  map(to: Rows, from: Rows, fn: PointwiseFunction): void {
    map(this.gpu, to, from, fn);
  }

  dot(to: Rows, x: Rows, y: Rows): void {
    reduce(this.gpu, "sum", to, x, y);
  }

  peak(to: Rows, from: Spectra): void {
    reduce(this.gpu, "peak", to, samplesOf(from));
  }
}
