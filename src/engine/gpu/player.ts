// Runs operations by their plans. A plan is recorded the first time that its shape is met. Its uniforms then stay on
// the device and its bind groups are kept, so that a replay costs the host three calls a dispatch.
import { makeTables } from "./constants.js";
import { JOBS_HEADER_BYTES, MAX_JOBS } from "./kernels.js";
import type { Memory } from "./memory.js";
import { type Pipeline, Pipelines } from "./pipelines.js";
import type { Dispatch, PageNumber, Plan } from "./plan.js";
import { Planner } from "./planner.js";
import { type Queue, USAGE } from "./queue.js";
import { Shape } from "./shape.js";

/** Adds the commands of an operation to a plan. They may depend on the shape of its arguments, and on nothing else. */
export type Operation<Arguments extends unknown[]> = (plan: Planner, ...given: Arguments) => void;

interface Recording extends Plan {
  readonly shape: unknown[];
}

/** What a dispatch has on the device. */
interface Loaded extends Pipeline {
  readonly offset: number;
  /** The latest first. */
  readonly bindings: { readonly buffers: GPUBuffer[]; readonly group: GPUBindGroup }[];
}

/** Shapes that differ only in fractions share a hash. The latest of them are kept. */
const KEPT_BY_HASH = 32;
/** One plan meets different memory at different places of an algorithm. */
const KEPT_BINDINGS = 8;

export class Player {
  /** How many plans have been recorded, as against replayed. */
  recorded = 0;
  private readonly pipelines: Pipelines;
  private readonly shape = new Shape();
  /** By the hashes of their shapes. */
  private readonly plans = new Map<number, Recording[]>();
  private readonly loaded = new Map<Dispatch, Loaded>();
  private readonly tables: GPUBuffer;
  /** For the slots that a dispatch does not use. Writable bindings may not alias, so each has its own. */
  private readonly fillers: GPUBuffer[] = [];

  constructor(
    readonly queue: Queue,
    readonly memory: Memory,
  ) {
    this.pipelines = new Pipelines(queue.device);
    const tables = makeTables();
    this.tables = queue.device.createBuffer({ size: tables.byteLength, usage: USAGE.storage | USAGE.copyTarget });
    queue.upload(this.tables, 0, tables);
  }

  get fused(): boolean {
    return this.pipelines.fused;
  }

  set fused(fused: boolean) {
    this.pipelines.fused = fused;
    this.loaded.clear();
  }

  play<Arguments extends unknown[]>(operation: Operation<Arguments>, ...given: Arguments): void {
    const { queue, memory, shape } = this;
    queue.throwIfFailed();
    shape.describe(operation, given);
    const { storages } = shape;
    const plan =
      this.plans.get(shape.hash)?.find((known) => shape.equals(known.shape)) ?? this.record(operation, given);
    const firstScratch = storages.length;
    const bufferAt = ({ storage, page }: PageNumber): GPUBuffer => storages[storage].pages[page].buffer;
    try {
      for (const scratch of plan.scratch) storages.push(memory.allocate(scratch, false));
      for (const command of plan.commands) {
        if ("variant" in command) {
          const buffers = command.slots.map((place, slot) => (place ? bufferAt(place) : this.filler(slot)));
          const loaded = this.loaded.get(command) ?? this.load(command);
          queue.dispatch(loaded.pipeline, this.bind(command, loaded, buffers), command);
        } else {
          const { from, fromOffset, to, toOffset, bytes } = command;
          queue.copy(bufferAt(from), fromOffset, bufferAt(to), toOffset, bytes);
        }
      }
    } finally {
      for (let k = firstScratch; k < storages.length; k++) memory.release(storages[k].pages);
    }
  }

  private record<Arguments extends unknown[]>(operation: Operation<Arguments>, given: Arguments): Plan {
    const { shape } = this;
    const planner = new Planner(this.memory.pageBytes, shape.storages);
    operation(planner, ...given);
    const plan = { scratch: planner.scratch, commands: planner.commands, shape: shape.copy() };
    // Only a dispatch takes room among the uniforms, and that room is what bounds the number of plans.
    if (plan.commands.length === 0) return plan;
    this.plans.set(shape.hash, [plan, ...(this.plans.get(shape.hash) ?? [])].slice(0, KEPT_BY_HASH));
    this.recorded++;
    return plan;
  }

  /** When the uniforms have filled their buffer, every plan is forgotten, and those still in use are recorded anew. */
  private load(dispatch: Dispatch): Loaded {
    const { parameters } = this.queue;
    if (!parameters.hasRoom(boundBytes(dispatch))) {
      this.queue.submit();
      parameters.clear();
      this.plans.clear();
      this.loaded.clear();
    }
    const loaded = {
      ...this.pipelines.get(dispatch.variant),
      offset: parameters.add(dispatch.parameters),
      bindings: [],
    };
    this.loaded.set(dispatch, loaded);
    return loaded;
  }

  private bind(dispatch: Dispatch, { layout, offset, bindings }: Loaded, buffers: GPUBuffer[]): GPUBindGroup {
    for (const known of bindings)
      if (known.buffers.every((buffer, slot) => buffer === buffers[slot])) return known.group;
    const resources: GPUBufferBinding[] = [
      { buffer: this.queue.parameters.buffer, offset, size: boundBytes(dispatch) },
      { buffer: this.tables },
      ...buffers.map((buffer) => ({ buffer })),
    ];
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    const group = this.queue.device.createBindGroup({ layout, entries });
    if (bindings.unshift({ buffers, group }) > KEPT_BINDINGS) bindings.pop();
    return group;
  }

  private filler(slot: number): GPUBuffer {
    this.fillers[slot] ??= this.queue.device.createBuffer({ size: 16, usage: USAGE.storage });
    return this.fillers[slot];
  }
}

/** A shader's uniform block has room for the most jobs, however many a dispatch fills. */
const boundBytes = ({ variant }: Dispatch): number => JOBS_HEADER_BYTES + MAX_JOBS * variant.kernel.jobBytes;
