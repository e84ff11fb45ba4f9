// Delivers a result or a target: to a file, as JSON to a pipe, or as a summary to a terminal.
import { Control } from "../control.js";
import { ToleranceError } from "../errors.js";
import { type Chunk, type FileFormat, otherFields, writeDocument } from "../io/phases/write.js";
import type { Result, Target } from "../types.js";
import { fileError } from "./file-error.js";
import { OutputFile } from "./output-file.js";
import { summarise } from "./summary.js";
import { clearProgress, printWarning } from "./terminal.js";

/** Where `-o` points: a file, `-` for JSON on stdout even at a terminal, or nowhere. */
export type Output = OutputFile<FileFormat> | "-" | undefined;

export function openOutput(path: string | undefined, formats: readonly FileFormat[], input?: string): Output {
  return path === undefined || path === "-" ? path : new OutputFile(path, formats, [input]);
}

/** Writes to stdout at the reader's pace, and stops quietly if the reader has gone. */
export async function print(chunks: Iterable<Chunk>): Promise<void> {
  clearProgress();
  const control = new Control();
  for (const chunk of chunks) {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) =>
      process.stdout.write(chunk, done),
    );
    if (error?.code === "EPIPE" || error?.code === "ECONNRESET") return;
    if (error) throw fileError("Cannot write to stdout", error);
    await control.checkpoint();
  }
}

/** `text` for a terminal, and `data` as JSON for a pipe. */
export function printReport(data: object, text: () => string): Promise<void> {
  return print([process.stdout.isTTY ? text() : JSON.stringify(data, null, 2), "\n"]);
}

export async function deliver(document: Result | Target, output: Output): Promise<void> {
  if ("warnings" in document) document.warnings?.forEach(printWarning);
  if (output instanceof OutputFile) {
    await output.write(writeDocument(document, output.format));
    if (output.format === "json" && !process.stdout.isTTY) return;
    return printReport(otherFields(document), () => summarise(document, output.path));
  }
  return print(output === "-" || !process.stdout.isTTY ? writeDocument(document, "json") : [summarise(document), "\n"]);
}

/** Delivers a result. One that missed its tolerance never goes where a verified one would, but beside it. */
export async function deliverResult(work: Promise<Result>, output: Output): Promise<void> {
  const result = await work.catch(async (error: unknown) => {
    if (!(error instanceof ToleranceError && error.best)) throw error;
    throw new ToleranceError(`${error.message}\n${await keepAttempt(error.best, output)}`);
  });
  await deliver(result, output);
}

async function keepAttempt(best: Result, output: Output): Promise<string> {
  best.warnings?.forEach(printWarning);
  if (!(output instanceof OutputFile)) return "With -o FILE, the best attempt would be kept.";
  try {
    const file = output.sibling("best");
    await file.write(writeDocument(best, file.format));
    return `The best attempt, with error ${best.error.toExponential(1)}, is in ${file.path}.`;
  } catch (error) {
    return `The best attempt was not kept: ${(error as Error).message}`;
  }
}
