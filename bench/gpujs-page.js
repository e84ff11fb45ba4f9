// The page of gpujs.ts: our GPU FFT and one written for gpu.js, in the same browser and on the same signal.
// gpu.js compiles a kernel from its source text, so this file is plain JavaScript.
import { chirp, chirpError } from "../src/bench/chirp.js";
import { measureCase } from "../src/bench/measure.js";
import { timeWarm } from "../src/bench/timing.js";
import { listAdapters } from "../src/engine/gpu/adapters.js";

/** One radix-2 Stockham stage, on interleaved numbers. `roots` is exp(-2 pi i k / n), rounded from Float64. */
function stage(data, roots, span, stride) {
  const j = Math.floor(this.thread.x / 2);
  const block = Math.floor(j / (2 * span));
  const place = j - block * 2 * span;
  const upper = Math.floor(place / span);
  const k = place - upper * span;
  const first = 2 * (block * span + k);
  const second = first + this.constants.n;
  const root = 2 * k * stride;
  const sign = 1 - 2 * upper;
  if (this.thread.x === 2 * j) {
    return data[first] + sign * (roots[root] * data[second] - roots[root + 1] * data[second + 1]);
  }
  return data[first + 1] + sign * (roots[root] * data[second + 1] + roots[root + 1] * data[second]);
}

function copy(data) {
  return data[this.thread.x];
}

/** As in our own measurement, the data stays on the device, and a run ends by reading one number. */
async function withGpuJs(mode, n) {
  const gpu = new (globalThis.GPU.GPU ?? globalThis.GPU)({ mode });
  const make = (source, length, pipeline = true) =>
    gpu.createKernel(source, { output: [length], pipeline, precision: "single", constants: { n } });
  const { re, im } = chirp(n, 1);
  const signal = await make(copy, 2 * n)(new Float32Array(2 * n).map((_, k) => (k % 2 ? im : re)[k >> 1]));
  const turn = (k) => (-2 * Math.PI * (k >> 1)) / n;
  const roots = await make(copy, n)(new Float32Array(n).map((_, k) => (k % 2 ? Math.sin : Math.cos)(turn(k))));
  const stages = [make(stage, 2 * n), make(stage, 2 * n)];
  const transform = async () => {
    let data = signal;
    for (let k = 0; 2 ** k < n; k++) data = await stages[k % 2](data, roots, 2 ** k, n / 2 ** (k + 1));
    return data;
  };
  const output = await (await transform()).toArray();
  const ran = stages[0].kernel.constructor.mode;
  if (ran === "cpu") throw new Error("it fell back to the CPU");
  const part = (offset) => new Float64Array(n).map((_, k) => output[2 * k + offset]);
  const peek = make(copy, 1, false);
  const run = async () => peek(await transform());
  await run();
  const { seconds } = await timeWarm(run);
  await gpu.destroy();
  return { seconds, error: chirpError({ re: part(0), im: part(1) }, n) };
}

function webglRenderer() {
  const gl = document.createElement("canvas").getContext("webgl2");
  return gl?.getParameter(gl.getExtension("WEBGL_debug_renderer_info").UNMASKED_RENDERER_WEBGL) ?? "none";
}

globalThis.adapters = async () => ({ webgpu: (await listAdapters())[0], webgl: webglRenderer() });
globalThis.measure = (mode, size) =>
  mode === "ours" ? measureCase({ kind: "fft", backend: "gpu", size, count: 1 }, {}) : withGpuJs(mode, size);
