// Scattering at one wavenumber on one grid. The total field solves u - k² Φ∗(q u) = u^i, and a receiver whose wave is
// g takes k² ∫ g q u. Fields are kept over their antennas' amplitudes, so that they are of order 1 in any units.
import { type Context, isOnHost, upload } from "../../../engine/context.js";
import type { Rows, Values } from "../../../engine/engine.js";
import { Workspace } from "../../../engine/rows.js";
import { gmres } from "../../../numeric/gmres.js";
import type { ComplexArray } from "../../../types.js";
import { type Antenna, amplitudeOf, type Layout, wavesOf } from "./antennas.js";
import { greenWeights } from "./green.js";
import type { Grid } from "./grid.js";
import { pairings, someRows } from "./pairings.js";
import { transformPoints, VolumePotential } from "./volume-potential.js";

/** The transform points of the rows that are solved together: what suits a processor's cache, and what fills a GPU. */
const BATCH_POINTS = { host: 2 ** 18, gpu: 2 ** 22 };
/** The numbers in the Krylov vectors of a batch, and the bounds on how many vectors that makes. */
const KRYLOV = { numbers: 2 ** 26, least: 24, most: 400 };
const MOST_STEPS = 1200;
/** The numbers in the receivers' waves that are held at a time. */
const RECEIVER_NUMBERS = 2 ** 22;

export interface Goal {
  /** For the relative residual. */
  readonly tolerance: number;
  /** The rows hold a first guess. Otherwise that is the incident wave. */
  readonly warm?: boolean;
  /** It is all of a stage's work. */
  readonly reportsProgress?: boolean;
}

export class Scatterer {
  readonly kappa: number;
  /** For each pair of a source and a receiver: the data that one unit of `pairings` stands for. */
  readonly units: Float64Array;

  private constructor(
    private readonly context: Context,
    readonly layout: Layout,
    readonly grid: Grid,
    k: number,
    private readonly weights: ComplexArray,
  ) {
    const { size, sources, receivers } = layout;
    const cell = (k * size) ** 2 * (size ** (grid.dimension - 2) / grid.cells);
    const [sent, taken] = [sources, receivers].map((list) => list.map((antenna) => amplitudeOf(antenna, k, size)));
    this.kappa = k * size;
    this.units = new Float64Array(sent.length * taken.length).map(
      (_, pair) => cell * sent[Math.floor(pair / taken.length)] * taken[pair % taken.length],
    );
  }

  static async at(context: Context, layout: Layout, grid: Grid, k: number): Promise<Scatterer> {
    return new Scatterer(context, layout, grid, k, await greenWeights(context, grid, k * layout.size));
  }

  /** Writes each antenna's total field to its row of `fields`, and gives the largest relative residual. */
  async solve(contrast: Values, antennas: readonly Antenna[], fields: Rows, goal: Goal): Promise<number> {
    const { context, grid } = this;
    const { engine, control } = context;
    const room = BATCH_POINTS[isOnHost(context) ? "host" : "gpu"] / transformPoints(grid);
    const batches = Math.ceil(antennas.length / Math.max(1, room));
    return new Workspace(engine, "complex", 1).use(async (single) => {
      const q = upload(single, contrast);
      let residual = 0;
      for (let batch = 0; batch < batches; batch++) {
        const [first, end] = [batch, batch + 1].map((index) => Math.floor((index * antennas.length) / batches));
        const x = someRows(fields, first, end);
        const found = await new Workspace(engine, "complex", x.count).use(async (space) => {
          const rhs = upload(space, await wavesOf(control, antennas.slice(first, end), grid, this.kappa));
          if (!goal.warm) engine.combine(x, { rows: rhs });
          const potential = await VolumePotential.on(context, space, grid, this.weights);
          const vectors = Math.floor(KRYLOV.numbers / (x.count * grid.cells));
          return gmres(context, {
            async apply(to, u) {
              engine.multiply({ to, x: q, y: u });
              await potential.apply(to);
              engine.combine(to, { rows: u }, { rows: to, scale: -1 });
            },
            rhs,
            x,
            tolerance: goal.tolerance,
            restart: Math.max(KRYLOV.least, Math.min(KRYLOV.most, vectors)),
            mostSteps: MOST_STEPS,
            progress: goal.reportsProgress ? [batch / batches, (batch + 1) / batches] : undefined,
          });
        });
        residual = Math.max(residual, found.residual);
      }
      return residual;
    });
  }

  /** The scattered field, [sources, receivers], from the sources' total fields. */
  async measure(contrast: Values, fields: Rows): Promise<ComplexArray> {
    const { context, grid, units } = this;
    const { receivers } = this.layout;
    const scattered = { re: new Float64Array(units.length), im: new Float64Array(units.length) };
    const most = Math.ceil(RECEIVER_NUMBERS / grid.cells);
    for (let first = 0; first < receivers.length; first += most) {
      const some = receivers.slice(first, first + most);
      const sums = await new Workspace(context.engine, "complex", some.length).use(async (space) =>
        pairings(context, contrast, fields, upload(space, await wavesOf(context.control, some, grid, this.kappa))),
      );
      for (let k = 0; k < sums.re.length; k++) {
        const pair = Math.floor(k / some.length) * receivers.length + first + (k % some.length);
        scattered.re[pair] = units[pair] * sums.re[k];
        scattered.im[pair] = units[pair] * sums.im[k];
      }
    }
    return scattered;
  }
}
