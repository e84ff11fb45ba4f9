// Norms that are taken on the engine as work goes by, and read all together. On a GPU each reading is a round trip.
import type { Rows } from "../engine/engine.js";
import { slice, type Workspace } from "../engine/rows.js";

/** No more than this many may be taken between two readings. */
const GAUGES = 32;

export interface Gauge {
  /** The squared norm of each row. It stays on the engine until the next reading, and for a few gauges after. */
  readonly squared: Rows;
  /** Once read: the largest norm of any row that is a number. */
  largest: number;
}

export class Gauges {
  /** Some row of a gauge that has been read was NaN. */
  spoilt = false;
  private readonly columns: Rows;
  private taken = 0;
  private readonly unread: { gauge: Gauge; column: number }[] = [];

  constructor(private readonly space: Workspace) {
    this.columns = space.dirtyRows(GAUGES);
  }

  take(rows: Rows): Gauge {
    const column = this.taken++ % GAUGES;
    const gauge = { squared: slice(this.columns, column, column + 1), largest: Number.NaN };
    this.space.engine.dot(gauge.squared, rows, rows);
    this.unread.push({ gauge, column });
    return gauge;
  }

  async read(): Promise<void> {
    const [{ re }] = await this.space.engine.read(this.columns);
    for (const { gauge, column } of this.unread.splice(0)) {
      let largest = 0;
      for (let k = column; k < re.length; k += GAUGES) {
        if (Number.isNaN(re[k])) this.spoilt = true;
        else largest = Math.max(largest, re[k]);
      }
      gauge.largest = Math.sqrt(largest);
    }
  }
}
