// The modules and their tools, and a tool's declaration as the plain data that its form is made from.
import { kebabCase } from "../../../parameters/names.js";
import { MODULES } from "../../../toolkit/modules.js";
import type { ToolParameter } from "../../../toolkit/parameter.js";
import { hintFor } from "../../../toolkit/text.js";
import { type Tool, toleranceText } from "../../../toolkit/tool.js";
import { compact } from "../../format.js";
import type { Choice } from "../job.js";

export interface Entry {
  name: string;
  summary: string;
}

export interface Description extends Choice, Pick<Tool, "description" | "onEngines" | "example"> {
  modules: Entry[];
  /** Those of this module. */
  tools: Entry[];
  parameters: (ToolParameter & { hint: string })[];
  /** What its own kind of file holds, if it has one. */
  file: string | undefined;
  hasExampleData: boolean;
  /** The default, in words. */
  tolerance: string;
  /** Some calls only report their error, unless a tolerance is given. */
  mayNotBind: boolean;
}

/** The first module or tool stands in for one that is not named, or not known. */
async function lookUp(choice: Partial<Choice>): Promise<{ module: string; tools: readonly Tool[]; tool: Tool }> {
  const { name: module, load } = MODULES.find(({ name }) => name === choice.module) ?? MODULES[0];
  const { tools } = await load();
  return { module, tools, tool: tools.find(({ name }) => kebabCase(name) === choice.tool) ?? tools[0] };
}

export const findTool = async (choice: Choice): Promise<Tool> => (await lookUp(choice)).tool;

export async function describe(choice: Partial<Choice>): Promise<Description> {
  const { module, tools, tool } = await lookUp(choice);
  const { description, onEngines, example } = tool;
  return {
    module,
    tool: kebabCase(tool.name),
    modules: MODULES.map(({ name, summary }) => ({ name, summary })),
    tools: tools.map(({ name, summary }) => ({ name: kebabCase(name), summary })),
    description,
    tolerance: toleranceText(tool, compact),
    onEngines,
    example,
    parameters: tool.parameters.map((parameter) => ({ ...parameter, hint: hintFor(parameter) })),
    file: tool.file?.description,
    hasExampleData: tool.exampleData !== undefined,
    mayNotBind: tool.binds !== undefined,
  };
}
