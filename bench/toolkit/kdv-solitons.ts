// The timed calls of kdvSolitons.
import { type KdvSolitonsParameters, kdvSolitons } from "../../src/toolkit/scattering/index.js";
import {
  distanceFrom,
  type ExactState,
  sechWell,
  squareWell,
  stepsOf,
} from "../../test/toolkit/scattering/kdv-closed-forms.js";
import type { ToolCase } from "./case.js";

const timed = (parameters: KdvSolitonsParameters, exact: ExactState[]) => async () => {
  const result = await kdvSolitons(parameters);
  return () => distanceFrom(exact, result);
};

export const KDV_SOLITONS_CASES: Record<string, ToolCase> = {
  "kdv-well": {
    what: "`kdvSolitons`, a square well with 3 states",
    most: 0.2,
    error: 1e-13,
    prepare: async () => timed({ edges: [-4, 0], heights: [-4], x: 12, t: 1 }, squareWell(4, 4)),
  },
  "kdv-sech": {
    what: "`kdvSolitons`, a sech² well with 64 states",
    error: 1e-10,
    prepare: async () => timed({ potential: "-64*65*sech(x)^2", interval: [-25, 25] }, sechWell(64)),
  },
  "kdv-steps": {
    what: "`kdvSolitons`, 10^5 steps with 2000 states",
    error: 1e-10,
    prepare: async () => {
      const steps = stepsOf(1e5, -628.2, 0, () => -100);
      return timed(steps, squareWell(100, 628.2));
    },
  },
};
