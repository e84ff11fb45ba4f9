// The kernels: which shader files make up each, and the layout of its jobs, which is read from the WGSL itself.
import butterfly from "../../../shaders/butterfly.wgsl";
import combine from "../../../shaders/combine.wgsl";
import doubleSingle from "../../../shaders/double-single.wgsl";
import forward from "../../../shaders/fft-forward.wgsl";
import inverse from "../../../shaders/fft-inverse.wgsl";
import pass from "../../../shaders/fft-pass.wgsl";
import complex from "../../../shaders/field-complex.wgsl";
import real from "../../../shaders/field-real.wgsl";
import functions from "../../../shaders/functions.wgsl";
import kernel from "../../../shaders/kernel.wgsl";
import layers from "../../../shaders/layers.wgsl";
import map from "../../../shaders/map.wgsl";
import mirror from "../../../shaders/mirror.wgsl";
import reduce from "../../../shaders/reduce.wgsl";
import stack from "../../../shaders/stack.wgsl";
import strip from "../../../shaders/strip.wgsl";
import tables from "../../../shaders/tables.wgsl";
import teams from "../../../shaders/teams.wgsl";

/** Invocations in a workgroup, as in shaders/kernel.wgsl: the most that compatibility mode promises. */
export const THREADS = 128;
export const MAX_JOBS = 16;
/** Where the first job starts in the uniform block. */
export const JOBS_HEADER_BYTES = 16;
/** The bindings before this one hold the jobs and the tables. */
export const FIRST_SLOT_BINDING = 2;

const KERNELS = {
  forward: [tables, pass, forward],
  inverse: [tables, functions, pass, inverse],
  butterfly: [teams, butterfly],
  mirror: [tables, teams, mirror],
  combine: [teams, combine],
  map: [tables, functions, teams, map],
  reduce: [tables, functions, teams, reduce],
  "strip-real": [real, teams, layers, strip],
  "strip-complex": [complex, teams, layers, strip],
  "stack-real": [real, teams, layers, stack],
  "stack-complex": [complex, teams, layers, stack],
};
export type KernelName = keyof typeof KERNELS;

/** Each type is aligned to its size. */
const FIELD_BYTES = { Source: 16, Target: 16, Real: 8, u32: 4, f32: 4 };

export interface JobField {
  readonly name: string;
  readonly type: keyof typeof FIELD_BYTES;
  /** In 4-byte words from the start of the job. */
  readonly at: number;
}

export interface Kernel {
  readonly name: KernelName;
  readonly code: string;
  /** How many buffers a dispatch can reach. With the tables, that stays within the default limit of 8. */
  readonly slots: number;
  readonly fields: readonly JobField[];
  readonly jobBytes: number;
}

const roundUp = (n: number, multiple: number): number => Math.ceil(n / multiple) * multiple;

/** WGSL has no arrays of bindings, so slots are reached through a chain of branches, uniform over a workgroup. */
function slotCode(slots: number): string {
  const each = (text: (slot: number) => string, separator: string): string =>
    Array.from({ length: slots }, (_, slot) => text(slot)).join(separator);
  const branches = (body: (buffer: string) => string): string =>
    each((slot) => `${slot < slots - 1 ? `if (slot == ${slot}) ` : ""}{ ${body(`slot${slot}`)} }`, " else ");
  return `
${each((slot) => `@group(0) @binding(${FIRST_SLOT_BINDING + slot}) var<storage, read_write> slot${slot}: array<Real>;`, "\n")}
fn loadCells(slot: u32, cells: vec2u) -> Complex {
  var value: Complex;
  ${branches((buffer) => `value = Complex(${buffer}[cells.x], ${buffer}[cells.y]);`)}
  return value;
}
fn storeCells(slot: u32, cells: vec2u, value: Complex) {
  ${branches((buffer) => `${buffer}[cells.x] = value.xy; ${buffer}[cells.y] = value.zw;`)}
}`;
}

export function assemble(name: KernelName): Kernel {
  const code = [doubleSingle, kernel, ...KERNELS[name]].join("\n");
  const declaration = /^struct Job \{$(.*?)^\}/ms.exec(code)?.[1] ?? "";
  let end = 0;
  const fields = [...declaration.matchAll(/^ {2}(\w+): (\w+),/gm)].map((match): JobField => {
    const type = match[2] as JobField["type"];
    const start = roundUp(end, FIELD_BYTES[type]);
    end = start + FIELD_BYTES[type];
    return { name: match[1], type, at: start / 4 };
  });
  // One job always fits. The forward kernel gets a slot more, for two jobs with an input and an output each.
  const views = fields.filter(({ type }) => type === "Source" || type === "Target").length;
  const slots = name === "forward" ? views + 1 : views;
  const jobBytes = roundUp(end, 16);
  const sizes = `const MAX_JOBS = ${MAX_JOBS};\nconst JOB_BYTES = ${jobBytes};`;
  return { name, code: code + sizes + slotCode(slots), slots, fields, jobBytes };
}
