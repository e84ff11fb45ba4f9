// The timed calls of painleveWave. The reference times are rounded to 5e-6.
import { type PainleveWaveParameters, painleveWave } from "../../src/toolkit/waves/index.js";
import type { ToolCase } from "./case.js";

const timed = (parameters: PainleveWaveParameters, exact: number) => async () => async () => {
  const { blowUpTime } = await painleveWave(parameters);
  return () => Math.abs((blowUpTime ?? Number.POSITIVE_INFINITY) - exact);
};

export const PAINLEVE_WAVE_CASES: Record<string, ToolCase> = {
  "painleve-wave": {
    what: "`painleveWave`, c = 0.8, to blow-up at t = 7.9",
    most: 100,
    error: 1e-4,
    prepare: timed({ speed: 0.8 }, 7.91769),
  },
  "painleve-wave-open": {
    what: "`painleveWave`, c = 0.8, with a Sommerfeld wall",
    error: 1e-4,
    prepare: timed({ speed: 0.8, walls: "sommerfeld" }, 5.14533),
  },
  "painleve-wave-fast": {
    what: "`painleveWave`, c = 1.5, to blow-up at t = 73",
    error: 1e-4,
    prepare: timed({ speed: 1.5 }, 73.48073),
  },
  "painleve-wave-slow": {
    what: "`painleveWave`, c = 0.1, with sharp fronts",
    error: 1e-4,
    long: true,
    prepare: timed({ speed: 0.1 }, 2.60557),
  },
};
