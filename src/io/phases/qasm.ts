// The single-qubit circuit of a result, in OpenQASM 3, with the signal angle as its input.
// Only gates whose global phase every version of the language agrees on are used: here that phase is observable.
// The specification takes a gate's parameters modulo 2 pi, and Qiskit does not. Adding 2 pi negates rx, ry and rz, so
// each of those gets an argument in [0, 2 pi), or is applied twice. Any argument serves for p.

import { InputError } from "../../errors.js";
import { ExactAngle, HALF } from "../../qsp/conventions/exact-angle.js";
import { findConvention, type Product, stepsToCanonical } from "../../qsp/conventions/index.js";
import type { Phases, Result } from "../../types.js";
import { decimal, joined } from "../decimal.js";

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
  W: "z r; rx(a) r; rx(a) r; z r;",
  R: "z r; ry(a) r; ry(a) r;",
  V: "z r; ry(a) r; ry(a) r; x r; z r; x r;",
};

function realCircuit(degree: number, phases: Float64Array, { signal, part, doubled }: Product): Circuit {
  const factor = doubled ? 0.5 : 1;
  return {
    notes: [
      "Set theta = arccos(x).",
      `${typeof part === "string" ? part : part[degree % 4]} <0|U|0> is the polynomial at x.`,
    ],
    gates: [`gate signal(a) r { ${SIGNALS[signal]} }`],
    // With d phases, no rotation comes before the first signal.
    rotation: (k) => (degree - k < phases.length ? turn("rz", factor * phases[degree - k]) : ""),
  };
}

/** Minus the identity. */
const MINUS = "gate minus r { x r; z r; x r; z r; }";

/** Twice this is safely short of 2 pi. */
const LARGEST_TURN = 3;

/** exp(i a X), and so on, by one rotation. Another Pauli gate on both sides reverses it: adding 2 pi would cost digits. */
function turn(gate: "rx" | "ry" | "rz", a: number): string {
  if (Math.abs(a) > LARGEST_TURN) {
    const angle = new ExactAngle().set(a);
    const halfTurns = angle.wrap(HALF);
    return `${halfTurns % 2 === 0 ? "" : "minus q; "}${turn(gate, angle.value)}`;
  }
  const rotation = `${gate}(${decimal(2 * Math.abs(a))}) q;`;
  const flip = gate === "rz" ? "x q;" : "z q;";
  return a > 0 ? `${flip} ${rotation} ${flip}` : rotation;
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
      gates: [SHIFT, signal],
      rotation: (k) => {
        const phi = phases.phi[degree - k];
        return `p(${decimal(phi)}) q; ${turn("ry", phases.psi[degree - k])} p(${decimal(-phi)}) q;`;
      },
    };
  }
  if (entry.name === "qrisp") {
    const last = `\n${turn("rz", phases.lambda)}`;
    return {
      notes: ["Set theta so that z = exp(i theta).", `<0|U|0> is ${value}`],
      gates: [SHIFT, signal],
      rotation: (k) =>
        `${turn("rz", phases.theta[degree - k])} ${turn("rx", phases.phi[degree - k])}${k === degree ? last : ""}`,
    };
  }
  const first = `shift(${decimal(phases.lambda)}) q;\n`;
  return {
    notes: ["Set theta so that z = exp(i theta).", `<0|U|0> is ${value}`],
    gates: [SHIFT, signal],
    rotation: (k) => `${k === 0 ? first : ""}z q; ${turn("ry", -phases.theta[k])} shift(${decimal(phases.phi[k])}) q;`,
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
  const declarations = ["input float[64] theta;", MINUS, ...gates, "qubit q;", ""];
  yield ["OPENQASM 3.0;", 'include "stdgates.inc";', ...comments, ...declarations].join("\n");
  yield* joined(result.degree + 1, rotation, "\nsignal(theta) q;\n");
  yield "\n";
}
