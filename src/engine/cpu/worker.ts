// The whole life of a worker thread. The build bundles this file on its own, as build/worker.txt.
import { ALARM, ALLOWED, Board, CLOSED, instantiate, MEMORY_SIZE, PRESENT, type Setup, SLEEPERS } from "./board.js";

/** How often to look for work before sleeping: about a millisecond, which spans the gaps within one solve. */
const SPINS = 100_000;

export function serve(setup: Setup & { readonly buffer: SharedArrayBuffer; readonly thread: number }): void {
  const board = new Board(setup.buffer, instantiate(setup));
  const { counters } = board;
  let memorySize = 0;
  Atomics.add(counters, PRESENT, 1);
  while (awaitWork(board)) {
    const allowed = Atomics.load(counters, ALLOWED);
    if (setup.thread >= allowed) {
      Atomics.wait(counters, ALLOWED, allowed);
      continue;
    }
    const task = board.claim(true);
    if (task < 0) continue;
    if (memorySize !== Atomics.load(counters, MEMORY_SIZE)) {
      memorySize = Atomics.load(counters, MEMORY_SIZE);
      // A thread may not see another's growth of the memory until it asks.
      setup.memory.grow(0);
    }
    board.perform(task);
  }
}

/** Returns false once the board is closed. */
function awaitWork(board: Board): boolean {
  const { counters } = board;
  for (let spin = 0; spin < SPINS; spin++) if (board.hasWork()) return true;
  const alarm = Atomics.load(counters, ALARM);
  if (Atomics.load(counters, CLOSED)) return false;
  Atomics.add(counters, SLEEPERS, 1);
  if (!board.hasWork()) Atomics.wait(counters, ALARM, alarm);
  Atomics.sub(counters, SLEEPERS, 1);
  return true;
}
