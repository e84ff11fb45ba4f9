// The device's own time, from timestamp queries: for each submit, from its first compute pass to its last.

/** The most that a query set may hold. */
const QUERIES = 4096;

export class Stopwatch {
  private readonly sets: GPUQuerySet[] = [];
  /** For each pass, the number of the submit that it was in. It has two queries. */
  private readonly submits: number[] = [];

  constructor(private readonly device: GPUDevice) {}

  /** What a new pass is to be begun with. */
  timePass(submit: number): GPUComputePassDescriptor {
    const index = (2 * this.submits.length) % QUERIES;
    if (index === 0) this.sets.push(this.device.createQuerySet({ type: "timestamp", count: QUERIES }));
    this.submits.push(submit);
    const querySet = this.sets[this.sets.length - 1];
    return { timestampWrites: { querySet, beginningOfPassWriteIndex: index, endOfPassWriteIndex: index + 1 } };
  }

  /** The size of the timestamps. */
  get bytes(): number {
    return 16 * this.submits.length;
  }

  /** Queues the writing of the timestamps into a buffer. */
  resolve(encoder: GPUCommandEncoder, to: GPUBuffer): void {
    for (const [k, set] of this.sets.entries()) {
      encoder.resolveQuerySet(set, 0, Math.min(QUERIES, this.bytes / 8 - k * QUERIES), to, 8 * k * QUERIES);
    }
  }

  /** A device may reset its counter, so a stretch that runs backwards is left out. */
  seconds(nanoseconds: BigUint64Array): number {
    let total = 0;
    let first = 0;
    for (const [pass, submit] of this.submits.entries()) {
      if (this.submits[pass + 1] === submit) continue;
      total += Math.max(0, Number(nanoseconds[2 * pass + 1] - nanoseconds[2 * first]));
      first = pass + 1;
    }
    return total / 1e9;
  }

  dispose(): void {
    for (const set of this.sets) set.destroy();
  }
}
