// Delivers a tool's result: to files, as JSON to a pipe, or as a summary to a terminal.
import { ToleranceError } from "../../errors.js";
import { resultJson } from "../../toolkit/files/write.js";
import { summaryOf } from "../../toolkit/summary.js";
import type { Tool } from "../../toolkit/tool.js";
import { print, printReport } from "../output.js";
import { OutputFile } from "../output-file.js";
import { formatLines } from "../summary.js";
import { printWarning } from "../terminal.js";
import { type Done, type File, FORMATS, save } from "./save.js";

/** `-` is JSON on stdout, even at a terminal. */
export const openOutputs = (paths: string[], inputs: string[]): (File | "-")[] =>
  paths.map((path) => (path === "-" ? path : new OutputFile(path, FORMATS, inputs)));

/** A result that missed its tolerance never goes where a verified one would, but beside it. */
export async function deliver(module: string, tool: Tool, done: Done, outputs: (File | "-")[]): Promise<void> {
  const { result, settings, miss } = done;
  result.warnings.forEach(printWarning);
  const files = outputs.filter((output) => output !== "-");
  const saved: string[] = [];
  const saveAll = async (): Promise<void> => {
    for (const file of files) saved.push(...(await save(module, tool, done, miss ? file.sibling("best") : file)));
  };
  if (miss) {
    const kept = await saveAll().then(
      () =>
        saved.length > 0
          ? `The best attempt is in ${saved.join(", ")}.`
          : "With -o FILE, the best attempt would be kept.",
      (error: Error) => `The best attempt was not kept: ${error.message}`,
    );
    throw new ToleranceError(`${miss.message}\n${kept}`);
  }
  await saveAll();
  if (outputs.includes("-") || (files.length === 0 && !process.stdout.isTTY)) {
    return print(resultJson(module, tool, result, settings));
  }
  const { error, warnings, backend } = result;
  const where = saved.length > 0 ? saved.join(", ") : undefined;
  return printReport({ error, warnings, backend, saved }, () =>
    formatLines([...summaryOf(tool, result), ["saved to", where]]),
  );
}
