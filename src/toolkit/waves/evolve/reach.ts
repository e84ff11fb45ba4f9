// The limits on one run, and whom to blame when even the first plan is beyond them.
import { InputError } from "../../../errors.js";
import { figure } from "../../../parameters/wording.js";
import { MOST_MODES, modesOf, type Plan, stepsOf, workOf } from "./plan.js";
import { largest, type Problem } from "./problem.js";

/** Steps times modes, for one member. A check may take about three times as much, and twice the modes. */
const MOST_WORK = 2 ** 30;
/** Data that span this many of their own shortest waves are too detailed, whatever else is asked. */
const MANY_WAVES = 2 ** 12;

const fits = (plan: Plan): boolean => 2 * modesOf(plan) <= MOST_MODES;
export const isAffordable = (plan: Plan): boolean => fits(plan) && workOf(plan) <= MOST_WORK;

export function outOfReach({ members, core, isPeriodic, duration }: Problem, plan: Plan): InputError {
  if (fits(plan)) {
    return new InputError(
      `t = ${figure(duration)} is out of reach: it needs over ${figure(stepsOf(plan), 2)} steps of up to ` +
        `${modesOf(plan)} modes, and the limit on steps times modes is 2^${Math.log2(MOST_WORK)}.`,
      "t",
    );
  }
  const length = core.to - core.from;
  const waves = largest(members, ({ extent, bandwidth }) => (extent ? extent.to - extent.from : 0) * bandwidth);
  const name = isPeriodic || waves > 2 * Math.PI * MANY_WAVES ? "initial" : plan.margin > length ? "t" : "x";
  const finest = (2 * Math.PI) / largest(members, ({ bandwidth }) => bandwidth);
  return new InputError(
    `${name} is out of reach: the points x, the data, and their spread by t = ${figure(duration)} need a domain of ` +
      `length ${figure(length + 2 * plan.margin, 2)}, and the data have waves as short as ${figure(finest, 2)}. ` +
      `That takes more than the limit of 2^${Math.log2(MOST_MODES)} modes.`,
    name,
  );
}
