// The declaration of nft.
import { InputError } from "../../../errors.js";
import { intervalOf } from "../../files/axis.js";
import type { UserFunction } from "../../function.js";
import { signalOn } from "../../signal.js";
import type { Tool } from "../../tool.js";
import { spectrumFigure, spectrumTables } from "./display.js";
import { kdvTransform } from "./kdv.js";
import { nlsTransform } from "./nls.js";
import type { NftParameters, NftResult } from "./types.js";

export interface NftSettings {
  equation: NonNullable<NftParameters["equation"]>;
  q: UserFunction;
  interval: [from: number, to: number];
  xi: Float64Array | undefined;
  discrete: boolean;
}

/** With one more, so that 2^22 gaps between samples are taken too. */
const MOST_POINTS = 2 ** 22 + 1;

export const nftTool: Tool<NftSettings, NftResult> = {
  name: "nft",
  summary: "the nonlinear Fourier transform of a signal: its continuous spectrum and its solitons",
  description:
    "For the NLS equation i q_z + q_tt + 2 s |q|^2 q = 0, where s is 1 (focusing) or -1 (defocusing). " +
    "The solution of v' = [[-i xi, q], [-s conj(q), i xi]] v that is (exp(-i xi t), 0) on the left is " +
    "(a exp(-i xi t), b exp(i xi t)) on the right. The bound states are the zeros of a above the real axis. " +
    "For kdv, q is real, and the solution of -f'' + q f = xi^2 f that is exp(-i xi t) on the left is " +
    "a exp(-i xi t) + b exp(i xi t) on the right.",
  parameters: [
    {
      name: "equation",
      kind: "choice",
      choices: ["focusing", "defocusing", "kdv"],
      default: "focusing",
      description: "the equation",
    },
    {
      name: "q",
      kind: "function",
      variables: ["t|x"],
      complex: true,
      most: MOST_POINTS,
      required: true,
      description: "the signal: a function of t, or equally spaced samples with both ends included",
    },
    { name: "interval", kind: "interval", required: true, description: "the signal is zero outside this" },
    { name: "xi", kind: "list", most: MOST_POINTS, description: "where to give the continuous spectrum" },
    { name: "discrete", kind: "boolean", default: true, description: "find the bound states" },
  ],
  outputs: [
    { name: "a", kind: "complexList", description: "a at each xi" },
    { name: "b", kind: "complexList", description: "b at each xi" },
    { name: "reflection", kind: "complexList", description: "b / a at each xi" },
    {
      name: "boundStates",
      kind: "complexList",
      optional: true,
      description: "the zeros of a above the real axis, highest first",
    },
    { name: "normingConstants", kind: "complexList", optional: true, description: "b at each bound state" },
    { name: "residues", kind: "complexList", optional: true, description: "b / a' at each bound state" },
  ],
  error:
    "the change made by the last halving of the cells: over max(1, |a|) in a and b, absolute in the bound states, " +
    "and relative in their norming constants and residues",
  tolerance: 1e-10,
  onEngines: true,
  example: { q: "5.4*sech(t)", interval: "-32:32", xi: "-4:4:401" },
  file: {
    description: "samples of q, perhaps beside a column of their times, which gives the interval",
    async read(file) {
      const signal = await file.signal();
      const interval = intervalOf(signal);
      return { q: signal.values, ...(interval && { interval }) };
    },
  },

  async run({ equation, q, interval, xi, discrete }, job) {
    if (!xi && !discrete) throw new InputError("With discrete off, nft needs xi: there is nothing else to give.", "xi");
    const signal = await signalOn(job, q, interval);
    if (equation === "kdv") return kdvTransform(job, signal, xi ?? new Float64Array(), discrete);
    return nlsTransform(job, signal, equation === "focusing" ? 1 : -1, xi ?? new Float64Array(), discrete);
  },
  tables: (result, { xi }) => spectrumTables(result, xi),
  figure: (result, { equation, xi }) => spectrumFigure(result, equation, xi),
};
