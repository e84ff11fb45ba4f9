// The meshless method: Galerkin's, in a ball of products of cosines, with all data fitted at scattered nodes. The problem
// and the Sobol nodes are those of Xu, Luo and Rabitz, "Numerical meshless solution of high-dimensional sine-Gordon
// equations via Fourier HDMR-HC approximation" (2019). The weak form needs none of their subdomains or ghost nodes.
import type { Control } from "../../../control.js";
import type { Triangle } from "../../../numeric/cholesky.js";
import type { UserFunction } from "../../function.js";
import type { Job } from "../../tool.js";
import {
  type AxisBasis,
  axisBasis,
  ballOf,
  laplacianOf,
  linesAlong,
  squaredLength,
  type Term,
  termsAt,
  valuesOf,
  withSpokes,
} from "./cosine-basis.js";
import { type Fit, fitBy, meanGram, synthesise } from "./least-squares.js";
import { highestFrequency, latest, march, stableStep, stepCounts, total } from "./nystrom.js";
import { type Pace, paceOf } from "./pace.js";
import {
  CALL_WORK,
  type Cloud,
  checkWork,
  joined,
  largest,
  lastingEffect,
  longestSide,
  movedTo,
  type Problem,
  partOf,
  type Solution,
  sobolCloud,
  valuesAt,
} from "./problem.js";

/** What both runs share. The coarser run's terms are the first of these. */
interface Space {
  readonly problem: Problem;
  readonly nodes: Cloud;
  readonly basis: AxisBasis;
  readonly terms: readonly Term[];
  readonly rows: readonly Float64Array[];
  readonly gram: Triangle;
}

/** One function at one time, in the box or on a wall. An error in it changes u by about itself times a time to `power`. */
interface Datum {
  readonly f: UserFunction;
  readonly power: number;
  readonly t: number;
  readonly fit: Fit;
  readonly wall?: readonly [axis: number, place: number];
}

/** Points at which the terms are tabulated at once. */
const PIECE = 512;
/** Places off the nodes at which the fits of the data are tried. */
const TRIALS = 2048;

/** Each list of coefficients, as values at the points. */
async function evaluate(control: Control, space: Space, lists: readonly Float64Array[], cloud: Cloud) {
  const { length } = cloud[0];
  const values = new Float64Array(lists.length * length);
  for (let first = 0; first < length; first += PIECE) {
    const piece = partOf(cloud, first, first + PIECE);
    const rows = await termsAt(control, space.basis, space.terms, space.problem.box, piece);
    for (const [k, coefficients] of lists.entries()) {
      values.set(synthesise(rows, coefficients), k * length + first);
      await control.checkpoint();
    }
  }
  return values;
}

/** The walls' load on each term, at a time: the mean of slope times term on the upper wall, less that on the lower, over the side. */
async function loadOf(control: Control, space: Space, terms: readonly Term[], penalties: readonly number[]) {
  const { problem, nodes, basis, rows, gram } = space;
  const walls: ((t: number, load: Float64Array) => Promise<void>)[] = [];
  /** For each axis with a slope, from its values at the nodes' projections to coefficients of all the terms. */
  const fits: Fit[] = [];
  for (const { axis, slope } of problem.walls) {
    const [from, to] = problem.box[axis];
    const lines = linesAlong(terms, axis);
    // The terms of a wall are those that are constant along the axis, so their values at the nodes' projections are known.
    const flat = lines.map(([first]) => first);
    const fit = await fitBy(control, rows, gram, flat, penalties);
    fits.push((values) => {
      const all = new Float64Array(terms.length);
      for (const [k, coefficient] of fit(values).entries()) all[flat[k]] = coefficient;
      return all;
    });
    for (const sign of [-1, 1]) {
      const places = movedTo(nodes, axis, sign < 0 ? from : to);
      const ends = valuesOf(basis, sign).map((value) => (sign * value) / (to - from));
      walls.push(async (t, load) => {
        const coefficients = fit(await valuesAt(control, slope, places, t));
        for (const [k, line] of lines.entries()) {
          for (let i = 0; i < line.length; i++) load[line[i]] += coefficients[k] * ends[i];
        }
        await control.checkpoint();
      });
    }
  }
  const loadAt = latest(async (t) => {
    const load = new Float64Array(terms.length);
    for (const add of walls) await add(t, load);
    return load;
  });
  return { loadAt, fits };
}

/** A run in the first `size` terms, of which the first `ball` are a ball. */
async function runOf(control: Control, space: Space, size: number, ball: number, counts: Float64Array) {
  const { problem, nodes, basis, rows, gram } = space;
  control.begin(`stepping ${size} terms`);
  const terms = space.terms.slice(0, size);
  const edge = Math.max(1, squaredLength(terms[ball - 1]));
  // The penalty keeps the highest terms from growing between the nodes, and leaves the low ones alone.
  const penalties = terms.map((term) => 0.03 * Math.min(1, squaredLength(term) / edge) ** 4);
  const fit = await fitBy(control, rows, gram, [...terms.keys()], penalties);
  const { loadAt, fits } = await loadOf(control, space, terms, penalties);
  const addLaplacian = laplacianOf(basis, terms, problem.box);
  const current = await valuesAt(control, problem.current, nodes);
  const motion = {
    u: fit(await valuesAt(control, problem.initial, nodes)),
    v: fit(await valuesAt(control, problem.velocity, nodes)),
    async force(u: Float64Array, t: number, into: Float64Array): Promise<void> {
      const values = synthesise(rows, u);
      for (let k = 0; k < values.length; k++) values[k] = current[k] * Math.sin(values[k]);
      const [sine, load] = [fit(values), await loadAt(t)];
      for (let k = 0; k < size; k++) into[k] = load[k] - sine[k];
      addLaplacian(u, into);
    },
  };
  const states: Float64Array[] = [];
  await march(control, problem, motion, counts, (u) => void states.push(u.slice()));
  return { fit, wallFits: fits, states };
}

/**
 * What the fits of the data miss, as a change in u. Both runs would agree on a feature that neither holds, so the
 * fits are tried at the nodes, and at further places if the data can be asked there.
 */
async function misfitOf(control: Control, space: Space, pace: Pace, fits: { fit: Fit; wallFits: Fit[] }) {
  const { problem, nodes, basis, rows } = space;
  const { box, end, initial, velocity, current, points, walls } = problem;
  const { length } = nodes[0];
  const trials = joined(partOf(sobolCloud(box, length + TRIALS), length, length + TRIALS), partOf(points, 0, TRIALS));
  // What is missed is finer than the last cosine, and acts for about a radian of its swing. Its mean acts for good.
  const time = Math.min(end, longestSide(box) / (Math.PI * Math.max(1, basis.factor.length - 4)));
  const data: Datum[] = [initial, velocity, current].map((f, power) => ({ f, power, t: 0, fit: fits.fit }));
  for (const [k, { axis, slope }] of walls.entries()) {
    for (const place of box[axis]) {
      data.push({ f: slope, power: 1, t: pace.peakTimes[k], fit: fits.wallFits[k], wall: [axis, place] });
    }
  }
  const valuesOn = ({ f, t, wall }: Datum, cloud: Cloud) =>
    valuesAt(control, f, wall ? movedTo(cloud, ...wall) : cloud, t);
  let misfit = 0;
  const fitted: Float64Array[] = [];
  for (const datum of data) {
    const values = await valuesOn(datum, nodes);
    const coefficients = datum.fit(values);
    fitted.push(coefficients);
    misfit = Math.max(misfit, largest(values, synthesise(rows, coefficients)) * time ** datum.power);
  }
  const atTrials = await evaluate(control, space, fitted, trials);
  for (const [k, datum] of data.entries()) {
    const { f, power, wall } = datum;
    if (f.samples) continue;
    const misses = (await valuesOn(datum, trials)).map((value, j, all) => value - atTrials[k * all.length + j]);
    const [most, mean] = [largest(misses), Math.abs(total(misses.subarray(0, TRIALS))) / TRIALS];
    misfit = Math.max(
      misfit,
      most * time ** power,
      power > 0 ? lastingEffect(problem, mean, most, power, wall?.[0]) : 0,
    );
  }
  return misfit;
}

export async function solveOnNodes(job: Job, problem: Problem, nodes: Cloud): Promise<Solution> {
  const { control } = job;
  const { box, t, damping, walls, points } = problem;
  const nodeCount = nodes[0].length;
  control.begin("fitting");
  const pace = await paceOf(control, problem, Math.min(1e-3, Math.max(1e-8, job.tolerance)));
  const ball = ballOf(box.length, nodeCount / 2 - 2 * box.length);
  const terms = withSpokes(ball);
  const fewer = ballOf(box.length, (2 * ball.length) / 3).length;
  const basis = await axisBasis(control, Math.max(...terms.map(([k]) => k)) + 1);
  const longestStep = (size: number): number => {
    const addLaplacian = laplacianOf(basis, terms.slice(0, size), box);
    const frequency = highestFrequency(size, (u) => addLaplacian(u, new Float64Array(size)));
    return Math.min(pace.longestStep, stableStep(Math.sqrt(frequency ** 2 + pace.current), damping));
  };
  const fewerCounts = stepCounts(t, longestStep(fewer));
  const counts = stepCounts(t, longestStep(terms.length), fewerCounts);
  const work = total(counts) * (20000 + nodeCount * (8 * terms.length + 4 * walls.length * CALL_WORK));
  checkWork(work, `${nodeCount} nodes`, "or fewer nodes");

  const rows = await termsAt(control, basis, terms, box, nodes);
  const space = { problem, nodes, basis, terms, rows, gram: await meanGram(control, rows) };
  const { states: coarser } = await runOf(control, space, fewer, fewer, fewerCounts);
  const { states, ...fits } = await runOf(control, space, terms.length, ball.length, counts);
  control.begin("checking");
  const both = await evaluate(control, space, [...states, ...coarser], points);
  const u = both.slice(0, both.length / 2);
  const error = Math.max(largest(u, both.subarray(u.length)), await misfitOf(control, space, pace, fits));
  job.advise("Use more nodes or a smaller box, or leave nodes out, so that product nodes are chosen to meet it.");
  return { u, error, nodeCount };
}
