// The timed calls of mediumScattering and mediumImage.
import { type MediumScatteringParameters, mediumImage, mediumScattering } from "../../src/toolkit/scattering/index.js";
import { uniform } from "../../test/support/random.js";
import {
  ballSeries,
  errorOnMesh,
  fresnelLines,
  fresnelRod,
  relativeError,
  ring,
  rodSeries,
  sphere,
} from "../../test/toolkit/scattering/medium-series.js";
import type { ToolCase } from "./case.js";

const FAR = { size: 2, incidence: "plane", measure: "far" } as const;

const timed = (parameters: MediumScatteringParameters, exact: unknown) => async () => {
  const { scattered } = await mediumScattering(parameters);
  return () => relativeError(scattered, exact);
};

const fresnelCase = (gigahertz: number): ToolCase => ({
  what: `\`mediumImage\`, a rod in the Fresnel layout at ${gigahertz} GHz, with 15% noise`,
  most: 150,
  error: 0.48,
  async prepare() {
    const random = uniform(gigahertz);
    const fresnel = fresnelLines([1, 2, 3, 4, 5, 6, 7, 8], () => 0.37 * (random() - 0.5)).join("\n");
    return async () => {
      const result = await mediumImage({ fresnel, frequencies: 1e9 * gigahertz, size: 0.15, grid: 32, noise: 0.15 });
      return () => errorOnMesh(result, fresnelRod, 0.15);
    };
  },
});

export const MEDIUM_CASES: Record<string, ToolCase> = {
  "medium-disc": {
    what: "`mediumScattering`, a disc on grid 128, 16 sources",
    error: 1e-4,
    async prepare() {
      const layout = { ...FAR, k: 6, sources: ring(16), receivers: ring(32) };
      return timed({ ...layout, contrast: "x^2 + y^2 < 0.25", grid: 128 }, rodSeries({ ...layout, radius: 0.5, q: 1 }));
    },
  },
  "medium-ball": {
    what: "`mediumScattering`, a ball on grid 32, 4 sources",
    error: 2e-3,
    async prepare() {
      const layout = { ...FAR, k: 4, sources: sphere(4), receivers: sphere(24) };
      const contrast = "0.8*(x^2 + y^2 + z^2 < 0.36)";
      return timed({ ...layout, contrast, grid: 32 }, ballSeries({ ...layout, radius: 0.6, q: 0.8 }));
    },
  },
  "medium-fresnel-3": fresnelCase(3),
  "medium-fresnel-5": fresnelCase(5),
};
