// One timed call of a tool.

export interface ToolCase {
  /** For the manual's table. */
  what: string;
  /** The goal, in F. */
  most?: number;
  /**
   * Makes the input, and returns the call to time. That resolves to a function which finds the true error, against a
   * closed form or a reference value, so that finding it is not timed.
   */
  prepare(): Promise<() => Promise<() => number>>;
  /** The goal for that error. */
  error: number;
  /** It runs only when it is named. */
  long?: boolean;
}
