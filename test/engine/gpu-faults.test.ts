// Every way in which a GPU can fail ends in a BackendError that says why: never a hang, a crash or a wrong number.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, describe, expect, test } from "vitest";
import { listAdapters, openGpu } from "../../src/engine/gpu/index.js";
import { rowsOf } from "../../src/engine/rows.js";
import { BackendError } from "../../src/errors.js";
import { ADAPTERS } from "../support/adapters.js";
import { LINUX } from "../support/system.js";
import { openUntested, tampered } from "./devices.js";

async function expectFailure(promise, reason) {
  await expect(promise).rejects.toBeInstanceOf(BackendError);
  await expect(promise).rejects.toThrow(reason);
}

/** Opens an engine on shaders in which `pattern` is replaced, in those whose label `where` matches. */
async function openRewritten(name, pattern, replacement, where = /./) {
  const adapter = await tampered(name, (device) => {
    const create = device.createShaderModule.bind(device);
    device.createShaderModule = ({ code, label }) => {
      if (!where.test(label)) return create({ code });
      expect(code).toContain(pattern);
      return create({ code: code.replace(pattern, replacement) });
    };
  });
  return openGpu({ adapter, allowSoftware: true });
}

/** No software adapter fuses `fma`. This gives a product's rounding error exactly, as a fused one does. */
const EXACT_FMA = `
  let u = bitcast<f32>(bitcast<u32>(a) & 0xfffff000u);
  let v = bitcast<f32>(bitcast<u32>(b) & 0xfffff000u);
  let x = rounded(a - u);
  let y = rounded(b - v);
  return rounded(rounded(rounded(u * v - product) + u * y) + x * v) + x * y;`;
const FMA = "return rounded(fma(a, b, -product));";

test.each([
  ["fused everywhere", EXACT_FMA, /fused/, true],
  ["never fused", "return 0;", /fused/, false],
])("where fma is %s, the self-test chooses accordingly", async (_, body, where, fused) => {
  const engine = await openRewritten(ADAPTERS.at(-1), FMA, body, where);
  const rows = rowsOf(engine.allocate("real", 1), 1, 1);
  engine.write(rows, { re: Float64Array.of(Math.PI) });
  engine.combine(rows, { rows, scale: Math.E });
  const [{ re }] = await engine.read(rows);
  engine.dispose();
  expect(engine.fused).toBe(fused);
  expect(re[0]).toBeCloseTo(Math.PI * Math.E, 12);
});

test("a device that fuses fma in some shaders only falls back on split products", async () => {
  const adapter = await tampered(ADAPTERS.at(-1), (device) => {
    const create = device.createShaderModule.bind(device);
    device.createShaderModule = ({ code, label }) =>
      create({ code: code.replace(FMA, /forward/.test(label) ? "return 0;" : EXACT_FMA) });
  });
  const engine = await openGpu({ adapter, allowSoftware: true });
  engine.dispose();
  expect(engine.fused).toBe(false);
});

test("the self-test rejects a device whose plain f32 is wrong", () =>
  expectFailure(openRewritten(ADAPTERS.at(-1), "return a * b;", "return 0.999 * a * b;", /rough/), /in plain f32/));

/** An engine, its device, and rows that hold data. */
async function openWithDevice(name) {
  const { engine, device } = await openUntested(name);
  const rows = rowsOf(engine.allocate("complex", 2 ** 14), 2 ** 14, 1);
  engine.write(rows, { re: new Float64Array(rows.length).fill(1) });
  return { engine, device, rows };
}

// SwiftShader happens to leave unguarded arithmetic alone. llvmpipe simplifies it, as GPU drivers may.
test.each(ADAPTERS.filter((name) => /llvmpipe/.test(name)))(
  "the self-test rejects unguarded arithmetic on %s",
  (name) =>
    expectFailure(
      openRewritten(name, "bitcast<f32>(bitcast<u32>(x) | opaqueZero)", "x"),
      /self-test \(error \d\.\de-[678],/,
    ),
);

test("an adapter that is not there is refused, with the names of those that are", async () => {
  const [{ name }] = await listAdapters();
  await expectFailure(openGpu({ adapter: "voodoo 2", allowSoftware: true }), new RegExp(`"voodoo 2".*${name}`));
  await expectFailure(
    openGpu({ adapter: { requestDevice: async () => ({}) }, allowSoftware: true }),
    /not a GPUAdapter/,
  );
});

test("a software adapter is refused before its device is opened", async () => {
  const adapter = await tampered(ADAPTERS[0], () => expect.unreachable());
  adapter.info = { device: "LLVMpipe (LLVM 15)", description: "", isFallbackAdapter: false };
  await expectFailure(openGpu({ adapter, allowSoftware: false }), /llvmpipe-llvm-15: it is a software adapter/);
});

test("hardware alone is opened when software is not allowed", async () => {
  const onlySoftware = (await listAdapters()).every(({ software }) => software);
  const opening = openGpu({ allowSoftware: false });
  if (onlySoftware) return expectFailure(opening, /software adapter/);
  const engine = await opening;
  engine.dispose();
  expect(engine.adapter.software).toBe(false);
});

describe.each(ADAPTERS)("%s", (name) => {
  test("a shader that does not compile", () =>
    expectFailure(openRewritten(name, "fn rounded", "fn misspelt"), /reported an error \(validation\)/));

  test("a device that is destroyed while reads wait", async () => {
    const { engine, device, rows } = await openWithDevice(name);
    engine.fft(rows, false);
    const waiting = [engine.read(rows), engine.read(rows)];
    device.destroy();
    engine.fft(rows, true);
    await Promise.all([...waiting, engine.read(rows)].map((read) => expectFailure(read, /device was lost/)));
    await expectFailure(engine.pace(), /device was lost/);
    expect(() => engine.allocate("real", 1)).toThrow(BackendError);
    expect(engine.failed).toBe(true);
    engine.release(rows.storage);
    expect([engine.heldBytes, engine.pooledBytes]).toEqual([0, 0]);
  });

  test("a command that the device refuses spoils every read after it, whoever waits first", async () => {
    const { engine, device, rows } = await openWithDevice(name);
    const create = device.createBindGroup.bind(device);
    device.createBindGroup = (descriptor) => create({ ...descriptor, entries: [] });
    engine.fft(rows, false);
    await Promise.all([engine.read(), engine.read(rows)].map((read) => expectFailure(read, /validation/)));
  });

  test("an impossible allocation is refused at once, and disposal ends a waiting read", async () => {
    const { engine, rows } = await openWithDevice(name);
    expect(() => engine.allocate("complex", 2 ** 40)).toThrow(/ran out of memory/);
    expect((await engine.read(rows))[0].re[5]).toBe(1);
    engine.fft(rows, false);
    const waiting = engine.read(rows);
    engine.dispose();
    await expectFailure(waiting, /disposed/);
  });
});

// A software adapter's memory is the process's own, so a limit on its address space makes the driver really run out.
test.runIf(LINUX).each(ADAPTERS.filter((name) => /swiftshader|llvmpipe/.test(name)))(
  "%s out of memory (Linux only)",
  async (name) => {
    const { engine } = await openWithDevice(name);
    const prlimit = (...flags) => execFileSync("prlimit", [`--pid=${process.pid}`, ...flags], { encoding: "utf8" });
    const original = prlimit("--as", "--output=SOFT", "--noheadings").trim();
    const mapped = 1024 * Number(/VmSize:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
    prlimit(`--as=${mapped + 2 ** 29}:`);
    const rows = rowsOf(engine.allocate("complex", 2 ** 27), 32, 1);
    prlimit(`--as=${original}:`);
    const last = { ...rows, offset: 2 ** 27 - 32 };
    engine.fft(last, false);
    await expectFailure(engine.read(last), /ran out of memory/);
  },
);

describe("in a process of its own", () => {
  mkdirSync("build", { recursive: true });
  const [withWebgpu, withoutWebgpu] = [join("build", "gpu-"), join(tmpdir(), "gpu-")].map((start) =>
    mkdtempSync(start),
  );
  afterAll(() => {
    for (const folder of [withWebgpu, withoutWebgpu]) rmSync(folder, { recursive: true });
  });

  /** Opens an engine, leaves work queued and never disposes it. Prints only the error, if there is one. */
  function run(folder, adapter, env = process.env) {
    const contents = `
      import { openGpu } from "./src/engine/gpu/index.js";
      try {
        const engine = await openGpu({ adapter: process.argv[2], allowSoftware: true });
        const rows = { storage: engine.allocate("complex", 2 ** 16), offset: 0, stride: 0, length: 2 ** 16, count: 1 };
        engine.fft(rows, false);
        engine.trim();
        engine.fft(rows, true);
      } catch (error) {
        console.log(String(error));
      }`;
    const outfile = join(folder, "open.mjs");
    const options = {
      bundle: true,
      format: "esm",
      platform: "node",
      external: ["webgpu"],
      loader: { ".wgsl": "text" },
    };
    buildSync({ ...options, stdin: { contents, resolveDir: "." }, outfile });
    const { status, stdout } = spawnSync(process.execPath, [outfile, adapter], {
      encoding: "utf8",
      env,
      timeout: 60_000,
    });
    expect(status).toBe(0);
    return stdout;
  }

  test.each(ADAPTERS)("a forgotten engine on %s lets Node exit, and prints nothing", (name) => {
    expect(run(withWebgpu, name)).toBe("");
  });

  test("the package webgpu is missing", () => {
    expect(run(withoutWebgpu, "")).toMatch(/^BackendError: the optional package "webgpu" could not be loaded/);
  });

  test.runIf(LINUX)("there is no driver (Linux only)", () => {
    const nowhere = join(withWebgpu, "none.json");
    const env = {
      ...process.env,
      VK_DRIVER_FILES: nowhere,
      VK_ICD_FILENAMES: nowhere,
      VK_ADD_DRIVER_FILES: "",
      __EGL_VENDOR_LIBRARY_FILENAMES: nowhere,
    };
    expect(run(withWebgpu, "", env)).toBe("BackendError: no WebGPU adapter was found\n");
  });
});
