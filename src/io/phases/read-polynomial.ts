// Reads a polynomial, reconciling what its file says about it with what the user says.
import { InputError } from "../../errors.js";
import { MAX_DEGREE, MAX_QSP_DEGREE } from "../../limits.js";
import { type ChebyshevTarget, FORMAT, type Parity, type Polynomial } from "../../types.js";
import type { Source } from "../bytes.js";
import { findIndex, findSequence, realParts, type Sequence } from "../columns.js";
import { type ReadOptions, readDocument } from "../document.js";
import { asTable, choiceField, numberField, tableField } from "../fields.js";
import { GQSP_SIZE, QSP_SIZE, type SizeLimit } from "../limits.js";
import { Table } from "../table.js";
import type { JsonObject } from "../text/json.js";
import { quote } from "../text/scanner.js";
import { provenanceOf } from "./provenance.js";

export interface PolynomialOptions extends ReadOptions {
  /** Default: what the file says, or else `chebyshev`. */
  basis?: "chebyshev" | "monomial";
  /** The list holds only the coefficients of this parity. */
  parity?: Parity;
  /** The list holds the complex coefficients of powers of z. */
  gqsp?: boolean;
  /** With `gqsp`, the power of the first coefficient. */
  lowestPower?: number;
}

const BASES = ["chebyshev", "monomial", "laurent"] as const;
type Basis = (typeof BASES)[number];

/** The numbers in a file, and whatever it says about them. */
interface Stated {
  table: Table;
  basis?: Basis;
  parity?: Parity;
  lowestPower?: number;
  /** The form of the field leaves no doubt that a table of two columns holds [re, im] pairs. */
  pairs?: boolean;
  target?: Omit<ChebyshevTarget, "format" | "basis" | "coefficients">;
}

export const polynomialLimit = ({ gqsp }: PolynomialOptions): SizeLimit => (gqsp ? GQSP_SIZE : QSP_SIZE);

export async function readPolynomial(source: Source, options: PolynomialOptions = {}): Promise<Polynomial> {
  if (options.gqsp && (options.parity || options.basis === "chebyshev")) {
    const parameter = options.parity ? "parity" : "basis";
    throw new InputError(
      `A ${options.parity ? "parity" : "Chebyshev basis"} does not apply to --gqsp, which takes every power of z.`,
      parameter,
    );
  }
  const document = await readDocument(source, { ...options, wanted: "polynomial", limit: polynomialLimit(options) });
  const stated = document instanceof Table ? fromTable(document, options) : fromObject(document, options);
  const basis = agree("basis", stated.basis, options.gqsp ? "laurent" : options.basis) ?? "chebyshev";
  const parity = agree("parity", stated.parity, options.parity);
  // The library takes [re, im] pairs for a real polynomial too.
  const isPaired = basis !== "laurent" && stated.pairs && isPairs(stated.table);
  const sequence = findSequence(
    stated.table,
    basis === "laurent" || Boolean(isPaired),
    stated.pairs ? undefined : options.onWarning,
  );
  const powers = powersOf(sequence, options);
  const lowestPower = agree("lowestPower", stated.lowestPower ?? powers?.first, options.lowestPower);

  if (basis === "laurent") {
    if (parity) throw new InputError("A polynomial for GQSP lists all its coefficients, of both parities.", "parity");
    const re = spread(sequence.re, 0, powers?.step ?? 1, MAX_DEGREE);
    const coefficients = {
      re,
      im: sequence.im ? spread(sequence.im, 0, powers?.step ?? 1, MAX_DEGREE) : new Float64Array(re.length),
    };
    if (stated.target) return { format: FORMAT, basis, coefficients, lowestPower: lowestPower ?? 0, ...stated.target };
    return lowestPower === undefined ? { gqsp: coefficients } : { gqsp: coefficients, lowestPower };
  }

  if (options.lowestPower !== undefined) throw new InputError("A lowest power needs --gqsp.", "lowestPower");
  if (!stated.basis && !options.basis && stated.table.names?.some((name) => /^(?:power|exponent)$/.test(name))) {
    throw new InputError("The header speaks of powers. Give --basis monomial for powers of x, or --basis chebyshev.");
  }
  if (lowestPower !== undefined) {
    if (lowestPower < 0) throw new InputError(`The powers start at ${lowestPower}. Negative ones need --gqsp.`);
    if (parity && (powers?.step !== 2 || lowestPower % 2 !== Number(parity === "odd"))) {
      throw new InputError(`The file gives each coefficient's order, and those are not the ${parity} ones.`, "parity");
    }
  }
  const whole = (part: Float64Array): Float64Array => spread(part, lowestPower ?? 0, powers?.step ?? 1, MAX_QSP_DEGREE);
  const half = parity && lowestPower === undefined ? { parity } : undefined;
  if (stated.target) {
    if (half || basis === "monomial")
      throw new InputError("A target file lists all its Chebyshev coefficients.", "parity");
    return { format: FORMAT, basis, coefficients: whole(realParts(sequence, "Coefficient")), ...stated.target };
  }
  // Whether imaginary parts are noise depends on the tolerance, so the solver judges them.
  const { re, im } = sequence;
  const coefficients = im?.some((part) => part !== 0) ? { re: whole(re), im: whole(im) } : whole(re);
  return basis === "monomial" ? { monomial: coefficients, ...half } : { chebyshev: coefficients, ...half };
}

/** Two columns in brackets, of which the first is no index. */
const isPairs = (table: Table): boolean =>
  table.layout === "array" && table.columns === 2 && table.rows > 1 && !findIndex(table);

function agree<T>(parameter: string, inFile: T | undefined, asked: T | undefined): T | undefined {
  if (inFile !== undefined && asked !== undefined && inFile !== asked) {
    const flag = asked === "laurent" ? "gqsp" : parameter;
    throw new InputError(`The file gives its ${parameter} as ${inFile}, not ${asked}.`, flag);
  }
  return inFile ?? asked;
}

/** The powers that an index column gives, unless it only numbers the rows. */
function powersOf({ index }: Sequence, options: PolynomialOptions): { first: number; step: number } | undefined {
  if (!index) return undefined;
  if (index.isPower || index.step === 2 || index.first < 0) return index;
  if (index.first === 0) return undefined;
  if (index.first > 1) {
    throw new InputError(
      `The index column starts at ${index.first}. Are rows missing? If it holds orders, head it "order".`,
    );
  }
  options.onWarning?.('The index column starts at 1 and was read as row numbers. If it holds orders, head it "order".');
  return undefined;
}

/** `values` at places first, first + step, and so on, with zeros between. */
function spread(values: Float64Array, first: number, step: number, limit: number): Float64Array {
  if (first === 0 && step === 1) return values;
  const degree = first + step * (values.length - 1);
  if (!Number.isInteger(degree) || degree > limit) {
    throw new InputError(`The degree would be ${degree}. It must be a whole number, and the limit is ${limit}.`);
  }
  const all = new Float64Array(degree + 1);
  for (let k = 0; k < values.length; k++) all[first + k * step] = values[k];
  return all;
}

function fromTable(table: Table, options: PolynomialOptions): Stated {
  const named = BASES.find((basis) => table.names?.includes(basis));
  const basis = table.basis ?? named;
  return { table, basis: basis === "monomial" && options.gqsp ? "laurent" : basis };
}

const LIST_FIELDS = ["chebyshev", "monomial", "gqsp", "coefficients", "coeffs", "coef", "coefs"];

function fromObject(object: JsonObject, options: PolynomialOptions): Stated {
  if (object.has("phases") || String(object.get("@type")).includes("phase_factors")) {
    throw new InputError("The file holds angles, where a polynomial is due.");
  }
  if (object.has("@type")) return fromNlftQsp(object, options);
  const keys = LIST_FIELDS.filter((key) => object.has(key));
  const bare = keys.length === 0 && object.size > 0 ? asTable(object) : undefined;
  if (bare) return { table: bare };
  if (keys.length !== 1) {
    const found = [...object.keys()].slice(0, 8).map(quote).join(", ");
    throw new InputError(
      `The JSON needs exactly one of the fields ${LIST_FIELDS.slice(0, 4).join(", ")}. It has ${found}. To read another, name it with --key.`,
    );
  }
  const [key] = keys;
  const basisOfKey = key === "gqsp" ? "laurent" : BASES.find((basis) => basis === key);
  const basis = agree("basis", basisOfKey, choiceField(object, "basis", BASES));
  // A misspelt field would otherwise change the polynomial without a word.
  const known = [key, "format", "basis", "parity", "lowestPower", "scale", "approximationError"];
  const unknown = object.has("format") ? [] : [...object.keys()].filter((name) => !known.includes(name));
  if (unknown.length > 0)
    options.onWarning?.(`These fields were ignored: ${unknown.slice(0, 8).map(quote).join(", ")}.`);
  return {
    table: tableField(object, key),
    pairs: basisOfKey !== undefined || object.has("format"),
    basis: basis === "monomial" && options.gqsp ? "laurent" : basis,
    parity: choiceField(object, "parity", ["even", "odd"] as const),
    lowestPower: numberField(object, "lowestPower"),
    target: targetFields(object),
  };
}

/** A target's `scale` is already in its coefficients. Elsewhere the word could as well ask for a multiplication. */
function targetFields(object: JsonObject): Stated["target"] {
  const scale = numberField(object, "scale") ?? 1;
  const approximationError = numberField(object, "approximationError");
  const provenance = object.has("format") ? provenanceOf(object) : {};
  if (approximationError === undefined) {
    if (scale === 1) return undefined;
    if (!object.has("format")) throw new InputError('The field "scale" belongs to targets. To multiply, use --scale.');
  }
  const closedForm = object.has("closedForm") && { closedForm: tableField(object, "closedForm").re };
  return { scale, approximationError: approximationError ?? 0, ...closedForm, ...provenance };
}

/** What nlft-qsp's `dump_json` writes. Its Polynomial serves for powers of x and of z alike. */
function fromNlftQsp(object: JsonObject, options: PolynomialOptions): Stated {
  const type = object.get("@type");
  if (type === "@qspx/chebyshev_t") return { table: tableField(object, "coeffs"), basis: "chebyshev", lowestPower: 0 };
  if (type !== "@qspx/polynomial") throw new InputError(`A file of type ${quote(String(type))} is not a polynomial.`);
  const table = tableField(object, "coeffs");
  if (table.layout !== "list")
    throw new InputError("The file holds a matrix polynomial. Only scalar ones can be solved.");
  const lowestPower = numberField(object, "support_start") ?? 0;
  if (options.basis && !options.gqsp) return { table, basis: "monomial", lowestPower };
  if (options.gqsp || lowestPower < 0 || table.im?.some((part) => part !== 0))
    return { table, basis: "laurent", lowestPower };
  throw new InputError("This nlft-qsp polynomial may be in powers of z or of x. Give --gqsp or --basis monomial.");
}
