// The order of the Darboux steps. It does not change q, but a bad one loses every digit.
//
// States above one another must go highest first, as those of 32 sech t. States side by side must go in Leja's order, each as
// far as can be from those before it. Between those cases no one rule is best, so several are tried.
import type { Control } from "../../../control.js";
import { roundingAt } from "./assemble.js";
import { type BoundState, blaschke, shiftsOf } from "./bound-states.js";

/** The next state is taken from those that reach this share of the highest one left. */
const SHARES = [0.97, 0.9, 1, 0.75, 0.5, 0];
const MOST_TIMES = 48;

function lejaOrder(states: readonly BoundState[], share: number): BoundState[] {
  const left = states.map((state) => ({ state, product: 1 }));
  return states.map(() => {
    const least = share * Math.max(...left.map(({ state }) => state.eta));
    const best = left
      .filter(({ state }) => state.eta >= least)
      .reduce((one, other) => (other.product > one.product ? other : one));
    left.splice(left.indexOf(best), 1);
    for (const each of left) each.product *= Math.hypot(...blaschke(each.state.xi, each.state.eta, best.state));
    return best.state;
  });
}

/** At most `most` of the times, spread over the list. */
export function someOf(times: Float64Array, most: number): Float64Array {
  const count = Math.min(most, times.length);
  return Float64Array.from({ length: count }, (_, k) => times[Math.floor(((k + 0.5) * times.length) / count)]);
}

/** `states` are highest first. Gives the order that loses least to rounding at a few of the times, or the first that loses little. */
export async function bestOrder(
  control: Control,
  states: readonly BoundState[],
  times: Float64Array,
  tolerance: number,
): Promise<readonly BoundState[]> {
  if (states.length < 3) return states;
  // Only where there is a soliton is there anything to lose.
  const [from, to] = spanOf(states);
  const some = someOf(
    times.filter((t) => t >= from && t <= to),
    MOST_TIMES,
  );
  let best = { order: states, rounding: Infinity };
  for (const share of SHARES) {
    const order = lejaOrder(states, share);
    const rounding = await roundingAt(control, undefined, order, some, 2);
    if (rounding < best.rounding) best = { order, rounding };
    if (rounding <= 1e-4 * tolerance * states[0].eta) break;
  }
  return best.order;
}

/** The times outside which every soliton is below rounding, however the others have moved it. */
function spanOf(states: readonly BoundState[]): [from: number, to: number] {
  const edges = (side: number): number[] =>
    states.map((state) => {
      const shift = shiftsOf(state, states).reduce((sum, each) => sum + each);
      return (state.logModulus + side * (shift + 40)) / (2 * state.eta);
    });
  return [Math.min(...edges(-1)), Math.max(...edges(1))];
}
