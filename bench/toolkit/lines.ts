// The cases of reflectometry and impedanceProfile.
import { impedanceProfile, reflectometry } from "../../src/toolkit/scattering/index.js";
import { noise } from "../../test/support/random.js";
import {
  bump,
  echoByTransforms,
  errorAtMiddles,
  FIVE_SECTIONS,
  gaussian,
  impedancesOf,
  s11Of,
} from "../../test/toolkit/scattering/lines.js";
import type { ToolCase } from "./case.js";

export const LINE_CASES: Record<string, ToolCase> = {
  reflectometry: {
    what: "`reflectometry`, a graded, lossy slab",
    error: 1e-9,
    async prepare() {
      const layers = [{ length: 0.01, permittivity: bump, conductivity: 0.5 }];
      return async () => {
        const found = await reflectometry({ layers, pulse: gaussian(60e-12, 10e-12), step: 1e-12, count: 160 });
        return () =>
          Math.max(Math.abs(found.reflected[90] + 0.2088033885), Math.abs(found.transmitted[100] - 0.4428218083));
      };
    },
  },
  "impedance-sweep": {
    what: "`impedanceProfile`, five sections from 2000 frequencies",
    error: 1e-4,
    async prepare() {
      const frequencies = Float64Array.from({ length: 2000 }, (_, k) => 1e7 * (k + 1));
      const s11 = s11Of(FIVE_SECTIONS, frequencies);
      return async () => {
        const found = await impedanceProfile({ frequencies, s11 }, { backend: "cpu" });
        return () => errorAtMiddles(found, FIVE_SECTIONS);
      };
    },
  },
  "impedance-layers": {
    what: "`impedanceProfile`, 2^18 random layers",
    most: 20,
    error: 1e-11,
    async prepare() {
      const gamma = noise(2 ** 18, 1, 0.002);
      const [reflected, exact] = [echoByTransforms(gamma), impedancesOf(gamma)];
      return async () => {
        const { impedance } = await impedanceProfile({ reflected, step: 1e-12 }, { backend: "cpu" });
        return () => exact.reduce((most, ohms, n) => Math.max(most, Math.abs(impedance[n] / ohms - 1)), 0);
      };
    },
  },
};
