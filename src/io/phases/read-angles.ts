// Reads angles: a saved result, or another tool's list or GQSP table.
import { InputError } from "../../errors.js";
import { ExactAngle, FULL } from "../../qsp/conventions/exact-angle.js";
import { findConvention } from "../../qsp/conventions/index.js";
import { MOST_BITS } from "../../qsp/options.js";
import { type Angles, type Convention, FORMAT, type Phases, type Result } from "../../types.js";
import type { Source } from "../bytes.js";
import { findIndex, findSequence, realParts } from "../columns.js";
import { type ReadOptions, readDocument } from "../document.js";
import { asTable, numberField, tableField } from "../fields.js";
import { GQSP_SIZE, QSP_SIZE, type SizeLimit } from "../limits.js";
import { Table } from "../table.js";
import type { Json, JsonObject } from "../text/json.js";
import { quote } from "../text/scanner.js";
import { provenanceOf } from "./provenance.js";
import { statedConvention } from "./stated-convention.js";

export interface AnglesOptions extends ReadOptions {
  /** Helps to read a table whose columns have no names. It is not copied into what is returned. */
  convention?: Convention;
}

export function anglesLimit(convention: Convention | undefined): SizeLimit {
  return convention && findConvention(convention).kind === "gqsp" ? GQSP_SIZE : QSP_SIZE;
}

/** Angles with a `convention` only where the file tells it. A saved result comes back with all its fields. */
export async function readAngles(source: Source, options: AnglesOptions = {}): Promise<Angles | Result> {
  const document = await readDocument(source, { ...options, wanted: "angles", limit: anglesLimit(options.convention) });
  if (!(document instanceof Table)) return fromObject(document, options);
  const convention = statedConvention(document.conventions, document.names ?? [], options);
  return convention ? { ...fromTable(document, { ...options, convention }), convention } : fromTable(document, options);
}

const NLFT_QSP_TYPES = new Map<Json | undefined, Convention>([
  ["@qspx/phase_factors/chebqsp", "nlft-qsp"],
  ["@qspx/phase_factors/qsvt", "reflection"],
]);

function fromObject(object: JsonObject, options: AnglesOptions): Angles | Result {
  const type = object.get("@type");
  const listKey = ["phases", "angles"].find((key) => object.has(key));
  if (!listKey && (object.has("coefficients") || object.has("coeffs") || object.has("chebyshev"))) {
    throw new InputError("The file holds a polynomial, where angles are due.");
  }
  if (type === "@qspx/phase_factors/gqsp") return fromNamed(object, "qrisp");
  if (type !== undefined) {
    const convention = NLFT_QSP_TYPES.get(type);
    if (!convention)
      throw new InputError(`Of nlft-qsp's angles, chebqsp, qsvt and gqsp can be read, but not ${quote(String(type))}.`);
    return { phases: angleList(tableField(object, "phi")), convention };
  }

  const stated = object.get("convention");
  const convention = stated === undefined ? undefined : (String(stated) as Convention);
  if (convention !== undefined) findConvention(convention);
  const holder = listKey ? object.get(listKey) : object;
  const angles =
    holder instanceof Map && !asTable(holder)
      ? fromNamed(holder, convention ?? options.convention)
      : fromTable(tableField(object, listKey ?? "phases"), {
          ...options,
          convention: convention ?? options.convention,
        });
  if (convention) angles.convention = convention;

  const fields: Record<string, unknown> = {};
  for (const key of ["degree", "lowestPower", "scale", "error", "tolerance", "approximationError"]) {
    const value = numberField(object, key);
    if (value !== undefined) fields[key] = value;
  }
  if (object.get("format") !== FORMAT) return { ...angles, ...fields };
  if (!convention) throw new InputError('The result has lost its field "convention".');
  for (const key of ["method", "backend", "reason", "stats"]) {
    if (object.has(key)) fields[key] = toPlain(object.get(key));
  }
  return { format: FORMAT, ...angles, ...fields, ...bitsOf(object), ...provenanceOf(object) } as Result;
}

function bitsOf(object: JsonObject): Pick<Result, "bits"> {
  const bits = numberField(object, "bits");
  if (bits === undefined) return {};
  if (Number.isInteger(bits) && bits >= 1 && bits <= MOST_BITS) return { bits };
  throw new InputError(`The field "bits" must be a whole number from 1 to ${MOST_BITS}.`);
}

function toPlain(value: Json | undefined): unknown {
  if (value instanceof Table) return Array.from(value.re);
  if (value instanceof Map) return Object.fromEntries(Array.from(value, ([key, item]) => [key, toPlain(item)]));
  return Array.isArray(value) ? value.map(toPlain) : value;
}

function angleList(table: Table): Float64Array {
  const sequence = findSequence(table, false);
  const { index } = sequence;
  if (index && (index.step !== 1 || index.first < 0 || index.first > 1)) {
    throw new InputError(`${table.description}, and the index does not count from 0 or 1 in ones. Are rows missing?`);
  }
  return realParts(sequence, "Angle");
}

const isQrisp = (convention: Convention | undefined): boolean =>
  convention !== undefined && findConvention(convention).name === "qrisp";

/** Qrisp and Qualtran use the same names for different angles. They are Qualtran's unless `convention` says qrisp. */
function fromNamed(object: JsonObject, convention: Convention | undefined): Angles {
  if (object.has("qrisp_phi")) {
    return fromNamed(
      new Map(Array.from(object, ([name, value]) => [name.replace(/^(?:qrisp_)+/, ""), value])),
      "qrisp",
    );
  }
  const list = (key: string): Float64Array => angleList(tableField(object, key));
  if (object.has("psi")) return { phases: { psi: list("psi"), phi: list("phi") }, convention: "gqsp" };
  if (!object.has("theta"))
    throw new InputError('The JSON needs "phases", or "psi" and "phi", or "theta", "phi" and "lambda".');
  const key = ["lambd", "lbd", "lambda_"].find((name) => object.has(name)) ?? "lambda";
  const lambdas = typeof object.get(key) === "number" ? Float64Array.of(numberField(object, key) ?? 0) : list(key);
  if (isQrisp(convention)) return { phases: qrispAngles(list("theta"), list("phi"), lambdas), convention: "qrisp" };
  return { phases: qualtranAngles(list("theta"), list("phi"), lambdas), convention: "qualtran" };
}

function qrispAngles(theta: Float64Array, phi: Float64Array, lambdas: Float64Array): Phases {
  const stray = lambdas.findIndex((lambda, k) => k > 0 && lambda !== 0);
  if (stray >= 0) {
    throw new InputError(`qrisp has one lambda, but lambda ${stray} is not 0. Are these pennylane-gqsp angles?`);
  }
  return { theta, phi, lambda: lambdas[0] };
}

/** PennyLane allows a lambda in every layer. Each commutes with the signal, and so adds to the phi before it. */
function qualtranAngles(theta: Float64Array, phi: Float64Array, lambdas: Float64Array): Phases {
  if (lambdas.length !== 1 && lambdas.length !== phi.length) {
    throw new InputError(
      `There are ${lambdas.length} lambda angles. Give one, or one for each of the ${phi.length} layers.`,
    );
  }
  const sum = new ExactAngle();
  for (let k = 1; k < lambdas.length; k++) {
    if (lambdas[k] === 0) continue;
    sum
      .set(phi[k - 1])
      .add(lambdas[k])
      .wrap(FULL);
    phi[k - 1] = sum.value;
  }
  return { theta, phi, lambda: lambdas[0] };
}

function fromTable(table: Table, { convention, onWarning: warn = () => {} }: AnglesOptions): Angles {
  const { rows, columns } = table;
  const names = table.names?.map((name) => name.replace(/^qrisp_/, ""));
  realParts(table, "Angle");
  if (names?.includes("phi") && (names.includes("psi") || names.includes("theta"))) {
    const fields = new Map(names.map((name, k) => [name, new Table("list", 1, table.column(k))]));
    return fromNamed(fields, table.names?.includes("qrisp_phi") ? "qrisp" : convention);
  }
  const entry = convention && findConvention(convention);
  const isList = columns === 1 || rows === 1 || (columns === 2 && findIndex(table) !== undefined);
  if (entry ? entry.kind === "qsp" : isList) return { phases: angleList(table) };

  const count = entry ? (entry.name === "gqsp" ? 2 : 3) : Math.min(rows, columns);
  const [first, second, third] = fieldsOf(table, count, warn);
  if (!entry && rows + columns === 5 && count === 2) {
    warn(`${table.description}, and were read as psi and phi. For theta, phi and lambda, name their convention.`);
  }
  if (!third) return { phases: { psi: first, phi: second } };
  return { phases: (isQrisp(convention) ? qrispAngles : qualtranAngles)(first, second, third) };
}

/** The `count` rows or columns of a GQSP table. */
function fieldsOf(table: Table, count: number, warn: (message: string) => void): Float64Array[] {
  const { rows, columns, layout } = table;
  const fields = Array.from({ length: count }, (_, k) => k);
  if (count <= 3) {
    if (rows === count && columns === count && layout === "lines") {
      throw new InputError(
        `${table.description}, so each angle's list may be a row or a column. Add a header of names.`,
      );
    }
    const hasIndex = columns === count + 1 && findIndex(table)?.column === 0;
    if (rows === count && (columns === count || hasIndex)) {
      const names = count === 2 ? "psi and phi" : "theta, phi and lambda";
      warn(
        `${table.description} with no names. The rows were read as ${names}, as phasewright writes them. If the ` +
          `columns are meant, name them: in a CSV header, as JSON fields, or as arrays of a .npz.`,
      );
    }
    if (rows === count) return fields.map((k) => table.row(k));
    if (columns === count) return fields.map((k) => table.column(k));
    if (hasIndex) return fields.map((k) => table.column(k + 1));
  }
  throw new InputError(
    `${table.description}. Angles are one list; for GQSP, rows or columns of psi and phi, or of theta, phi and lambda.`,
  );
}
