// A call's settings, checked against one another, with the data surveyed.
import { InputError } from "../../../errors.js";
import { minus } from "../../../numeric/complex.js";
import { figure } from "../../../parameters/wording.js";
import type { Batch } from "../../function.js";
import type { Job } from "../../tool.js";
import { type Coefficients, type Equation, equationOf } from "./equations.js";
import { profileOf, refusal } from "./profile.js";
import type { Span } from "./ramp.js";
import { lineSurvey, type Member, periodicSurvey } from "./survey.js";
import type { EvolveEquation } from "./types.js";

export interface EvolveSettings extends Coefficients {
  equation: EvolveEquation;
  initial: Batch;
  x: Float64Array;
  t: Float64Array;
  period: [from: number, to: number] | undefined;
}

export interface Problem {
  readonly equation: Equation;
  readonly members: readonly Member[];
  readonly x: Float64Array;
  readonly t: Float64Array;
  /** The last time. */
  readonly duration: number;
  readonly isPeriodic: boolean;
  /** The period, or the least interval that holds the points x and all that is not level in the data. */
  readonly core: Span;
  /**
   * The largest modulus in the data, or 1 if they are 0. The engine works in this unit, since a GPU has little range.
   */
  readonly peak: number;
  /** The largest modulus of a level, and the largest difference between the two levels of a member. */
  readonly level: number;
  readonly jump: number;
}

const MOST_VALUES = 2 ** 23;
/** Fourth powers of the data, and fifth powers of lengths, must stay in range. */
const [LEAST_PEAK, MOST_PEAK, FARTHEST] = [1e-60, 1e60, 1e30];

export const largest = <T>(list: Iterable<T>, size: (entry: T) => number): number => {
  let most = -Infinity;
  for (const entry of list) most = Math.max(most, size(entry));
  return most;
};

function checkAxes({ initial, x, t, period }: EvolveSettings): void {
  const fall = t.findIndex((time, j) => (j === 0 ? time < 0 : time <= t[j - 1]));
  if (fall >= 0) throw new InputError(`t must ascend from 0 or later, and t[${fall}] is ${t[fall]}.`, "t");
  const count = t.length * initial.members.length * x.length;
  if (count > MOST_VALUES) {
    throw new InputError(`t, initial and x ask for ${count} values, and the limit is ${MOST_VALUES}.`, "x");
  }
  for (const [name, list] of Object.entries({ x, period })) {
    if (list && largest(list, Math.abs) > FARTHEST) throw new InputError(`${name} must lie within ±${FARTHEST}.`, name);
  }
}

const levelOf = ({ levels }: Member): number => largest(levels, (level) => Math.hypot(...level));

function checkMember({ name }: Equation, member: Member): void {
  const [{ label, peak }, level] = [member, levelOf(member)];
  if (name === "eckhaus" && level > 0) {
    throw refusal(`For eckhaus, ${label} must die out on both sides, and it settles to the size ${figure(level)}.`);
  }
  if (peak > MOST_PEAK || (peak > 0 && peak < LEAST_PEAK)) {
    throw refusal(`${label} peaks at ${figure(peak)}, and the reach is ${LEAST_PEAK} to ${MOST_PEAK}.`);
  }
}

export async function problemOf(job: Job, settings: EvolveSettings): Promise<Problem> {
  const { initial, x, t } = settings;
  const equation = equationOf(settings.equation, settings);
  checkAxes(settings);
  const period = settings.period && { from: settings.period[0], to: settings.period[1] };
  const window = { from: -largest(x, (each) => -each), to: largest(x, (each) => each) };

  job.control.begin("surveying the data");
  const duration = t[t.length - 1];
  const brief = { equation, x, duration, members: initial.members.length };
  const survey = period ? periodicSurvey(job, period, brief) : lineSurvey(job, window, brief);
  const members: Member[] = [];
  for (const [j, given] of initial.members.entries()) {
    const profile = await profileOf(job, given, initial.isList ? `initial[${j}]` : "initial", period);
    members.push(await survey(profile));
    checkMember(equation, members[j]);
    await job.control.checkpoint((j + 1) / initial.members.length);
  }
  const spans = [window, ...members.flatMap(({ extent }) => extent ?? [])];
  const core = period ?? { from: -largest(spans, ({ from }) => -from), to: largest(spans, ({ to }) => to) };
  const peak = largest(members, (member) => member.peak) || 1;
  const level = largest(members, levelOf);
  const jump = largest(members, ({ levels: [left, right] }) => Math.hypot(...minus(right, left)));
  return { equation, members, x, t, duration, isPeriodic: !!period, core, peak, level, jump };
}
