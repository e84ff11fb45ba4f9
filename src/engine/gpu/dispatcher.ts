// Turns jobs into dispatches. It cuts a job by rows until each of its views lies in one page, and packs the pieces
// into as few dispatches as the kernel's slots allow.
import type { Rows } from "../engine.js";
import { makeTables, putReal } from "./double-single.js";
import { assemble, FIRST_SLOT_BINDING, JOBS_HEADER_BYTES, type Kernel, type KernelName, MAX_JOBS } from "./kernels.js";
import { bytesOf, type Memory, type PagedStorage } from "./memory.js";
import { ASSUMED_RATES, type Cost, type Queue, SUBMIT_SECONDS, USAGE } from "./queue.js";

/** The same work on each of `count` rows. Names are those of the kernel's `struct Job`; what is left out is zero. */
export interface Job {
  readonly count: number;
  /** No row is longer than a page. */
  readonly views: Readonly<Record<string, Rows | undefined>>;
  readonly numbers: Readonly<Record<string, number | boolean | undefined>>;
  /** A fraction when rows share a workgroup. */
  readonly groupsPerRow: number;
  readonly flopsPerRow: number;
}

/** Some rows of a job, with each view inside one buffer and its offset counted from there. */
interface Piece {
  readonly job: Job;
  readonly count: number;
  readonly views: Map<string, { buffer: GPUBuffer; rows: Rows }>;
}

interface Pipeline extends Kernel {
  readonly pipeline: GPUComputePipeline;
  readonly layout: GPUBindGroupLayout;
}

export interface KernelWork extends Cost {
  dispatches: number;
}

const MAX_GROUPS = 65535;
/** The same on software adapters, which have no watchdog, so that they count the dispatches that a GPU would get. */
const MAX_DISPATCH_FLOPS = ASSUMED_RATES.hardware.flops * SUBMIT_SECONDS;
const COMPUTE_STAGE = 4;

const flopsOf = (pieces: Piece[]): number => pieces.reduce((sum, { job, count }) => sum + count * job.flopsPerRow, 0);
const groupsOf = ({ job, count }: Piece): number => Math.ceil(count * job.groupsPerRow);
const viewsOf = (pieces: Piece[]): { buffer: GPUBuffer; rows: Rows }[] => pieces.flatMap((p) => [...p.views.values()]);
const buffersOf = (pieces: Piece[]): GPUBuffer[] => [...new Set(viewsOf(pieces).map(({ buffer }) => buffer))];

export class Dispatcher {
  readonly queue: Queue;
  readonly memory: Memory;
  readonly work = new Map<KernelName, KernelWork>();
  private readonly pipelines = new Map<KernelName, Pipeline>();
  private readonly tables: GPUBuffer;
  /** For the slots that a dispatch does not use. Writable bindings may not alias, so each has its own. */
  private readonly fillers: GPUBuffer[] = [];

  constructor(queue: Queue, memory: Memory) {
    this.queue = queue;
    this.memory = memory;
    const tables = makeTables();
    this.tables = queue.device.createBuffer({ size: tables.byteLength, usage: USAGE.storage | USAGE.copyTarget });
    queue.upload(this.tables, 0, tables);
  }

  /** The jobs must be independent of one another. */
  run(name: KernelName, jobs: readonly Job[]): void {
    const kernel = this.pipelineOf(name);
    let packed: Piece[] = [];
    for (const job of jobs) {
      for (let row = 0; row < job.count; ) {
        const count = this.rowsThatFit(job, row);
        if (count === 0) {
          this.runStraddling(kernel, job, row++);
          continue;
        }
        const piece = this.cut(job, row, count);
        const joined = [...packed, piece];
        const fits =
          joined.length <= MAX_JOBS &&
          buffersOf(joined).length <= kernel.slots &&
          flopsOf(joined) <= MAX_DISPATCH_FLOPS;
        if (!fits) this.dispatch(kernel, packed);
        packed = fits ? joined : [piece];
        row += count;
      }
    }
    this.dispatch(kernel, packed);
  }

  /** How many rows, from `row` on, one piece can have: none if that row crosses the end of a page. */
  private rowsThatFit(job: Job, row: number): number {
    const affordable = Math.min(MAX_GROUPS / job.groupsPerRow, MAX_DISPATCH_FLOPS / job.flopsPerRow);
    let count = Math.min(job.count - row, Math.max(1, Math.floor(affordable)));
    for (const rows of Object.values(job.views)) {
      if (!rows?.length) continue;
      const page = this.memory.pageLength(rows.storage.field);
      const start = (rows.offset + row * rows.stride) % page;
      if (start + rows.length > page) return 0;
      const room = rows.stride > 0 ? page - start - rows.length : start;
      if (rows.stride !== 0) count = Math.min(count, 1 + Math.floor(room / Math.abs(rows.stride)));
    }
    return count;
  }

  private cut(job: Job, row: number, count: number): Piece {
    const views: Piece["views"] = new Map();
    for (const [name, rows] of Object.entries(job.views)) {
      if (!rows?.length) continue;
      const page = this.memory.pageLength(rows.storage.field);
      const start = rows.offset + row * rows.stride;
      const buffer = (rows.storage as PagedStorage).pages[Math.floor(start / page)];
      views.set(name, { buffer, rows: { ...rows, offset: start % page, count } });
    }
    return { job, count, views };
  }

  /** Runs one row, on copies of the views that cross the end of a page. */
  private runStraddling(kernel: Pipeline, job: Job, row: number): void {
    this.memory.withScratch((scratch) => {
      const views: Record<string, Rows> = {};
      const copiesBack: Parameters<Queue["copy"]>[] = [];
      for (const { name, type } of kernel.fields) {
        const rows = job.views[name];
        if (!rows?.length) continue;
        views[name] = { ...rows, offset: rows.offset + row * rows.stride };
        const extents = this.memory.extents(rows.storage, views[name].offset, rows.length);
        if (extents.length === 1) continue;
        views[name] = scratch(rows.storage.field, rows.length, 1);
        const [copy] = (views[name].storage as PagedStorage).pages;
        let at = 0;
        for (const { buffer, offset, bytes } of extents) {
          this.queue.copy(buffer, offset, copy, at, bytes);
          if (type === "Target") copiesBack.push([copy, at, buffer, offset, bytes]);
          at += bytes;
        }
      }
      this.dispatch(kernel, [this.cut({ ...job, views }, 0, 1)]);
      for (const copy of copiesBack) this.queue.copy(...copy);
    });
  }

  private dispatch(kernel: Pipeline, pieces: Piece[]): void {
    if (pieces.length === 0) return;
    const { queue } = this;
    const bytes = viewsOf(pieces).reduce(
      (sum, { rows }) => sum + rows.count * rows.length * bytesOf(rows.storage.field),
      0,
    );
    const cost = { flops: flopsOf(pieces), bytes };
    const blockBytes = (jobs: number): number => JOBS_HEADER_BYTES + jobs * kernel.jobBytes;
    const offset = queue.reserve(cost, blockBytes(pieces.length), blockBytes(MAX_JOBS));
    const buffers = buffersOf(pieces);
    new Uint8Array(queue.parameters, offset, blockBytes(pieces.length)).fill(0);
    for (const [index, piece] of pieces.entries()) this.encode(kernel, piece, buffers, offset + blockBytes(index));

    const resources: GPUBufferBinding[] = [
      { buffer: queue.parameterBuffer, offset, size: blockBytes(MAX_JOBS) },
      { buffer: this.tables },
      ...Array.from({ length: kernel.slots }, (_, slot) => ({ buffer: buffers[slot] ?? this.filler(slot) })),
    ];
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    const bindings = queue.device.createBindGroup({ layout: kernel.layout, entries });
    queue.dispatch(kernel.pipeline, bindings, Math.max(...pieces.map(groupsOf)), pieces.length);

    const work = this.work.get(kernel.name) ?? { dispatches: 0, flops: 0, bytes: 0 };
    this.work.set(kernel.name, {
      dispatches: work.dispatches + 1,
      flops: work.flops + cost.flops,
      bytes: work.bytes + bytes,
    });
  }

  private encode(kernel: Kernel, piece: Piece, buffers: GPUBuffer[], offset: number): void {
    const words = new Uint32Array(this.queue.parameters, offset);
    const floats = new Float32Array(this.queue.parameters, offset);
    const numbers: Job["numbers"] = { ...piece.job.numbers, count: piece.count, groups: groupsOf(piece) };
    for (const { name, type, at } of kernel.fields) {
      const view = piece.views.get(name);
      const number = Number(numbers[name] ?? 0);
      if (view) {
        const { storage, offset, stride, length } = view.rows;
        const place = 2 * buffers.indexOf(view.buffer) + Number(storage.field === "complex");
        words.set([place, offset, stride, length], at);
      } else if (type === "Real") putReal(floats, at, number);
      else (type === "f32" ? floats : words)[at] = number;
    }
  }

  private filler(slot: number): GPUBuffer {
    this.fillers[slot] ??= this.queue.device.createBuffer({ size: 16, usage: USAGE.storage });
    return this.fillers[slot];
  }

  private pipelineOf(name: KernelName): Pipeline {
    this.queue.throwIfFailed();
    const cached = this.pipelines.get(name);
    if (cached) return cached;
    const { device } = this.queue;
    const kernel = assemble(name);
    const entries = Array.from({ length: FIRST_SLOT_BINDING + kernel.slots }, (_, binding) => {
      const type = (["uniform", "read-only-storage"] as const)[binding] ?? "storage";
      return { binding, visibility: COMPUTE_STAGE, buffer: { type } };
    });
    const layout = device.createBindGroupLayout({ entries });
    const pipeline = device.createComputePipeline({
      label: name,
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      compute: { module: device.createShaderModule({ label: name, code: kernel.code }), entryPoint: "main" },
    });
    const built = { ...kernel, pipeline, layout };
    this.pipelines.set(name, built);
    return built;
  }
}
