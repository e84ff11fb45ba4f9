// The choice of resolution. In each round a pilot run finds when the degree must rise, and when the run ends.
// Two runs then follow its schedule, the second with higher degrees and shorter steps throughout, and are compared.
import { InputError } from "../../../errors.js";
import { figure } from "../../../parameters/wording.js";
import { spaced } from "../../lists.js";
import type { Found, Job } from "../../tool.js";
import { march, type Plan, Recorder, type Run } from "./march.js";
import { extremeOf, gapOf, type Problem } from "./problem.js";
import { suddenTimes, surveyData, unseenForcing } from "./survey.js";
import type { PainleveWaveResult } from "./types.js";

export const DEFAULT_POINTS = 51;
export const DEFAULT_TIMES = 50;

/** A rung is about √2 times the one below. Odd and even alternate, so that two runs never share the centre. */
const DEGREES = [17, 24, 33, 46, 65, 92, 129, 182, 255];
/** The pilot stays a rung below the top. */
const TOP = DEGREES.length - 2;
const MOST_CLIMBS = 3;
/** For one pilot. The finer run then takes about six times as much. */
const MOST_WORK = 1.5e10;
/** Peaks of two runs that lie further apart than this are not the same peak. */
const MOST_WANDER = 0.01;

/** The runs are also compared here, since they might agree by accident at the user's few points. */
const PROBES = Float64Array.from({ length: 12 }, (_, k) => (k + 0.618) / 12);
const PROBE_TIMES = Float64Array.from({ length: 12 }, (_, k) => (k + 0.382) / 12);

interface Effort {
  /** The rung on which the pilot starts, and how many more it may climb. */
  readonly lowest: number;
  readonly climbs: number;
  /** The tail of the spectrum at which it climbs. */
  readonly tail: number;
  readonly stepError: number;
}

interface Pilot extends Run {
  /** The times at which it climbed a rung. */
  readonly climbs: readonly number[];
  readonly stops: readonly number[];
}

type Answer = Found<PainleveWaveResult>;

async function fly(job: Job, problem: Problem, effort: Effort, stops: readonly number[]): Promise<Pilot> {
  const { lowest, tail, stepError } = effort;
  const highest = Math.min(TOP, lowest + effort.climbs);
  const climbs: number[] = [];
  job.control.begin(`pilot from degree ${DEGREES[lowest]}`);
  const run = await march(job.control, problem, {
    degree: DEGREES[lowest],
    stepError,
    stops,
    mostWork: MOST_WORK,
    expectedEnd: problem.until,
    degreeAfter({ grid, now }) {
      if (lowest + climbs.length < highest && grid.tail(now.u) > tail) climbs.push(now.t);
      return DEGREES[lowest + climbs.length];
    },
  });
  return { ...run, climbs, stops };
}

const degreeAt = ({ climbs }: Pilot, first: number, t: number): number =>
  DEGREES[first + climbs.filter((time) => time <= t).length];

/** Over the snapshots that both runs took, up to the time `last`. */
function widestGap(one: Recorder, other: Recorder, last = Number.POSITIVE_INFINITY): number {
  const both = one.frames.filter((_, k) => k < other.frames.length && one.t[k] <= last);
  return both.reduce((most, frame, k) => Math.max(most, gapOf(frame, other.frames[k])), 0);
}

interface Round {
  readonly answer: Answer;
  /** How far apart the two runs put the peak. */
  readonly wander: number;
}

async function compare(job: Job, problem: Problem, effort: Effort, pilot: Pilot): Promise<Round | undefined> {
  const { control } = job;
  const { x = spaced(0, 1, DEFAULT_POINTS), y = spaced(0, 1, DEFAULT_POINTS) } = problem;
  const { t = spaced(0, 0.99 * pilot.end, DEFAULT_TIMES) } = problem;
  const probeTimes = PROBE_TIMES.map((share) => share * pilot.end);
  const follow = async (above: number) => {
    const first = effort.lowest + above;
    const [wanted, probes] = [new Recorder(t, x, y), new Recorder(probeTimes, PROBES, PROBES)];
    control.begin(`run from degree ${DEGREES[first]}`);
    const plan: Plan = {
      degree: DEGREES[first],
      degreeAfter: ({ now }) => degreeAt(pilot, first, now.t),
      stepError: effort.stepError / 3 ** above,
      stops: pilot.stops,
      mostWork: 10 * MOST_WORK,
      expectedEnd: pilot.end,
    };
    const run = await march(control, problem, plan, [wanted, probes]);
    return run.work > plan.mostWork ? undefined : { ...run, wanted, probes };
  };
  const coarse = await follow(0);
  const fine = coarse && (await follow(1));
  if (!fine) return undefined;

  const { crossing, end, wanted, probes } = fine;
  // A sharp peak spoils u long before it spoils the time, so late probes count only if u is wanted that late.
  let error = Math.max(
    Math.abs(end - coarse.end),
    crossing?.blur ?? 0,
    widestGap(wanted, coarse.wanted),
    widestGap(probes, coarse.probes, Math.max(0.8 * end, t[wanted.frames.length - 1] ?? 0)),
  );
  for (const [k, frame] of probes.frames.entries()) {
    const moment = {
      t: probeTimes[k],
      u: extremeOf(frame),
      degree: degreeAt(pilot, effort.lowest + 1, probeTimes[k]),
      end,
    };
    error = Math.max(error, await unseenForcing(control, problem, moment));
  }
  const count = wanted.frames.length;
  const u = new Float64Array(count * x.length * y.length);
  for (const [k, frame] of wanted.frames.entries()) u.set(frame, k * frame.length);
  const other = coarse.crossing;
  return {
    answer: {
      blowUpTime: crossing?.t ?? null,
      blowUpPoint: crossing ? Float64Array.of(crossing.x, crossing.y).map((at) => Math.round(at * 1e6) / 1e6) : null,
      u,
      shape: [count, x.length, y.length],
      x,
      y,
      t: t.slice(0, count),
      error,
    },
    wander: crossing && other ? Math.hypot(crossing.x - other.x, crossing.y - other.y) : 0,
  };
}

/** Runs the pilots. The forcing can be surveyed only once the end is known, and what that finds may move the end. */
class Scout {
  private stops: readonly number[] = [];
  private surveyed = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly job: Job,
    private readonly problem: Problem,
  ) {}

  async pilot(effort: Effort): Promise<Pilot> {
    const { job, problem } = this;
    let pilot = await fly(job, problem, effort, this.stops);
    for (let look = 0; look < 3 && pilot.work <= MOST_WORK && pilot.end > this.surveyed + 1e-3; look++) {
      this.surveyed = pilot.end;
      this.stops = await suddenTimes(job.control, problem, pilot.end, job.tolerance);
      if (this.stops.length > 0) pilot = await fly(job, problem, effort, this.stops);
    }
    return pilot;
  }
}

function tooLong({ speed }: Problem, { end }: Run): InputError {
  return new InputError(
    `At speed ${speed} the limit on work is reached by t = ${figure(end, 3)}, with no blow-up. Set until below that.`,
    "until",
  );
}

export async function refine(job: Job, problem: Problem): Promise<Answer> {
  const { tolerance } = job;
  const { unseen: unseenData, corner } = await surveyData(job.control, problem, tolerance);
  let lowest = 0;
  while (lowest < TOP && (await unseenData(DEGREES[lowest])) > tolerance) lowest++;
  const scout = new Scout(job, problem);
  let effort: Effort = {
    lowest,
    climbs: MOST_CLIMBS,
    tail: Math.max(tolerance, 1e-11),
    stepError: Math.max(tolerance, 1e-8),
  };
  const degree = DEGREES[lowest + 1];
  if (corner(degree) > tolerance) {
    // The error then falls about as 1/degree. The cheapest runs tell if even twice that rate would fall short.
    const cheapest = { ...effort, climbs: 0, stepError: Math.max(effort.stepError, corner(DEGREES[lowest]) / 10) };
    const trial = await scout.pilot(cheapest);
    // Work grows at least as the fourth power of the degree.
    const top = Math.min(DEGREES[TOP + 1], degree * (MOST_WORK / trial.work) ** 0.25);
    const round =
      trial.work <= MOST_WORK && corner(top) > tolerance ? await compare(job, problem, cheapest, trial) : undefined;
    if (round && round.answer.error * (degree / top) ** 2 > tolerance) {
      job.advise("velocity is not 0 on a wall where u = 0, so the error falls only as 1/degree.");
      return { ...round.answer, error: Math.max(round.answer.error, await unseenData(degree)) };
    }
  }
  let pilot = await scout.pilot(effort);
  if (pilot.work > MOST_WORK && lowest + pilot.climbs.length > 0) {
    // Rough data ask for more than can be paid. The cheapest runs still give an answer, and its error.
    effort = { ...effort, lowest: 0, climbs: 0 };
    pilot = await scout.pilot(effort);
  }
  let best: Round | undefined;
  while (pilot.work <= MOST_WORK) {
    const round = await compare(job, problem, effort, pilot);
    if (!round) break;
    round.answer.error = Math.max(round.answer.error, await unseenData(DEGREES[effort.lowest + 1]));
    best = round;
    // The next round would cost three to five times as much.
    if (round.answer.error <= tolerance || effort.lowest === TOP || 3 * pilot.work > MOST_WORK) break;
    effort = { ...effort, lowest: effort.lowest + 1, tail: effort.tail / 4, stepError: effort.stepError / 3 };
    pilot = await scout.pilot(effort);
  }
  if (!best) throw tooLong(problem, pilot);
  if (best.wander > MOST_WANDER) {
    job.warn("blowUpPoint is one of several: u is nearly as large at other points, on a plateau or on other peaks.");
  }
  return best.answer;
}
