// Engine memory for tests: views at awkward places, in storage full of seeded noise.
import { rowsOf } from "../../src/engine/rows.js";
import { noise } from "../support/random.js";

export class Fixture {
  held = [];
  seed = 1;

  constructor(engine, field, count) {
    Object.assign(this, { engine, field, count });
  }

  /** The same, in the engine's rough precision. */
  get rough() {
    const rough = new Fixture(this.engine, this.field, this.count);
    return Object.assign(rough, { held: this.held, seed: 1000 * ++this.seed, allocator: this.engine.rough });
  }

  allocate(length) {
    this.held.push((this.allocator ?? this.engine).allocate(this.field, length));
    return this.held.at(-1);
  }

  /** Fills rows with noise, which `shape(x, k, row)` may change in the real part. */
  fill(rows, size = 1, shape = (x, _k, _row) => x) {
    const [re, im] = [0, 1].map(() => noise(rows.count * rows.length, this.seed++, size));
    const shaped = re.map((x, i) => shape(x, i % rows.length, Math.floor(i / rows.length)));
    this.engine.write(rows, this.field === "complex" ? { re: shaped, im } : { re: shaped });
    return rows;
  }

  /** Views of these lengths, interleaved in one storage at odd offsets, with noise in and between them. */
  together(lengths, size = 1) {
    const stride = lengths.reduce((sum, length) => sum + length + 1, 2);
    const storage = this.allocate(3 + stride * this.count);
    this.fill(rowsOf(storage, storage.length, 1), size);
    let offset = 3;
    return lengths.map((length) => {
      offset += length + 1;
      return { storage, offset: offset - length - 1, stride, length, count: this.count };
    });
  }

  rows(length, size = 1, shape?) {
    const [rows] = this.together([length], size);
    return shape ? this.fill(rows, size, shape) : rows;
  }

  spectra(size) {
    return { storage: this.allocate(size * this.count), size, count: this.count };
  }

  release() {
    for (const storage of this.held) this.engine.release(storage);
  }
}

/** All the storage behind a view, so that a write outside the view shows. */
export const whole = ({ storage }) => rowsOf(storage, storage.length, 1);

/** Runs `scenario`, and reads the rows that it returns. */
export async function outcome(engine, field, count, scenario) {
  const fixture = new Fixture(engine, field, count);
  try {
    return await engine.read(...scenario(engine, fixture));
  } finally {
    fixture.release();
  }
}
