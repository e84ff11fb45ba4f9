// The `gpu` engine: every operation of ../engine.ts on one WebGPU device, in double-single arithmetic or
// plain f32.
import type { GpuStats } from "../../types.js";
import type {
  Engine,
  Field,
  LogJob,
  MultiplyJob,
  Operand,
  PointwiseFunction,
  ProductJob,
  Rough,
  Rows,
  Spectra,
  StackJob,
  Storage,
  StripJob,
  TransformJob,
  Values,
} from "../engine.js";
import type { AdapterInfo } from "./adapters.js";
import { stack, strip } from "./layers.js";
import { addLogSeries, addQuotientSeries } from "./log-series.js";
import { Memory } from "./memory.js";
import { Player } from "./player.js";
import { combine, fill, map, multiply, reduce } from "./pointwise.js";
import { type GpuWork, Queue } from "./queue.js";
import { Stopwatch } from "./stopwatch.js";
import type { PagedStorage } from "./storage.js";
import { read, readStopwatch, write } from "./transfers.js";
import { estimateSeries, fft, product, samplesOf, transform } from "./transforms.js";

export interface GpuTimes {
  /** All of the time but that spent waiting for the device. */
  hostSeconds: number;
  /** From timestamp queries, where the device has them. */
  deviceSeconds: number | undefined;
}

/**
 * An idle engine does not keep Node from exiting. Once it has failed or been disposed, everything but `release` and
 * the accessors throws the BackendError that says why.
 */
export class GpuEngine implements Engine {
  readonly epsilon = 2 ** -47;
  readonly leafSize = 256;
  readonly adapter: AdapterInfo;
  readonly rough: Rough = {
    epsilon: 2 ** -24,
    allocate: (field, length, dirty) => this.gpu.memory.allocate({ field, length, rough: true }, !dirty),
    estimateSeries: (to, from, fn) => this.gpu.play(estimateSeries, to, from, fn),
    addQuotientSeries: (job) => this.gpu.play(addQuotientSeries, job),
  };
  private readonly gpu: Player;

  constructor(device: GPUDevice, adapter: AdapterInfo, limits: { pageBytes: number; maxBytes: number }) {
    const queue = new Queue(device, adapter.name, adapter.software);
    this.adapter = adapter;
    this.gpu = new Player(queue, new Memory(queue, limits.pageBytes, limits.maxBytes));
  }

  /** Counted since the engine was opened, its self-test included. */
  stats(): GpuStats {
    return { ...this.gpu.queue.stats };
  }

  work(): GpuWork {
    return { ...this.gpu.queue.work };
  }

  /** How many plans have been recorded. Every other operation replayed one. */
  get recordedPlans(): number {
    return this.gpu.recorded;
  }

  /** Whether products take their rounding errors from `fma`. The self-test decides. */
  get fused(): boolean {
    return this.gpu.fused;
  }

  set fused(fused: boolean) {
    this.gpu.fused = fused;
  }

  /** Runs `work`, which must be alone on the device, and tells how long each side was busy. */
  async time(work: () => Promise<unknown>): Promise<GpuTimes> {
    const { queue } = this.gpu;
    const stopwatch = queue.device.features.has("timestamp-query") ? new Stopwatch(queue.device) : undefined;
    queue.submit();
    queue.stopwatch = stopwatch;
    try {
      const [start, waited] = [performance.now(), queue.work.waitedSeconds];
      await work();
      const hostSeconds = (performance.now() - start) / 1000 - (queue.work.waitedSeconds - waited);
      return { hostSeconds, deviceSeconds: stopwatch && (await readStopwatch(this.gpu, stopwatch)) };
    } finally {
      queue.stopwatch = undefined;
      if (!this.failed) queue.submit();
      stopwatch?.dispose();
    }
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
    this.gpu.memory.emptyPool();
  }

  /** Destroys the device. Reads still waiting reject. */
  dispose(): void {
    this.gpu.queue.close();
    this.trim();
  }

  allocate(field: Field, length: number, dirty = false): Storage {
    return this.gpu.memory.allocate({ field, length }, !dirty);
  }

  release(storage: Storage): void {
    this.gpu.memory.release((storage as PagedStorage).pages);
  }

  write(to: Rows, values: Values): void {
    write(this.gpu, to, values);
  }

  read(...from: Rows[]): Promise<Values[]> {
    return read(this.gpu, from);
  }

  flush(): void {
    this.gpu.queue.submit();
  }

  pace(): Promise<void> {
    return this.gpu.queue.pace();
  }

  transform(...jobs: TransformJob[]): void {
    this.gpu.play(transform, jobs);
  }

  product(...jobs: ProductJob[]): void {
    this.gpu.play(product, jobs);
  }

  fft(data: Rows, inverse: boolean): void {
    this.gpu.play(fft, data, inverse);
  }

  addLogSeries(job: LogJob): void {
    this.gpu.play(addLogSeries, job);
  }

  strip(job: StripJob): void {
    this.gpu.play(strip, job);
  }

  stack(job: StackJob): void {
    this.gpu.play(stack, job);
  }

  fill(to: Rows, value: number): void {
    this.gpu.play(fill, to, value);
  }

  combine(to: Rows, x: Operand, y?: Operand): void {
    this.gpu.play(combine, to, x, y);
  }

  multiply(job: MultiplyJob): void {
    this.gpu.play(multiply, job);
  }

  map(to: Rows, from: Rows, fn: PointwiseFunction): void {
    this.gpu.play(map, to, from, fn);
  }

  dot(to: Rows, x: Rows, y: Rows): void {
    this.gpu.play(reduce, "sum", to, x, y);
  }

  peak(to: Rows, from: Spectra): void {
    this.gpu.play(reduce, "peak", to, samplesOf(from));
  }
}
