// What software adapters hide: the device memory and the banks that neighbouring threads touch in an FFT pass. The
// passes come from the planner, and each thread's indices from the shaders' own functions.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import layout from "../../shaders/fft-layout.wgsl";
import { findAdapters, matchesName } from "../../src/engine/gpu/adapters.js";
import { JOBS_HEADER_BYTES } from "../../src/engine/gpu/kernels.js";
import { addLogSeries } from "../../src/engine/gpu/log-series.js";
import { Planner } from "../../src/engine/gpu/planner.js";
import { USAGE } from "../../src/engine/gpu/queue.js";
import { MAX_PAGE_BYTES } from "../../src/engine/gpu/storage.js";
import { estimateSeries, fft, product, transform } from "../../src/engine/gpu/transforms.js";
import { rowsOf } from "../../src/engine/rows.js";
import { ADAPTERS } from "../support/adapters.js";

const BITS = Array.from({ length: 14 }, (_, k) => 11 + k);
/** Threads that run together, and that share the banks of workgroup memory in one cycle. */
const [WARP, BANKS] = [32, 16];
/** What the probe writes for each of a tile's entries, before the places of each stage. */
const [INPUT_INDEX, OUTPUT_INDEX, INPUT_PLACE, OUTPUT_PLACE, STAGES] = [0, 1, 2, 3, 4];
const COLUMNS = STAGES + 6;

const probe = (tileBits) => `
const TILE_BITS = ${tileBits}u;
struct Job { count: u32, depth: u32, radix: u32, spread: u32, natural: u32, group: u32 }
${layout}
@group(0) @binding(0) var<storage, read> given: Job;
@group(0) @binding(1) var<storage, read_write> found: array<array<u32, TILE>>;
@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let job = given;
  let e = id.x;
  let input = inputAt(job, job.group, e);
  let output = outputAt(job, job.group, e);
  found[${INPUT_INDEX}][e] = input.k;
  found[${OUTPUT_INDEX}][e] = output.k;
  found[${INPUT_PLACE}][e] = input.at;
  found[${OUTPUT_PLACE}][e] = output.at;
  for (var stage = 0u; 2 * stage < job.radix; stage++) {
    let bits = min(job.radix, 2 * stage + 2);
    let width = bits - 2 * stage;
    found[${STAGES} + stage][e] = butterflyAt(job, e % (TILE >> width), bits, width).at[e / (TILE >> width)];
  }
}`;

let device: GPUDevice;
const pipelines = {};
beforeAll(async () => {
  for await (const { adapter, info } of findAdapters()) {
    if (matchesName(info, ADAPTERS[0])) device ??= await adapter.requestDevice();
  }
});
afterAll(() => device?.destroy());

/** The columns for one workgroup of a pass. */
async function indicesOf(tileBits, { count, depth, radix, spread, natural }, group) {
  pipelines[tileBits] ??= device.createComputePipeline({
    layout: "auto",
    compute: { module: device.createShaderModule({ code: probe(tileBits) }) },
  });
  const [tile, size] = [2 ** tileBits, 4 * COLUMNS * 2 ** tileBits];
  const given = device.createBuffer({ size: 24, usage: USAGE.storage | USAGE.copyTarget });
  const found = device.createBuffer({ size, usage: USAGE.storage | USAGE.copySource });
  const copy = device.createBuffer({ size, usage: USAGE.mapRead | USAGE.copyTarget });
  device.queue.writeBuffer(given, 0, Uint32Array.of(count, depth, radix, spread, natural, group));
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  const entries = [given, found].map((buffer, binding) => ({ binding, resource: { buffer } }));
  pass.setPipeline(pipelines[tileBits]);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipelines[tileBits].getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(tile / 64);
  pass.end();
  encoder.copyBufferToBuffer(found, 0, copy, 0, size);
  device.queue.submit([encoder.finish()]);
  await copy.mapAsync(1);
  const words = new Uint32Array(copy.getMappedRange().slice(0));
  for (const buffer of [given, found, copy]) buffer.destroy();
  return Array.from({ length: STAGES + Math.ceil(radix / 2) }, (_, k) => words.subarray(k * tile, (k + 1) * tile));
}

/** The FFT passes of an operation: the numbers of each one's first job, and the bytes of what it loads and stores. */
function passesOf(operation) {
  const storages = [];
  const storage = (field, length, rough) => storages[storages.push({ field, length, rough, pages: [] }) - 1];
  const run = operation(storage);
  const planner = new Planner(MAX_PAGE_BYTES, storages);
  run(planner);
  return planner.commands
    .filter(({ variant }) => /forward|inverse/.test(variant?.kernel.name))
    .map(({ variant, parameters, groups }) => {
      const pass = { tileBits: variant.rough ? 11 : 10, groups, Source: [], Target: [] };
      for (const { name, type, at } of variant.kernel.fields) {
        const [first, , , length] = parameters.subarray(JOBS_HEADER_BYTES / 4 + at);
        if (type === "u32") pass[name] = first;
        else if (type in pass && length > 0) pass[type].push(variant.widths[first >> 1]);
      }
      return pass;
    });
}

/** The fewest consecutive indices that consecutive threads of a warp touch. */
function shortestRun(indices) {
  let shortest = Infinity;
  for (let e = 1, start = 0; e <= indices.length; e++) {
    if (e % WARP !== 0 && indices[e] === indices[e - 1] + 1) continue;
    shortest = Math.min(shortest, e - start);
    start = e;
  }
  return shortest;
}

function fewestBanks(places) {
  let fewest = BANKS;
  for (let e = 0; e < places.length; e += BANKS) {
    fewest = Math.min(fewest, new Set(places.slice(e, e + BANKS).map((place) => place % BANKS)).size);
  }
  return fewest;
}

/** Spectra of so many complex points, to and from rows. */
const convolution = (field, roughSpectra, roughRows) => (points) => (storage) => {
  const size = field === "real" ? 2 * points : points;
  const x = { storage: storage(field, size, roughSpectra), size, count: 1 };
  const rows = rowsOf(storage(field, size, roughRows), size, 1);
  return (plan) => {
    transform(plan, [{ to: x, from: rows }]);
    product(plan, [{ to: rows, start: 0, terms: [{ x, y: x }] }]);
  };
};

const OPERATIONS = {
  fft: (points) => (storage) => {
    const rows = rowsOf(storage("complex", points), points, 1);
    return (plan) => fft(plan, rows, false);
  },
  "real convolution": convolution("real", false, false),
  "complex convolution": convolution("complex", false, false),
  "real convolution of rough rows": convolution("real", false, true),
  "rough real convolution": convolution("real", true, true),
  "rough complex convolution": convolution("complex", true, true),
  "rough convolution of full rows": convolution("real", true, false),
  logarithm: (points) => (storage) => {
    const [to, from, lowest] = [points, points, 1].map((length) => rowsOf(storage("real", length), length, 1));
    return (plan) => addLogSeries(plan, { to, from, lowest, size: 2 * points, shifts: [1], period: 4, weight: 1 });
  },
  reciprocal: (points) => (storage) => {
    const [to, from] = [true, false].map((rough) => rowsOf(storage("real", points, rough), points, 1));
    return (plan) => estimateSeries(plan, to, from, "reciprocal");
  },
};

describe.each(Object.keys(OPERATIONS))("%s", (name) => {
  test.each(BITS)("of 2^%i points moves runs of 64 bytes, with no bank conflict", async (bits) => {
    const passes = passesOf(OPERATIONS[name](2 ** bits));
    const radices = passes.reduce((sum, { radix }) => sum + radix, 0);
    expect(radices).toBe(name === "fft" ? bits : 2 * bits);
    for (const pass of passes) {
      const columns = await indicesOf(pass.tileBits, pass, pass.groups - 1);
      expect(shortestRun(columns[INPUT_INDEX]) * Math.min(...pass.Source)).toBeGreaterThanOrEqual(64);
      expect(shortestRun(columns[OUTPUT_INDEX]) * Math.min(...pass.Target)).toBeGreaterThanOrEqual(64);
      for (const places of columns.slice(INPUT_PLACE)) {
        expect(new Set(places).size).toBe(2 ** pass.tileBits);
        expect(fewestBanks(places)).toBe(BANKS);
      }
    }
  });
});

test("the probe sees a pass that leaves neighbours far apart", async () => {
  const columns = await indicesOf(10, { count: 1, depth: 0, radix: 10, spread: 10, natural: 0 }, 0);
  expect(shortestRun(columns[INPUT_INDEX])).toBe(1);
  expect(fewestBanks(columns[INPUT_INDEX])).toBe(1);
});
