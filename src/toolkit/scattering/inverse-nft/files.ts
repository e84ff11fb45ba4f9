// The parameters in a user's file: samples of b, or a saved result of nft.
import { InputError } from "../../../errors.js";
import { figure } from "../../../parameters/wording.js";
import { evenAxis } from "../../files/axis.js";
import { readList } from "../../lists.js";
import type { InputFile } from "../../tool.js";
import { horizonOf } from "./spectrum.js";

type Fields = Record<string, unknown>;

export async function fromFile(file: InputFile): Promise<Fields> {
  const signal = await file.signal();
  if (/^(?:t|tau|times?)(?![a-z])/.test(signal.axisName ?? "")) {
    throw new InputError("The file's axis is time, and a spectrum beside xi is needed. A signal is an input for nft.");
  }
  const band = evenAxis(signal);
  const isReflection = /refl|b ?\/ ?a|(?:^|[^a-z])(?:r|rho)(?![a-z])/.test(signal.name ?? "");
  return { [isReflection ? "reflection" : "b"]: signal.values, ...(band && { band }) };
}

/** Radiation beyond the horizon of `xi` would come back at another time, from samples that look smooth. */
function checkHorizon(xi: Float64Array, interval: unknown, file: InputFile): void {
  const horizon = horizonOf({ from: xi[0], to: xi[xi.length - 1] }, xi.length);
  const [from, to] = readList(interval ?? [0, 0], { name: "interval", most: 2 }).re;
  const farthest = Math.max(Math.abs(from), Math.abs(to));
  if (!(farthest > horizon)) return;
  const fault =
    `The result's xi resolve only |t| < ${figure(horizon)}, and its interval reaches ${figure(farthest)}: radiation out ` +
    `there comes back at the wrong time. Run nft with a step in xi below ${figure(Math.PI / (2 * farthest))}.`;
  if (Math.abs(from + to) / 2 > horizon) throw new InputError(fault);
  file.warn(fault);
}

/** A result with part of the spectrum missing is refused: it would give another signal, and nothing would show that. */
export function fromSaved(matched: Fields, saved: Fields, file: InputFile): Fields {
  const { equation, b, boundStates, normingConstants } = matched;
  if (saved.tool !== "nft") throw new InputError("The only other tool whose result inverse-nft takes is nft.");
  if (equation === "kdv") throw new InputError("The result is for KdV, and inverse-nft is for NLS only.");
  if (equation !== "defocusing" && boundStates === undefined) {
    throw new InputError("The result has no boundStates, which the signal needs. Run nft with its discrete spectrum.");
  }
  const { re: xi } = readList(saved.xi ?? [], { name: "xi", most: Infinity, mayBeEmpty: true });
  if (xi.length < 2 || xi.some((value, k) => k > 0 && value <= xi[k - 1])) {
    throw new InputError("The result needs b at equally spaced, rising xi. Run nft with a range of xi.");
  }
  const band = evenAxis({ values: { re: xi }, axis: xi, axisName: "xi" });
  checkHorizon(xi, saved.interval, file);
  return { equation, band, b, boundStates, normingConstants };
}
