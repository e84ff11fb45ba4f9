// From the form's text and files to a tool's parameters.
import { InputError } from "../../../errors.js";
import type { Source } from "../../../io/bytes.js";
import { kebabCase } from "../../../parameters/names.js";
import type { FileOptions } from "../../../toolkit/files/input-file.js";
import { UNSAVED } from "../../../toolkit/parameter.js";
import { fromText } from "../../../toolkit/text.js";
import type { Tool } from "../../../toolkit/tool.js";
import { sourceOf } from "../../worker/given.js";
import { type ChosenFile, FILE, type ToolJob } from "../job.js";

type Parameters = Record<string, unknown>;
type Listeners = Pick<FileOptions, "onProgress" | "onWarning">;

const readers = () => import("../../../toolkit/files/read.js");

/** Some take a solve to make. */
const exampleData = new Map<Tool, Parameters | undefined>();

/** A fault in a file is shown where the file was chosen. */
async function readFile<T>(
  place: string,
  { file, key }: ChosenFile,
  { onProgress, onWarning }: Listeners,
  read: (source: Source, options: FileOptions) => Promise<T>,
): Promise<T> {
  const { name } = file;
  try {
    return await read(sourceOf(file), { name, key, onProgress, onWarning: (text) => onWarning?.(`${name}: ${text}`) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${name}: ${error.message.replace(" as FILE:NAME", " with key")}`, place);
  }
}

/** What the tool's file gives, or else its example data. */
export async function suppliedTo(tool: Tool, job: ToolJob, listeners: Listeners): Promise<Parameters> {
  const chosen = job.files[FILE];
  if (chosen) {
    const { parametersFromFile } = await readers();
    const found = await readFile(FILE, chosen, listeners, (...file) => parametersFromFile(tool, ...file));
    return Object.fromEntries(Object.entries(found).filter(([, value]) => value !== undefined && value !== null));
  }
  if (!job.exampleData) return {};
  if (!exampleData.has(tool)) exampleData.set(tool, await tool.exampleData?.());
  return { ...exampleData.get(tool) };
}

/** A field that is filled in takes the place of what is supplied. */
export async function parametersOf(tool: Tool, job: ToolJob, listeners: Listeners): Promise<Parameters> {
  const values = await suppliedTo(tool, job, listeners);
  for (const parameter of tool.parameters) {
    const { name } = parameter;
    const [chosen, text] = [job.files[name], job.settings[name]];
    if (!chosen && text === undefined) continue;
    if (name in values && values[name] !== UNSAVED && job.files[FILE]) {
      listeners.onWarning?.(
        `${kebabCase(name)} is taken from its own field, and not from ${job.files[FILE].file.name}.`,
      );
    }
    if (chosen) {
      const { valueFromFile } = await readers();
      values[name] = await readFile(name, chosen, listeners, (...file) => valueFromFile(parameter, ...file));
    } else values[name] = await fromText(parameter, text, listeners.onWarning);
  }
  return values;
}
