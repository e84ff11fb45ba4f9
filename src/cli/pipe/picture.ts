// The plot of angles or of a target, with all that their recorded family and parameters allow.
import { InputError } from "../../errors.js";
import { plotSvg, plotTargetSvg } from "../../library/pictures/index.js";
import { targetOf } from "../../library/verify.js";
import { trueFunction } from "../../targets/index.js";
import type { Angles, ControlOptions, Origin, Polynomial, Target } from "../../types.js";

export interface PictureOptions extends ControlOptions {
  /** Milliseconds to spend on building the target again. After that it is left out. Default: no limit. */
  patience?: number;
}

/** Without its family, if this version cannot make sense of that: the rest can still be drawn. */
function drawable<T extends Origin>(subject: T): T {
  try {
    if (subject.family) trueFunction(subject.family, subject.parameters ?? {});
    return subject;
  } catch (error) {
    if (error instanceof InputError) return { ...subject, family: undefined, parameters: undefined };
    throw error;
  }
}

async function rebuild(origin: Origin, { patience, onProgress }: PictureOptions): Promise<Target | undefined> {
  const signal = patience === undefined ? undefined : AbortSignal.timeout(patience);
  try {
    return await targetOf(origin, { signal, onProgress });
  } catch (error) {
    if (error instanceof InputError || signal?.aborted) return undefined;
    throw error;
  }
}

/** A `polynomial` takes the place of the one that the angles record. */
export async function picture(
  subject: Angles | Target,
  polynomial: Polynomial | undefined,
  options: PictureOptions,
): Promise<string> {
  const { onProgress } = options;
  const known = drawable(subject);
  if (!("phases" in known)) return plotTargetSvg(known, { onProgress });
  return plotSvg(known, polynomial ?? (await rebuild(known, options)), { onProgress });
}
