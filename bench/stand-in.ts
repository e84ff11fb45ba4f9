// A CPU engine that takes a GPU's course through a solve, at the speed of the CPU.
//
// It has the GPU's leaf size and precision, so the algorithms choose as they would there, and a rough precision that
// rounds whatever is stored to f32. Operations queue up, since some of the rough ones are whole algorithms here.
import { Control } from "../src/control.js";
import type { Context } from "../src/engine/context.js";
import { CpuEngine } from "../src/engine/cpu/index.js";
import type { Engine, QuotientJob, Rough, Rows, SeriesFunction, Storage } from "../src/engine/engine.js";
import { head, withScratch, writeLeadingOnes } from "../src/engine/rows.js";
import { mapParts } from "../src/engine/values.js";
import { divideSeries, exponentiateSeries } from "../src/nlft/series.js";

/** The relative step of the difference quotient that stands in for a quotient on a grid. */
const STEP = 1e-7;

function estimateSeries(context: Context, to: Rows, from: Rows, fn: SeriesFunction): Promise<void> {
  const { engine } = context;
  return withScratch(engine, to, async (space) => {
    const copy = space.rows(to.length);
    if (fn === "reciprocal") await divideSeries(context, to, head(from, 1), from);
    else {
      engine.combine(copy, { rows: from }, { rows: head(from, 1), scale: -1 });
      await exponentiateSeries(context, to, copy);
    }
    engine.fill(head(to, 1), 0);
  });
}

/** r / g is the derivative of log g in the direction r. */
function addQuotientSeries({ engine }: Context, { to, from, numerator, ...grid }: QuotientJob): Promise<void> {
  return withScratch(engine, to, async (space) => {
    const [moved, difference, size, lowest] = [from.length, to.length, 1, 1].map((length) => space.rows(length));
    writeLeadingOnes(engine, lowest);
    engine.dot(size, numerator, numerator);
    engine.map(size, size, "sqrt");
    engine.combine(moved, { rows: from }, { rows: numerator, scale: STEP, over: size });
    engine.addLogSeries({ ...grid, to: difference, lowest, from: moved });
    engine.addLogSeries({ ...grid, to: difference, lowest, from, weight: -grid.weight });
    engine.combine(to, { rows: to }, { rows: difference, scale: 1 / STEP, times: size });
  });
}

export function standInFor({ epsilon, leafSize, rough }: Engine & { rough: Rough }): Engine & { dispose(): void } {
  const cpu = new CpuEngine(2);
  const context = { engine: cpu, host: cpu, hostBelow: 0, control: new Control() };
  const roughStorage = new WeakSet<Storage>();
  let queue: Promise<unknown> = Promise.resolve();
  const later = <T>(work: () => T | Promise<T>): Promise<T> => {
    const result = queue.then(work);
    queue = result;
    return result;
  };
  /** Queues `work`, which writes `outputs`. */
  const writing = (outputs: Rows[], work: () => unknown): void =>
    void later(async () => {
      await work();
      for (const rows of outputs.filter(({ storage }) => roughStorage.has(storage))) {
        cpu.write(
          rows,
          mapParts((await cpu.read(rows))[0], (part) => Float64Array.from(new Float32Array(part))),
        );
      }
    });
  const standIn: Rough = {
    epsilon: rough.epsilon,
    allocate(field, length) {
      const storage = cpu.allocate(field, length);
      roughStorage.add(storage);
      return storage;
    },
    estimateSeries: (to, from, fn) => writing([to], () => estimateSeries(context, to, from, fn)),
    addQuotientSeries: (job) => writing([job.to], () => addQuotientSeries(context, job)),
  };
  return {
    epsilon,
    leafSize,
    rough: standIn,
    allocate: (field, length) => cpu.allocate(field, length),
    release: (storage) => void later(() => cpu.release(storage)),
    write(to, values) {
      const copy = mapParts(values, (part) => part.slice());
      writing([to], () => cpu.write(to, copy));
    },
    read: (...from) => later(() => cpu.read(...from)),
    flush() {},
    pace: () => later(() => {}),
    transform: (...jobs) => writing([], () => cpu.transform(...jobs)),
    product: (...jobs) =>
      writing(
        jobs.map(({ to }) => to),
        () => cpu.product(...jobs),
      ),
    fft: (data, inverse) => writing([data], () => cpu.fft(data, inverse)),
    addLogSeries: (job) => writing([job.to], () => cpu.addLogSeries(job)),
    strip: (job) => writing([], () => cpu.strip(job)),
    stack: (job) => writing([], () => cpu.stack(job)),
    fill: (to, value) => writing([to], () => cpu.fill(to, value)),
    combine: (to, x, y) => writing([to], () => cpu.combine(to, x, y)),
    multiply: (job) => writing([job.to], () => cpu.multiply(job)),
    map: (to, from, fn) => writing([to], () => cpu.map(to, from, fn)),
    dot: (to, x, y) => writing([to], () => cpu.dot(to, x, y)),
    peak: (to, from) => writing([to], () => cpu.peak(to, from)),
    dispose: () => cpu.dispose(),
  };
}
