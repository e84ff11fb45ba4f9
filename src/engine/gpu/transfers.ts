// Moving numbers between Float64 arrays on the host and double-single cells on the device.
import type { Rows, Values } from "../engine.js";
import type { Dispatcher } from "./dispatcher.js";
import { putReal } from "./double-single.js";
import { bytesOf, type Extent } from "./memory.js";
import { combine } from "./pointwise.js";
import { USAGE } from "./queue.js";

const MAP_FOR_READING = 1;

const isPacked = ({ count, stride, length }: Rows): boolean => count === 1 || stride === length || length === 0;

function extentsOf(gpu: Dispatcher, packed: Rows): Extent[] {
  return gpu.memory.extents(packed.storage, packed.offset, packed.count * packed.length);
}

export function write(gpu: Dispatcher, to: Rows, { re, im }: Values): void {
  const { field } = to.storage;
  gpu.memory.withScratch((scratch) => {
    const packed = isPacked(to) ? to : scratch(field, to.length, to.count);
    const step = bytesOf(field) / 4;
    let k = 0;
    for (const { buffer, offset, bytes } of extentsOf(gpu, packed)) {
      const floats = new Float32Array(bytes / 4);
      for (let at = 0; at < floats.length; at += step, k++) {
        putReal(floats, at, re[k]);
        if (im && field === "complex") putReal(floats, at + 2, im[k]);
      }
      gpu.queue.upload(buffer, offset, floats);
    }
    if (packed !== to) combine(gpu, to, { rows: packed });
  });
}

/** Queues copies of the rows into new buffers that the host can map, and adds each of those to `copies`. */
function copyOut(gpu: Dispatcher, from: Rows, copies: GPUBuffer[]): void {
  gpu.memory.withScratch((scratch) => {
    const packed = isPacked(from) ? from : scratch(from.storage.field, from.length, from.count);
    if (packed !== from) combine(gpu, packed, { rows: from });
    for (const { buffer, offset, bytes } of extentsOf(gpu, packed)) {
      const copy = gpu.queue.device.createBuffer({ size: bytes, usage: USAGE.mapRead | USAGE.copyTarget });
      copies.push(copy);
      gpu.queue.copy(buffer, offset, copy, 0, bytes);
      gpu.queue.stats.bytesDown += bytes;
    }
  });
}

function decode({ storage, count, length }: Rows, mapped: GPUBuffer[]): Values {
  const re = new Float64Array(count * length);
  const im = storage.field === "complex" ? new Float64Array(re.length) : undefined;
  const step = bytesOf(storage.field) / 4;
  let k = 0;
  for (const buffer of mapped) {
    const floats = new Float32Array(buffer.getMappedRange());
    for (let at = 0; at < floats.length; at += step, k++) {
      re[k] = floats[at] + floats[at + 1];
      if (im) im[k] = floats[at + 2] + floats[at + 3];
    }
  }
  return im ? { re, im } : { re };
}

export async function read(gpu: Dispatcher, from: Rows[]): Promise<Values[]> {
  const { queue } = gpu;
  const copies = from.map((): GPUBuffer[] => []);
  try {
    for (const [index, rows] of from.entries()) copyOut(gpu, rows, copies[index]);
    queue.stats.readbacks++;
    await queue.finish(() => Promise.all(copies.flat().map((buffer) => buffer.mapAsync(MAP_FOR_READING))));
    // A device that is destroyed at this very moment unmaps its buffers before it reports the loss.
    if (copies.flat().some(({ mapState }) => mapState !== "mapped")) queue.fail("the GPU device was lost");
    queue.throwIfFailed();
    return from.map((rows, index) => decode(rows, copies[index]));
  } finally {
    for (const buffer of copies.flat()) queue.retire(buffer);
  }
}
