// The kernels: which shader files make up each, and the layout of its jobs, which is read from the WGSL itself.
import bits from "../../../shaders/bits.wgsl";
import butterfly from "../../../shaders/butterfly.wgsl";
import combine from "../../../shaders/combine.wgsl";
import complex from "../../../shaders/complex.wgsl";
import damp from "../../../shaders/damp.wgsl";
import doubleSingle from "../../../shaders/double-single.wgsl";
import forward from "../../../shaders/fft-forward.wgsl";
import inverse from "../../../shaders/fft-inverse.wgsl";
import layout from "../../../shaders/fft-layout.wgsl";
import pass from "../../../shaders/fft-pass.wgsl";
import complexField from "../../../shaders/field-complex.wgsl";
import realField from "../../../shaders/field-real.wgsl";
import fill from "../../../shaders/fill.wgsl";
import functions from "../../../shaders/functions.wgsl";
import singleFunctions from "../../../shaders/functions-single.wgsl";
import kernel from "../../../shaders/kernel.wgsl";
import layers from "../../../shaders/layers.wgsl";
import map from "../../../shaders/map.wgsl";
import mirror from "../../../shaders/mirror.wgsl";
import multiply from "../../../shaders/multiply.wgsl";
import fusedProduct from "../../../shaders/product-fused.wgsl";
import splitProduct from "../../../shaders/product-split.wgsl";
import reduce from "../../../shaders/reduce.wgsl";
import samples from "../../../shaders/samples.wgsl";
import singleSamples from "../../../shaders/samples-single.wgsl";
import single from "../../../shaders/single.wgsl";
import stack from "../../../shaders/stack.wgsl";
import strip from "../../../shaders/strip.wgsl";
import tables from "../../../shaders/tables.wgsl";
import teams from "../../../shaders/teams.wgsl";
import tile from "../../../shaders/tile.wgsl";
import singleTile from "../../../shaders/tile-single.wgsl";
import transfer from "../../../shaders/transfer.wgsl";

/** Invocations in a workgroup, as in shaders/kernel.wgsl: the most that compatibility mode promises. */
export const THREADS = 128;
export const MAX_JOBS = 16;
/** Where the first job starts in the uniform block. */
export const JOBS_HEADER_BYTES = 16;
/** The bindings before this one hold the jobs and the tables. */
export const FIRST_SLOT_BINDING = 2;

/** The last file of each is its stage. */
export const KERNELS = {
  forward: [tables, tile, layout, pass, forward],
  inverse: [tables, functions, samples, tile, layout, pass, inverse],
  butterfly: [teams, butterfly],
  mirror: [tables, teams, mirror],
  combine: [teams, combine],
  multiply: [teams, multiply],
  fill: [teams, fill],
  damp: [teams, damp],
  map: [tables, functions, teams, map],
  reduce: [tables, functions, teams, reduce],
  transfer: [teams, transfer],
  "strip-real": [realField, teams, layers, strip],
  "strip-complex": [complexField, teams, layers, strip],
  "stack-real": [realField, teams, layers, stack],
  "stack-complex": [complexField, teams, layers, stack],
};
export type KernelName = keyof typeof KERNELS;

/** What a rough kernel has in place of each library of full precision. */
const IN_SINGLE = new Map([
  [doubleSingle, single],
  [splitProduct, ""],
  [functions, singleFunctions],
  [samples, singleSamples],
  [tile, singleTile],
]);

/** Each type is aligned to its size. */
const FIELD_BYTES = { Source: 16, Target: 16, Wide: 8, u32: 4, f32: 4 };

export interface JobField {
  readonly name: string;
  readonly type: keyof typeof FIELD_BYTES;
  /** In 4-byte words from the start of the job. */
  readonly at: number;
}

export interface Kernel {
  readonly name: KernelName;
  /** How many buffers a dispatch can reach. With the tables, that stays within the default limit of 8. */
  readonly slots: number;
  readonly fields: readonly JobField[];
  readonly jobBytes: number;
}

/** A kernel as it is compiled. */
export interface Variant {
  readonly kernel: Kernel;
  /** It computes in plain f32. */
  readonly rough: boolean;
  /** The bytes of a number in each slot. */
  readonly widths: readonly number[];
}

const roundUp = (n: number, multiple: number): number => Math.ceil(n / multiple) * multiple;

const described = new Map<KernelName, Kernel>();

export function kernelNamed(name: KernelName): Kernel {
  const known = described.get(name);
  if (known) return known;
  // The browser's bundle has the shaders without their layout.
  const source = KERNELS[name].join("\n").replace(/\/\/.*/g, "");
  const declaration = /struct Job ?\{(.*?)\}/s.exec(source)?.[1] ?? "";
  let end = 0;
  const fields = [...declaration.matchAll(/(\w+): ?(\w+),/g)].map((match): JobField => {
    const type = match[2] as JobField["type"];
    const start = roundUp(end, FIELD_BYTES[type]);
    end = start + FIELD_BYTES[type];
    return { name: match[1], type, at: start / 4 };
  });
  // One job always fits. The forward kernel has room for the two inputs and four outputs of a level of a tree.
  const views = fields.filter(({ type }) => type === "Source" || type === "Target").length;
  const found = { name, slots: name === "forward" ? 6 : views, fields, jobBytes: roundUp(end, 16) };
  described.set(name, found);
  return found;
}

/** For each width of a slot: its element's type, that element as four words, and four words as that element. */
const ELEMENTS: Record<number, [type: string, widened: (element: string) => string, narrowed: string]> = {
  4: ["u32", (element) => `vec4u(${element}, 0, 0, 0)`, "bits.x"],
  8: ["vec2u", (element) => `vec4u(${element}, 0, 0)`, "bits.xy"],
  16: ["vec4u", (element) => element, "bits"],
};

/** WGSL has no arrays of bindings, so slots are reached through a chain of branches, uniform over a workgroup. */
function slotCode(widths: readonly number[]): string {
  const elements = widths.map((width) => ELEMENTS[width]);
  const branches = (bodies: string[]): string =>
    bodies.map((body, slot) => `${slot < widths.length - 1 ? `if (slot == ${slot}) ` : ""}{ ${body} }`).join(" else ");
  const bindings = elements.map(
    ([type], slot) =>
      `@group(0) @binding(${FIRST_SLOT_BINDING + slot}) var<storage, read_write> slot${slot}: array<${type}>;`,
  );
  return `
${bindings.join("\n")}
fn loadBits(slot: u32, index: u32) -> vec4u {
  var bits: vec4u;
  ${branches(elements.map(([, widened], slot) => `bits = ${widened(`slot${slot}[index]`)};`))}
  return bits;
}
fn storeBits(slot: u32, index: u32, bits: vec4u) {
  ${branches(elements.map(([, , narrowed], slot) => `slot${slot}[index] = ${narrowed};`))}
}`;
}

/** The WGSL of a variant. `fused` takes the errors of products from `fma`. */
export function assemble({ kernel: { name, jobBytes }, rough, widths }: Variant, fused: boolean): string {
  const files = [bits, doubleSingle, splitProduct, complex, kernel, ...KERNELS[name]].map((file) => {
    if (rough) return IN_SINGLE.get(file) ?? file;
    return fused && file === splitProduct ? fusedProduct : file;
  });
  return [...files, `const MAX_JOBS = ${MAX_JOBS};`, `const JOB_BYTES = ${jobBytes};`, slotCode(widths)].join("\n");
}
