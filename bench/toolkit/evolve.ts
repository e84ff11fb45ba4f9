// The timed calls of evolve. Each asks for its goal as the tolerance. Tabled values are rounded, by up to half of it.
import { evolve } from "../../src/toolkit/waves/index.js";
import {
  errorAgainst,
  initialOf,
  kdvSolitons,
  REFERENCES,
  type Reference,
  range,
} from "../../test/toolkit/waves/evolve-solutions.js";
import type { ToolCase } from "./case.js";

const timed = ({ parameters, tolerance, errorOf }: Reference): Pick<ToolCase, "error" | "prepare"> => ({
  error: tolerance,
  prepare: async () => async () => {
    const result = await evolve(parameters, { tolerance });
    return () => errorOf(result);
  },
});

const SOLITONS = range(0.5, 1, 64).map((kappa) => kdvSolitons([kappa], [0]));

export const EVOLVE_CASES: Record<string, ToolCase> = {
  "evolve-kdv": { what: "`evolve`, KdV from a Gaussian, t = 150", most: 800, long: true, ...timed(REFERENCES.kdv) },
  "evolve-nls": { what: "`evolve`, NLS from a Gaussian, t = 150", most: 500, long: true, ...timed(REFERENCES.nls) },
  "evolve-shock": {
    what: "`evolve`, a KdV shock with b = 0.001, t = 25",
    most: 1500,
    long: true,
    ...timed(REFERENCES.shock),
  },
  "evolve-kawahara": { what: "`evolve`, Kawahara from a step, t = 24", most: 100, ...timed(REFERENCES.kawahara) },
  "evolve-eckhaus": { what: "`evolve`, an Eckhaus pulse, t = 10", ...timed(REFERENCES.eckhaus) },
  "evolve-dark": { what: "`evolve`, a dark soliton, t = 5", ...timed(REFERENCES.dark) },
  "evolve-periodic": { what: "`evolve`, periodic KdV (Zabusky and Kruskal)", ...timed(REFERENCES.periodic) },
  "evolve-batch": {
    what: "`evolve`, a batch of 64 KdV solitons, t = 1",
    ...timed({
      parameters: { equation: "kdv", initial: SOLITONS.map(initialOf), x: range(-10, 10, 101), t: 1 },
      tolerance: 1e-6,
      errorOf: (result) => errorAgainst(result, ...SOLITONS),
    }),
  },
};
