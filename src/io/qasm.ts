// The single-qubit circuit of a result, in OpenQASM 3, with the signal angle as its input.
// Only gates whose global phase every version of the language agrees on are used: here that phase is observable.
import { InputError } from "../errors.js";
import { findConvention, type Product, stepsToCanonical } from "../qsp/conventions/index.js";
import type { Phases, Result } from "../types.js";
import { decimal, joined } from "./decimal.js";

interface Circuit {
  /** What `theta` is, and where the polynomial appears in the circuit's matrix U. */
  notes: string[];
  gates: string[];
  /** The k-th rotation in time. */
  rotation: (k: number) => string;
}

/** diag(exp(i a), 1) */
const SHIFT = "gate shift(a) r { x r; p(a) r; x r; }";

const SIGNALS: Record<Product["signal"], string> = {
  W: "rx(-2 * a) r;",
  R: "z r; ry(2 * a) r;",
  V: "z r; ry(2 * a) r; x r; z r; x r;",
};

function realCircuit(degree: number, phases: Float64Array, { signal, part, doubled }: Product): Circuit {
  const factor = doubled ? -1 : -2;
  return {
    notes: [
      "Set theta = arccos(x).",
      `${typeof part === "string" ? part : part[degree % 4]} <0|U|0> is the polynomial at x.`,
    ],
    gates: [`gate signal(a) r { ${SIGNALS[signal]} }`],
    // With d phases, no rotation comes before the first signal.
    rotation: (k) => (degree - k < phases.length ? `rz(${decimal(factor * phases[degree - k])}) q;` : ""),
  };
}

/** `phases` are those of the result, and for `reduced` the whole list. */
function circuitOf(result: Result, phases: Phases): Circuit {
  const { degree } = result;
  const entry = findConvention(result.convention);
  if (phases instanceof Float64Array) {
    if (entry.kind !== "qsp") throw new InputError(`${entry.name} angles are not one list.`, "phases");
    return realCircuit(degree, phases, entry.product);
  }
  const power = Number(result.lowestPower ?? 0);
  const value = `the polynomial at z${power === 0 ? "" : `, times z^${-power}`}.`;
  const signal = "gate signal(a) r { shift(a) r; }";
  if ("psi" in phases) {
    return {
      notes: ["Set theta so that z = exp(i theta).", `<0|U|1> is ${value}`],
      gates: [SHIFT, signal, "gate layer(a, b) r { p(b) r; ry(-2 * a) r; p(-b) r; }"],
      rotation: (k) => `layer(${decimal(phases.psi[degree - k])}, ${decimal(phases.phi[degree - k])}) q;`,
    };
  }
  if (entry.name === "qrisp") {
    const last = `\nrz(${decimal(-2 * phases.lambda)}) q;`;
    return {
      notes: ["Set theta so that z = exp(i theta).", `<0|U|0> is ${value}`],
      gates: [SHIFT, signal, "gate layer(a, b) r { rz(-2 * a) r; rx(-2 * b) r; }"],
      rotation: (k) =>
        `layer(${decimal(phases.theta[degree - k])}, ${decimal(phases.phi[degree - k])}) q;${k === degree ? last : ""}`,
    };
  }
  const first = `shift(${decimal(phases.lambda)}) q;\n`;
  return {
    notes: ["Set theta so that z = exp(i theta).", `<0|U|0> is ${value}`],
    gates: [SHIFT, signal, "gate layer(a, b) r { z r; ry(2 * a) r; shift(b) r; }"],
    rotation: (k) => `${k === 0 ? first : ""}layer(${decimal(phases.theta[k])}, ${decimal(phases.phi[k])}) q;`,
  };
}

/** Yields empty text while it works, which lets the writer pause. */
function* wholePhases(result: Result): Generator<string, Phases> {
  if (findConvention(result.convention).name !== "reduced") return result.phases;
  const steps = stepsToCanonical(result);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield "";
  }
}

export function* writeQasm(result: Result): Generator<string> {
  const { notes, gates, rotation } = circuitOf(result, yield* wholePhases(result));
  const about = `Degree ${result.degree}, convention ${result.convention}, scale ${result.scale}, error ${result.error}.`;
  const comments = [about, ...notes].map((note) => `// ${note.replace(/[^ -~]/g, " ")}`);
  const declarations = ["input float[64] theta;", ...gates, "qubit q;", ""];
  yield ["OPENQASM 3.0;", 'include "stdgates.inc";', ...comments, ...declarations].join("\n");
  yield* joined(result.degree + 1, rotation, "\nsignal(theta) q;\n");
  yield "\n";
}
