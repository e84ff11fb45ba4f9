// The typed errors of the library. Each kind has its own exit status in the command.
import type { Result } from "./types.js";

/** Base of every error that phasewright throws on purpose. */
export class PhasewrightError extends Error {
  override name = "PhasewrightError";
}

/** The request cannot be met as it stands: a bad polynomial, parameter or file. Exit status 2. */
export class InputError extends PhasewrightError {
  override name = "InputError";
  /** The option or target parameter at fault, by its library name, where there is a single one. */
  readonly parameter: string | undefined;

  constructor(message: string, parameter?: string) {
    super(message);
    this.parameter = parameter;
  }
}

/** The computation ran, and its result missed the tolerance. Exit status 3. */
export class ToleranceError<Best = Result> extends PhasewrightError {
  override name = "ToleranceError";
  /** The closest attempt, with its measured error, where there was one. */
  readonly best: Best | undefined;

  constructor(message: string, best?: Best) {
    super(message);
    this.best = best;
  }
}

/** A backend could not start, or failed while it ran. Exit status 4. */
export class BackendError extends PhasewrightError {
  override name = "BackendError";
}
