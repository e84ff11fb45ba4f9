// Everything that goes to stderr: errors, warnings and the progress bar.
import type { Progress } from "../types.js";

/** Work shorter than this shows no bar. */
const QUIET_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 24;
const ERASE_LINE = "\r\x1b[K";

let started: number | undefined;
let lastDrawn = 0;
let barIsShown = false;

function write(text: string): void {
  if (process.stderr.listenerCount("error") === 0) process.stderr.on("error", () => {});
  process.stderr.write(text);
}

export function showProgress({ stage, fraction }: Progress): void {
  started ??= performance.now();
  const now = performance.now() - started;
  if (now < QUIET_MILLISECONDS || now - lastDrawn < REDRAW_MILLISECONDS) return;
  lastDrawn = now;
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return;
  const done = Math.min(1, Math.max(0, fraction || 0));
  const bar = "#".repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
  const line = `[${bar}] ${String(Math.floor(100 * done)).padStart(3)}%  ${(now / 1000).toFixed(0)} s  ${stage}`;
  if (!barIsShown) process.on("exit", clearProgress);
  barIsShown = true;
  write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
}

export function clearProgress(): void {
  if (!barIsShown) return;
  barIsShown = false;
  process.off("exit", clearProgress);
  write(ERASE_LINE);
}

/** Text from files and arguments must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\n -~\u00a0-\uffff]/g, " ");
}

function printLine(text: string): void {
  clearProgress();
  write(`${printable(text)}\n`);
}

const warned = new Set<string>();

/** A warning that was printed early is also in the result, and is not printed again. */
export function printWarning(message: string): void {
  if (!warned.has(message)) printLine(`warning: ${message}`);
  warned.add(message);
}

export const printError = (message: string): void => printLine(`error: ${message}`);
