// What `#platform` provides: the little that differs between Node and browsers.

export interface Platform {
  /** How many threads can run at once. */
  cores(): number;
  readonly sharesMemory: boolean;
  /** The most bytes that this process could come to hold, with those it holds now. Undefined where that is unknown. */
  memoryAtHand(): number | undefined;
  /** The limit on the process's address space (`ulimit -v`) in bytes, or Infinity. */
  addressLimit(): number;
  /** How much of that is not taken now. */
  addressesLeft(): number;
  /** How much of it a thread takes. */
  readonly threadAddresses: number;
  /**
   * Starts a thread that runs `script`, which defines `thread`, and then calls `thread.serve(data)`. The thread does not
   * keep the process alive, and may never start. Returns a function that ends it.
   */
  startThread(script: string, data: unknown): () => void;
  /** A timer that does not keep the process alive. Returns a function that cancels it. */
  later(action: () => void, milliseconds: number): () => void;
}
