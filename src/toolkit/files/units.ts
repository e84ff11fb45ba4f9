// The unit that the header of a file's axis names, as in "time (ns)", "t_ps" or "Freq/GHz".
import { InputError } from "../../errors.js";
import { quote } from "../../parameters/wording.js";
import type { FileSignal } from "../tool.js";
import { evenAxis } from "./axis.js";

/** Headers arrive in lower case, so "mhz" is MHz: nobody sweeps in millihertz. */
const UNITS = {
  time: {
    prefixes: { "": 1, m: 1e-3, u: 1e-6, µ: 1e-6, μ: 1e-6, n: 1e-9, p: 1e-12, f: 1e-15 },
    long: { milli: 1e-3, micro: 1e-6, nano: 1e-9, pico: 1e-12, femto: 1e-15 },
    base: /(?:s|secs?|seconds?)$/,
    names: /^(?:t|times?)?$/,
    example: "time (ns)",
  },
  frequency: {
    prefixes: { "": 1, k: 1e3, m: 1e6, g: 1e9, t: 1e12 },
    long: { kilo: 1e3, mega: 1e6, giga: 1e9, tera: 1e12 },
    base: /(?:hz|hertz)$/,
    names: /^(?:f|freqs?|frequency|frequencies)?$/,
    example: "frequency (GHz)",
  },
};

/** What turns the axis into seconds or hertz. With no unit named, it is in those already. Any other header is refused. */
export function unitOf({ axisName = "" }: FileSignal, quantity: keyof typeof UNITS): number {
  const { prefixes, long, base, names, example } = UNITS[quantity];
  const factors = new Map(Object.entries({ ...prefixes, ...long }));
  const words = axisName.split(/[\s()[\]{}/_.,:-]+/).filter((word) => word !== "" && word !== "in");
  const last = words.at(-1) ?? "";
  if (words.length <= 1 && names.test(last)) return 1;
  const factor = base.test(last) ? factors.get(last.replace(base, "")) : undefined;
  // A power of ten in the header would be one more factor.
  if (factor !== undefined && !/\d/.test(axisName)) return factor;
  throw new InputError(
    `The column ${quote(axisName)} is not a ${quantity} in a known unit. Head it like "${example}".`,
  );
}

/** The seconds between the samples of a signal. Undefined if the file has no column of times. */
export function timeStep(signal: FileSignal): number | undefined {
  const span = evenAxis(signal);
  return span && (unitOf(signal, "time") * (span[1] - span[0])) / (signal.values.re.length - 1);
}
