// Which jobs `auto` keeps off the GPU after a fault, and for how long.
import type { BackendError } from "../../errors.js";
import type { JobSize } from "../cost-model.js";
import type { Clock } from "../device-source.js";

/** A driver recovers from a reset, and other programs free their memory. Each further fault doubles the pause. */
const FIRST_PAUSE_SECONDS = 60;

interface Verdict {
  readonly reason: string;
  /** It holds for jobs of more coefficients than this. */
  readonly above: number;
  readonly until: number;
}

const sizeOf = ({ length, count }: JobSize): number => length * count;

export class Verdicts {
  private readonly verdicts: Verdict[] = [];

  constructor(private readonly clock: Clock) {}

  /** Why the job may not use the GPU, if it may not. */
  against(job: JobSize): string | undefined {
    const now = this.clock.now();
    return this.verdicts.findLast(({ above, until }) => sizeOf(job) > above && now < until)?.reason;
  }

  /** For the life of the process. Returns the reason. */
  ruleOut(error: BackendError): string {
    return this.add(error, 0, Infinity);
  }

  /** Notes a fault of a device that had opened, with the job that it was running, if any. Returns the reason. */
  fault(error: BackendError, job?: JobSize): string {
    if (/wrong result/.test(error.message)) return this.ruleOut(error);
    // Transforms come in powers of two, so a job of over half the size may need as much memory.
    const above = job && /out of memory/.test(error.message) ? sizeOf(job) / 2 : 0;
    return this.add(error, above, this.clock.now() + FIRST_PAUSE_SECONDS * 2 ** this.verdicts.length);
  }

  private add(error: BackendError, above: number, until: number): string {
    const reason = `the GPU could not be used: ${error.message}`;
    this.verdicts.push({ reason, above, until });
    return reason;
  }
}
