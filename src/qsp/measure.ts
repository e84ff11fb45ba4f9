// Verification: how far given angles are from a polynomial, anywhere on the domain.
import { type Context, isOnHost, pause, withSpace } from "../engine/context.js";
import type { Rows, Values } from "../engine/engine.js";
import { withScratch } from "../engine/rows.js";
import { recycle } from "../engine/spares.js";
import { distanceInSum, mapParts, subarray } from "../engine/values.js";
import { productRounding } from "../nlft/forward.js";
import { coherentRounding } from "../nlft/rounding.js";
import { queueSupBounds } from "../nlft/sup-bound.js";
import { circlePeak } from "../poly/peak.js";
import { kindOf } from "./angles.js";
import type { Canonical } from "./conventions/index.js";
import type { KnownDistance } from "./halves.js";
import { type Problem, writeTargets } from "./problem.js";
import { type Circuits, circuitsOf, multiplyOut, roundingIn } from "./response.js";
import { agrees, confirm, spotCheck } from "./spot-check.js";

/** A known distance is used if its layers are within this of those of the angles, in sum. */
const LARGEST_DRIFT = 1.5e-13;
/** And if its products are biased by no more than this. A new product can avoid the bias. */
const LARGEST_BIAS = 2.5e-13;

/** The usual bound on a residual comes from a grid, and is at most this many times its peak. */
export const GRID_SLACK = 2;

/** Angles, and a polynomial of their kind and degree. */
export interface Claim {
  readonly angles: Canonical;
  readonly problem: Pick<Problem, "b" | "degree" | "stray">;
  /** The angles are a caller's, and not the solver's own. Such a claim is measured alone. */
  readonly given?: boolean;
  /** Measured for layers that those of the angles may equal, but for rounding. */
  readonly known?: KnownDistance | undefined;
}

export interface Measurement {
  readonly error: number;
  /** The polynomial less the response. */
  readonly residual: Values;
}

interface Found {
  readonly errors: number[];
  readonly residuals: Values[];
  readonly rounding: number;
}

/** The errors of claims of one kind. Throws if the host finds that a GPU has flattered one. */
export async function measure(context: Context, claims: readonly Claim[]): Promise<number[]> {
  const errors = new Array<number>(claims.length);
  // QSP polynomials share a batch by lining up at their middles, which those of different parity cannot.
  const groupOf = ({ angles, problem }: Claim): number => (angles instanceof Float64Array ? problem.degree % 2 : 0);
  for (const group of [0, 1]) {
    const rows = claims.flatMap((claim, row) => (groupOf(claim) === group ? [row] : []));
    if (rows.length === 0) continue;
    const degree = rows.reduce((most, row) => Math.max(most, claims[row].problem.degree), 0);
    const batch = rows.map((row) => centred(claims[row], degree));
    for (const [k, error] of (await measureBatch(context, batch, false)).errors.entries()) errors[rows[k]] = error;
  }
  return errors;
}

export async function measureWithResidual(context: Context, claim: Claim): Promise<Measurement> {
  const { errors, residuals } = await measureBatch(context, [{ ...claim, known: undefined }], true);
  return { error: errors[0], residual: residuals[0] };
}

/** The error from the residual's true peak, which costs more to find than the usual bound. */
export async function measureSharply(context: Context, claim: Claim): Promise<number> {
  const { errors, residuals, rounding } = await measureBatch(context, [{ ...claim, known: undefined }], true);
  if (errors[0] === Infinity) return Infinity;
  const { bound } = await circlePeak(residuals[0], context.control);
  return Math.min(errors[0], bound + claim.problem.stray + rounding);
}

/** A QSP claim as one of a higher degree. Zero phases at both ends move the response up, and change nothing else. */
function centred(claim: Claim, degree: number): Claim {
  const { angles, problem } = claim;
  if (!(angles instanceof Float64Array) || problem.degree === degree) return claim;
  const padded = (list: Float64Array): Float64Array => {
    const longer = new Float64Array(degree + 1);
    longer.set(list, (degree - problem.degree) / 2);
    return longer;
  };
  return { angles: padded(angles), problem: { b: mapParts(problem.b, padded), degree, stray: problem.stray } };
}

async function measureBatch(context: Context, claims: readonly Claim[], withResiduals: boolean): Promise<Found> {
  context.control.begin("verifying");
  await pause(context);
  const lists = claims.map(({ angles }) => angles);
  const circuits = await circuitsOf(lists, context.control);
  const recalled = claims.length === 1 ? await fromKnown(context, circuits, claims[0]) : undefined;
  const found =
    recalled === undefined
      ? await multiplyAnew(context, circuits, claims, withResiduals)
      : { errors: [recalled], residuals: [], rounding: 0 };
  for (const { gamma } of circuits.layers) recycle(gamma);
  return found;
}

function multiplyAnew(
  context: Context,
  circuits: Circuits,
  claims: readonly Claim[],
  withResiduals: boolean,
): Promise<Found> {
  const { engine } = context;
  const { form, degree, layers } = circuits;
  const samples = claims.map(({ problem }, row) => ({ layers: layers[row], b: problem.b }));
  // A GPU also rounds the polynomial as it takes it in.
  const coherent = claims[0].given ? roundingIn(form, coherentRounding(context, layers[0])) : 0;
  const onDevice = isOnHost(context) ? 0 : coherent + engine.epsilon;
  return withSpace(context, layers[0].gamma, claims.length, async (space) => {
    // The forward transform is built like the inverse, so the two can round alike and hide that much.
    const { rows, rounding } = await multiplyOut(context, space, circuits);
    await subtractFromTargets(context, rows, claims);
    const readBounds = await queueSupBounds(context, space, rows);
    engine.flush();
    const seen = isOnHost(context) ? [] : await spotCheck(context, form, samples);
    const errors = (await readBounds()).map((bound, row) => bound + claims[row].problem.stray + rounding + onDevice);
    for (const [row, error] of errors.entries()) confirm(context, seen[row], error, degree + 1);
    return { errors, residuals: withResiduals ? await engine.read(rows) : [], rounding: rounding + onDevice };
  });
}

/**
 * The error from a known distance, if that is of nearly these layers and the direct product agrees. Every layer is a
 * rotation by the arctangent of its size, so no response moves by more than its layers do in sum.
 */
async function fromKnown(context: Context, circuits: Circuits, { known, problem }: Claim): Promise<number | undefined> {
  const { form, degree, layers } = circuits;
  const [{ gamma, diagonal }] = layers;
  if (known?.b !== problem.b || form === "qsp" || diagonal || known.gamma.re.length !== gamma.re.length)
    return undefined;
  if (!(known.bias <= LARGEST_BIAS)) return undefined;
  await pause(context);
  // The layers of a half each act twice.
  const shared = known.middle === undefined ? 0 : 1;
  const ofMiddle = known.middle === undefined ? 0 : Math.abs(gamma.re[gamma.re.length - 1] - known.middle);
  const ofOthers = distanceInSum(subarray(gamma, 0, gamma.re.length - shared), known.gamma);
  const drift = (form === "half" ? 2 : 1) * (ofMiddle + ofOthers);
  await pause(context);
  if (!(drift <= LARGEST_DRIFT)) return undefined;
  const rounding = Math.max(productRounding(context.host, layers), known.bias);
  const error = known.bound + problem.stray + roundingIn(form, rounding) + drift;
  const [seen] = await spotCheck(context, form, [{ layers: layers[0], b: problem.b }]);
  return agrees(context, seen, error, degree + 1) ? error : undefined;
}

function subtractFromTargets(context: Context, responses: Rows, claims: readonly Claim[]): Promise<void> {
  const { engine } = context;
  return withScratch(engine, responses, async (space) => {
    const [rows, targets] = [space.dirtyRows(responses.length), claims.map(({ problem }) => problem.b)];
    await pause(context);
    writeTargets(engine, rows, kindOf(claims[0].angles), targets);
    await pause(context);
    engine.combine(responses, { rows }, { rows: responses, scale: -1 });
  });
}
