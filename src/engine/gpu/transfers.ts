// Moving numbers between the host and the device. They cross as the bits of Float64 arrays, and the device converts
// them (shaders/transfer.wgsl).
import type { Rows, Values } from "../engine.js";
import { rowsOf, slice } from "../rows.js";
import { dirtyArray } from "../spares.js";
import type { Planner } from "./planner.js";
import type { Player } from "./player.js";
import { pointwiseJob } from "./pointwise.js";
import { USAGE } from "./queue.js";
import type { Stopwatch } from "./stopwatch.js";
import { extents, type Page, type PagedStorage } from "./storage.js";
import { ranges } from "./views.js";

const MAP_FOR_READING = 1;
/** For each part of a number. */
const CONVERSION_FLOPS = 6;

function convert(plan: Planner, rows: Rows, planes: Rows[], toHost: boolean): void {
  const jobs = ranges(rows.length, plan.pageLength(rows.storage.field)).map(([start, end]) => {
    const [realParts, imaginaryParts] = planes.map((plane) => slice(plane, start, end));
    const views = { to: slice(rows, start, end), realParts, imaginaryParts };
    return pointwiseJob(views, { toHost }, planes.length * CONVERSION_FLOPS);
  });
  plan.run("transfer", jobs);
}

/** Runs `work` with room for `count` planes of Float64 numbers, each shaped like `rows` but packed. */
function withPlanes({ memory }: Player, rows: Rows, count: number, work: (planes: Rows[]) => void): void {
  const planes: Rows[] = [];
  try {
    while (planes.length < count) {
      const storage = memory.allocate({ field: "real", length: rows.length * rows.count }, false);
      planes.push(rowsOf(storage, rows.length, rows.count));
    }
    work(planes);
  } finally {
    for (const { storage } of planes) memory.release((storage as PagedStorage).pages);
  }
}

/** The buffer of each page of a plane, with the numbers that it holds. */
function pagesOf({ memory }: Player, { storage }: Rows): { buffer: GPUBuffer; start: number; end: number }[] {
  return extents(memory.pageBytes, storage, 0, storage.length).map(({ page, bytes }) => {
    const start = (page * memory.pageBytes) / 8;
    return { buffer: (storage as PagedStorage).pages[page].buffer, start, end: start + bytes / 8 };
  });
}

export function write(gpu: Player, to: Rows, { re, im }: Values): void {
  const parts = im && to.storage.field === "complex" ? [re, im] : [re];
  withPlanes(gpu, to, parts.length, (planes) => {
    for (const [k, plane] of planes.entries()) {
      for (const { buffer, start, end } of pagesOf(gpu, plane))
        gpu.queue.upload(buffer, 0, parts[k].subarray(start, end));
    }
    gpu.play(convert, to, planes, false);
  });
}

/** Queues a copy of the start of a buffer, and gives the function that reads it while it is mapped. */
type CopyOut = (from: GPUBuffer, bytes: number) => () => ArrayBuffer;

/** Maps all that `prepare` copies out, in one round trip, for as long as the function that it gives takes. */
async function whileMapped<T>({ queue, memory }: Player, prepare: (copyOut: CopyOut) => () => T): Promise<T> {
  const copies: Page[] = [];
  try {
    const decode = prepare((from, bytes) => {
      const copy = memory.allocateReadable(bytes);
      copies.push(copy);
      queue.copy(from, 0, copy.buffer, 0, bytes);
      return () => copy.buffer.getMappedRange(0, bytes);
    });
    await queue.finish(() => Promise.all(copies.map(({ buffer }) => buffer.mapAsync(MAP_FOR_READING))));
    // A device that is destroyed at this very moment unmaps its buffers before it reports the loss.
    if (copies.some(({ buffer }) => buffer.mapState !== "mapped")) queue.fail("the GPU device was lost");
    queue.throwIfFailed();
    return decode();
  } finally {
    if (!queue.failure) for (const { buffer } of copies) buffer.unmap();
    memory.release(copies);
  }
}

export function read(gpu: Player, from: Rows[]): Promise<Values[]> {
  const { stats } = gpu.queue;
  return whileMapped(gpu, (copyOut) => {
    const pieces: { part: Float64Array; start: number; mapped: () => ArrayBuffer }[] = [];
    const results = from.map((rows): Values => {
      const plane = (): Float64Array => dirtyArray(rows.length * rows.count);
      const parts = rows.storage.field === "complex" ? [plane(), plane()] : [plane()];
      withPlanes(gpu, rows, parts.length, (planes) => {
        gpu.play(convert, rows, planes, true);
        for (const [k, part] of parts.entries()) {
          for (const { buffer, start, end } of pagesOf(gpu, planes[k])) {
            pieces.push({ part, start, mapped: copyOut(buffer, 8 * (end - start)) });
          }
          stats.bytesDown += part.byteLength;
        }
      });
      return parts.length > 1 ? { re: parts[0], im: parts[1] } : { re: parts[0] };
    });
    stats.readbacks++;
    return () => {
      for (const { part, start, mapped } of pieces) part.set(new Float64Array(mapped()), start);
      return results;
    };
  });
}

export async function readStopwatch(gpu: Player, stopwatch: Stopwatch): Promise<number> {
  const { queue } = gpu;
  const { bytes } = stopwatch;
  if (bytes === 0) return 0;
  return whileMapped(gpu, (copyOut) => {
    const resolved = queue.device.createBuffer({ size: bytes, usage: USAGE.queryResolve | USAGE.copySource });
    stopwatch.resolve(queue.outsidePass(), resolved);
    const mapped = copyOut(resolved, bytes);
    queue.retire(resolved);
    return () => stopwatch.seconds(new BigUint64Array(mapped()));
  });
}
