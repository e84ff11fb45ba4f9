// The fewest terms at which a fit reaches its goal, in few trials.
import type { Fit } from "./problem.js";

export interface Search {
  epsilon: number;
  /** The error with no terms at all. */
  top: number;
  first: number;
  /** No more terms than this are tried. */
  most: number;
  /** The search stops once the answer is known to this fraction. */
  precision: number;
}

const MOST_TRIALS = 40;

/**
 * Follows secants of log(error) against the number of terms, and strides or bisects when they stop closing in.
 * `trial` returns undefined to end the search. The result is the shortest fit found within epsilon, if any.
 */
export async function fewestTerms(
  trial: (terms: number) => Promise<Fit | undefined>,
  { epsilon, top, first, most, precision }: Search,
): Promise<Fit | undefined> {
  let best: Fit | undefined;
  let tooFew = 0;
  let enough = most + 1;
  let previous = { terms: 0, excess: Math.log(top / epsilon) };
  let terms = Math.max(1, Math.min(most, Math.round(first)));
  let slowSteps = 0;
  for (let count = 0; count < MOST_TRIALS; count++) {
    const fit = await trial(terms);
    if (!fit) break;
    const width = enough - tooFew;
    if (fit.error <= epsilon) [best, enough] = [fit, terms];
    else tooFew = terms;
    const resolution = Math.max(1, Math.floor(precision * terms));
    if (enough - tooFew <= resolution) break;

    const excess = Math.log(fit.error / epsilon);
    const slope = (excess - previous.excess) / (terms - previous.terms);
    const stride = Math.abs(terms - previous.terms);
    previous = { terms, excess };
    slowSteps = enough - tooFew > width / 2 ? slowSteps + 1 : 0;
    const secant = terms - excess / slope;
    const trusted = slope < 0 && Number.isFinite(secant) && slowSteps < 6;
    // Without a secant the search strides towards the middle of what is open, twice as far each time.
    const reach = trusted ? terms + 4 : 2 * stride;
    const aim = Math.ceil(trusted ? Math.max(secant, terms / 2) : (tooFew + enough) / 2);
    const next = Math.max(terms - reach, Math.min(terms + reach, aim));
    terms = Math.max(tooFew + 1, Math.min(enough - resolution, Math.max(tooFew + resolution, next)));
  }
  return best;
}
