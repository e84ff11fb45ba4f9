// The timed calls of sineGordon.
import { type SineGordonParameters, sineGordon } from "../../src/toolkit/waves/index.js";
import { errorsOf, KINKS, type Known } from "../../test/toolkit/waves/sine-gordon-closed-forms.js";
import type { ToolCase } from "./case.js";

interface Goals extends Pick<ToolCase, "what" | "most" | "error"> {
  /** The goal for the root mean square of the error, at each time. */
  rms?: number;
}

/** Without nodes, the goal for the error is also the tolerance. */
function caseOf({ parameters, exact }: Known, more: Partial<SineGordonParameters>, goals: Goals): ToolCase {
  const { rms: allowed = Number.POSITIVE_INFINITY, ...rest } = goals;
  return {
    ...rest,
    prepare: async () => async () => {
      const result = await sineGordon({ ...parameters, ...more }, more.nodes ? {} : { tolerance: goals.error });
      return () => {
        const { largest, rms } = errorsOf(result, exact);
        if (rms > allowed) throw new Error(`The root mean square error is ${rms}, above ${allowed}.`);
        return largest;
      };
    },
  };
}

export const SINE_GORDON_CASES: Record<string, ToolCase> = {
  "sine-gordon-2-meshless": caseOf(
    KINKS.plane,
    { nodes: 3249 },
    { what: "`sineGordon`, a kink in [−7, 7]² on 3249 Sobol nodes", most: 250, error: 2e-3 },
  ),
  "sine-gordon-2": caseOf(KINKS.plane, {}, { what: "`sineGordon`, a kink in [−7, 7]² to 1e-9", error: 1e-9 }),
  "sine-gordon-5": caseOf(
    KINKS.five,
    { points: 4096 },
    { what: "`sineGordon`, a kink in [−6, 6]⁵ to 0.07", most: 1000, error: 0.07, rms: 0.005 },
  ),
  "sine-gordon-5-meshless": caseOf(
    KINKS.smallFive,
    { nodes: 2048 },
    { what: "`sineGordon`, a kink in [−1, 1]⁵ on 2048 Sobol nodes", error: 0.06 },
  ),
  "sine-gordon-7-meshless": caseOf(
    KINKS.smallSeven,
    { nodes: 4096 },
    { what: "`sineGordon`, a kink in [−1, 1]⁷ on 4096 Sobol nodes", error: 0.15 },
  ),
  "sine-gordon-7": caseOf(KINKS.smallSeven, {}, { what: "`sineGordon`, a kink in [−1, 1]⁷ to 0.002", error: 0.002 }),
};
