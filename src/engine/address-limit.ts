// Living under a limit on address space (`ulimit -v`), as batch systems set. WebAssembly memory takes all its addresses
// when it is made, and V8 ends the process if it finds none for its own heap or a new thread, so they are shared out.
import { platform } from "#platform";
import { BackendError } from "../errors.js";

/** Node checks WebAssembly's bounds by up to 10 GB of guard pages around each memory, unless it is given this flag. */
export const NO_GUARD_PAGES = "--disable-wasm-trap-handler";

/** Guard pages, and the largest job beside them, need this much. python/src/phasewright/_node.py has the same figure. */
const AMPLE_BYTES = 20 * 2 ** 30;
/** Left to V8's heap and compilers. */
const SPARE_BYTES = 2 ** 27;
/** Shares of the rest. What they leave is for typed arrays. */
const HEAP_SHARE = 0.55;
const WORKERS_SHARE = 0.2;

export const addressesAreLimited = (): boolean => platform.addressLimit() < Infinity;

/** Too few for guard pages, or to risk a GPU driver, which may end the process when it runs out. */
export const addressesAreScarce = (): boolean => platform.addressLimit() < AMPLE_BYTES;

const room = (): number => Math.max(0, platform.addressesLeft() - SPARE_BYTES);

/** The most that a new WebAssembly memory should take. */
export const roomForHeap = (): number => HEAP_SHARE * room();

/** How many workers a new engine may have. */
export const shareOfWorkers = (): number => Math.floor((WORKERS_SHARE * room()) / platform.threadAddresses);

/** How many can start now. They take their addresses a little later, by when arrays may have taken more. */
export const roomForWorkers = (): number => Math.floor(room() / 2 / platform.threadAddresses);

/** A sentence to end a message about memory, or nothing where there is no limit. */
export function limitAdvice(): string {
  if (!addressesAreLimited()) return "";
  return ` Raise the limit on address space, which is \`ulimit -v ${Math.floor(platform.addressLimit() / 1024)}\`.`;
}

/** For a WebAssembly memory that could not be made at any size. */
export function noHeapError(cause: unknown): BackendError {
  const advice = addressesAreLimited()
    ? `${limitAdvice()} Or start Node (20.15 or later) with ${NO_GUARD_PAGES}, which saves 10 GB of it.`
    : ` ${cause}`;
  return new BackendError(`The cpu backend could not set aside its memory.${advice}`, { cause });
}

/** A BackendError for a typed array that found no memory. Any other error comes back as it is. */
export function memoryError(error: unknown): unknown {
  if (!(error instanceof RangeError && /allocation failed/i.test(error.message))) return error;
  return new BackendError(`The process is out of memory.${limitAdvice()}`, { cause: error });
}
