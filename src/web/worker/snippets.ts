// Python programs that run a result's angles in another package, on a small example operator.
import { decimal } from "../../io/decimal.js";
import { convert } from "../../library/index.js";
import type { Convention, Phases, Result } from "../../types.js";
import { fileOf } from "./files.js";
import type { Solution } from "./solve.js";

export type Framework = "pennylane" | "qualtran" | "qrisp" | "cudaq";

interface Template {
  convention: Convention;
  imports: string;
  /** Uses `angles`, which has the shape of the .npy file, and for GQSP `lowest_power`. */
  body: string;
}

/** Above this degree the angles are loaded from a file. */
const HIGHEST_INLINE_DEGREE = 1000;
const ANGLES_A_LINE = 4;

const QUALTRAN_IMPORTS = `from qualtran import BloqBuilder, CtrlSpec
from qualtran.bloqs.basic_gates import Rx`;

const QUALTRAN_BUILDER = `U = Rx(0.6)  # Your unitary, as a bloq.

bb = BloqBuilder()
signal = bb.add_register("signal", 1)
system = {register.name: bb.add_register(register) for register in U.signature}


def add_controlled(bloq, value, signal, system):
    _, add = bloq.get_ctrl_system(CtrlSpec(cvs=value))
    (signal,), outputs = add(bb, [signal], system)
    return signal, dict(zip(system, outputs))

`;

const QUALTRAN_END = `bloq = bb.finalize(signal=signal, **system)

block = bloq.tensor_contract()[:2, :2]`;

const TEMPLATES: Record<Framework, { qsp?: Template; gqsp?: Template }> = {
  pennylane: {
    qsp: {
      convention: "pennylane-qsvt",
      imports: "import pennylane as qml",
      body: `A = np.array([[0.3, 0.1], [0.1, -0.5]])  # Your Hermitian matrix, of norm at most 1.
wires = [0, 1]
projectors = [qml.PCPhase(angle, dim=len(A), wires=wires) for angle in angles]
circuit = qml.QSVT(qml.BlockEncode(A, wires=wires), projectors)

corner = qml.matrix(circuit, wire_order=wires)[: len(A), : len(A)]
block = (corner + corner.conj().T) / 2  # The polynomial of A is the Hermitian part.`,
    },
    gqsp: {
      convention: "pennylane-gqsp",
      imports: "import pennylane as qml",
      body: `U = qml.RX(0.6, wires=1)  # Your unitary.
circuit = qml.prod(qml.pow(U, lowest_power), qml.GQSP(U, angles, control=0))

block = qml.matrix(circuit, wire_order=[0, 1])[:2, :2]  # The polynomial of U.`,
    },
  },
  qualtran: {
    qsp: {
      convention: "wx-im",
      imports: QUALTRAN_IMPORTS,
      body: `${QUALTRAN_BUILDER}
for k, angle in enumerate(angles):
    if k > 0:
        signal, system = add_controlled(U, 0, signal, system)
        signal, system = add_controlled(U.adjoint(), 1, signal, system)
    signal = bb.add(Rx(-2 * angle), q=signal)
signal = bb.add(Rx(np.pi), q=signal)
${QUALTRAN_END}  # The polynomial of (U + U^-1) / 2: for a qubitized walk, of H / lambda.`,
    },
    gqsp: {
      convention: "qualtran",
      imports: `${QUALTRAN_IMPORTS}, SU2RotationGate`,
      body: `${QUALTRAN_BUILDER}
for k, (theta, phi, lambd) in enumerate(angles.T):
    if k > 0:
        signal, system = add_controlled(U, 0, signal, system)
    signal = bb.add(SU2RotationGate(theta, phi, lambd), q=signal)
for _ in range(abs(lowest_power)):
    system = bb.add_d(U if lowest_power > 0 else U.adjoint(), **system)
${QUALTRAN_END}  # The polynomial of U.`,
    },
  },
  qrisp: {
    gqsp: {
      convention: "qrisp",
      imports: "from qrisp import QuantumBool, QuantumVariable, invert, rx\nfrom qrisp.gqsp import GQSP",
      body: `
def U(system):
    rx(0.6, system[0])  # Your unitary.


signal = QuantumBool()
system = QuantumVariable(1, qs=signal.qs)
k = min(max(0, -lowest_power), len(angles[0]) - 1)  # GQSP lowers the powers by at most the degree.
GQSP(signal, system, unitary=U, angles=(angles[0], angles[1], angles[2, 0]), k=k)
for _ in range(lowest_power):
    U(system)
for _ in range(-lowest_power - k):
    with invert():
        U(system)

block = signal.qs.get_unitary()[:2, :2]  # The polynomial of U.`,
    },
  },
  cudaq: {
    qsp: {
      convention: "cudaq",
      imports: "import cudaq\nfrom cudaq_algorithms import QSVT, PauliLCU, sim_utils",
      body: `cudaq.set_target("qpp-cpu")
H = {"I": 0.2, "X": 0.3, "Z": -0.5}  # Your Hamiltonian. It is encoded divided by the sum of these weights' sizes.
circuit = QSVT(PauliLCU(H))

corner = np.transpose([sim_utils.transform(circuit, ket, angles, "qsvt") for ket in np.eye(2)])
corner = np.exp(-0.5j * angles.sum()) * corner
block = (corner - corner.conj().T) / 2j  # The polynomial of H is the anti-Hermitian part, over i.`,
    },
  },
};

const kindOf = ({ phases }: Result): "qsp" | "gqsp" => (phases instanceof Float64Array ? "qsp" : "gqsp");

/** The packages that have a circuit for this kind of angles. */
export const frameworksFor = (result: Result): string[] =>
  Object.entries(TEMPLATES).flatMap(([name, templates]) => (templates[kindOf(result)] ? name : []));

function pythonList(values: ArrayLike<number>, indent: string): string {
  const numbers = Array.from(values, decimal);
  const lines: string[] = [];
  while (numbers.length > 0) lines.push(`${indent}    ${numbers.splice(0, ANGLES_A_LINE).join(", ")},\n`);
  return `[\n${lines.join("")}${indent}]`;
}

function pythonArray(phases: Phases): string {
  if (!("lambda" in phases)) return `np.array(${pythonList(phases as Float64Array, "")})`;
  const rows = [phases.theta, phases.phi].map((row) => pythonList(row, "    "));
  return `np.array([\n    ${[...rows, `[${decimal(phases.lambda)}] + [0.0] * ${phases.phi.length - 1}`].join(",\n    ")},\n])`;
}

/** A browser saves a second file of one name under another, so the program checks that it has the right one. */
function pythonLoad({ name }: File, { phases, degree }: Result): string {
  const middle = Math.floor(degree / 2);
  const angle = ("theta" in phases ? phases.theta : (phases as Float64Array))[middle];
  return `np.load("${name}")\nassert angles.flat[${middle}] == ${decimal(angle)}, "This file holds other angles."`;
}

/** The visitor's text stays on its line, and off the first two, where Python looks for an encoding. */
function header({ degree, convention, bits, error, scale }: Result, { title, result }: Solution): string {
  const { approximationError, warnings = [] } = result;
  const lines = [
    `Angles from phasewright: degree ${degree}, convention ${convention}, verified error ${error.toExponential(2)}.`,
    `They produce ${scale} times the target.`,
    `Target: ${title}`,
    approximationError && `The polynomial approximates that function to ${approximationError.toExponential(2)}.`,
    bits && `Each angle is a multiple of 2 pi / 2^${bits}.`,
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
  return lines.flatMap((line) => (line ? `# ${line.replace(/[^ -~]/g, "?")}` : [])).join("\n");
}

/** The program, and the file that it loads if it needs one. */
export async function snippetOf(solution: Solution, framework: Framework): Promise<{ code: string; file?: File }> {
  const kind = kindOf(solution.result);
  const template = TEMPLATES[framework][kind];
  if (!template) throw new Error(`There is no ${framework} program for these angles.`);
  const { convention, imports, body } = template;
  const result = await convert(solution.result, convention, { backend: "cpu" });
  const file = result.degree > HIGHEST_INLINE_DEGREE ? fileOf({ result }, "npy") : undefined;
  const lines = [
    header(result, solution),
    `import numpy as np\n${imports}\n`,
    `angles = ${file ? pythonLoad(file, result) : pythonArray(result.phases)}`,
    ...(kind === "gqsp" ? [`lowest_power = ${result.lowestPower ?? 0}`] : []),
    `\n${body}\nprint(block)\n`,
  ];
  return { code: lines.join("\n"), file };
}
