// The declaration of inverseNft.
import type { Tool } from "../../tool.js";
import { MOST_STATES } from "./bound-states.js";
import { figureOf, tablesOf } from "./display.js";
import { fromFile, fromSaved } from "./files.js";
import { type InverseNftSettings, invert } from "./inverse-nft.js";
import type { InverseNftResult } from "./types.js";

/** As many as nft takes and gives. */
const MOST_ENTRIES = 2 ** 22 + 1;

const onBand = { kind: "function", variables: ["xi"], complex: true, most: MOST_ENTRIES } as const;
const forEachState = { kind: "complexList", most: MOST_STATES, mayBeEmpty: true } as const;

export const inverseNftTool: Tool<InverseNftSettings, InverseNftResult> = {
  name: "inverseNft",
  summary: "the signal that has a given nonlinear Fourier spectrum",
  description:
    "Inverts nft for the NLS equation i q_z + q_tt + 2 sigma |q|^2 q = 0. The radiation is given by b or by reflection, on " +
    "band, and is zero outside it. Solitons are given by boundStates with normingConstants, and need the focusing " +
    "equation. Either part may be left out.",
  parameters: [
    {
      name: "equation",
      kind: "choice",
      choices: ["focusing", "defocusing"],
      default: "focusing",
      description: "sigma = 1 or -1",
    },
    { name: "t", kind: "list", most: MOST_ENTRIES, required: true, description: "the times at which q is wanted" },
    { name: "band", kind: "interval", description: "the range of xi on which b or reflection is given" },
    { name: "b", ...onBand, description: "the scattering coefficient b; below 1 in modulus when focusing" },
    { name: "reflection", ...onBand, description: "b / a, in place of b; below 1 in modulus when defocusing" },
    { name: "boundStates", ...forEachState, description: "the zeros of a above the real axis, all distinct" },
    { name: "normingConstants", ...forEachState, description: "for each bound state, the b_j of phi = b_j psi" },
  ],
  outputs: [{ name: "q", kind: "complexList", description: "the signal at each t" }],
  error: "the changes in q from half the step, a wider time window and other rounding, over max|q|",
  tolerance: 1e-8,
  onEngines: true,
  example: {
    t: "-12:12:601",
    band: "-10:10",
    b: "0.8*sech(pi*xi)",
    boundStates: "0.5+1i, -0.5+0.7i",
    normingConstants: "1e4, 1e-3i",
  },
  file: {
    description:
      "samples of b, or of reflection if they are named so, beside an equally spaced column xi; or a saved result of nft",
    read: fromFile,
  },
  fromSaved,
  run: invert,
  tables: tablesOf,
  figure: figureOf,
};
