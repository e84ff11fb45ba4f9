// Runs the command again, in a Node that can live under a limit on address space. The flag for that works at start only.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fstatSync } from "node:fs";
import { NO_GUARD_PAGES } from "../engine/address-limit.js";

const FORWARDED = ["SIGHUP", "SIGINT", "SIGTERM"] as const;
const WATCH_MILLISECONDS = 200;

/** The standard streams, and the descriptors that arguments name, as in `solve <(generate)`. */
function descriptors(): (number | "ignore")[] {
  const named = process.argv.map((word) => Number(/\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(word)?.[1]));
  const wanted = [0, 1, 2, ...named.filter(isOpen)];
  return Array.from({ length: Math.max(...wanted) + 1 }, (_, k) => (wanted.includes(k) ? k : "ignore"));
}

function isOpen(descriptor: number): boolean {
  try {
    fstatSync(descriptor);
    return true;
  } catch {
    return false;
  }
}

/** The first process cannot forward a SIGKILL, so the second looks out for its death. */
function endWithParent(): void {
  const parent = Number(process.env.PHASEWRIGHT_RESTARTED_BY);
  delete process.env.PHASEWRIGHT_RESTARTED_BY;
  if (parent) setInterval(() => process.ppid === parent || process.exit(1), WATCH_MILLISECONDS).unref();
}

/** Returns only if this process is to do the work: it has the flag, or cannot start one that has. */
export async function restartWithoutGuardPages(): Promise<void> {
  if (process.execArgv.includes(NO_GUARD_PAGES)) return endWithParent();
  if (process.versions.bun || !process.allowedNodeEnvironmentFlags.has(NO_GUARD_PAGES)) return;
  const child = spawn(process.execPath, [NO_GUARD_PAGES, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: descriptors(),
    // Otherwise glibc takes 64 MiB of addresses for each thread.
    env: { MALLOC_ARENA_MAX: "2", ...process.env, PHASEWRIGHT_RESTARTED_BY: String(process.pid) },
  });
  const forward = (signal: NodeJS.Signals): boolean => child.kill(signal);
  for (const signal of FORWARDED) process.on(signal, forward);
  const ending = await once(child, "exit").catch(() => undefined);
  for (const signal of FORWARDED) process.off(signal, forward);
  if (!ending) return;
  const [status, signal] = ending;
  if (signal) process.kill(process.pid, signal);
  process.exit(status ?? 1);
}
