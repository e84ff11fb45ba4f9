// A tool's result in the file that the user named, for the command and the Python client.
import type { Attempt } from "../../toolkit/call.js";
import { resultFigure, resultJson, tableCsv, tableNpy } from "../../toolkit/files/write.js";
import type { Settings } from "../../toolkit/parameter.js";
import type { Tool } from "../../toolkit/tool.js";
import type { ToolResult } from "../../toolkit/types.js";
import type { OutputFile } from "../output-file.js";

export const FORMATS = ["json", "csv", "npy", "svg"] as const;

export type File = OutputFile<(typeof FORMATS)[number]>;
export type Done = Attempt<Settings, ToolResult>;

/** Returns the paths written. A table after the first goes beside `file`. */
export async function save(
  module: string,
  tool: Tool,
  { result, settings, miss }: Done,
  file: File,
): Promise<string[]> {
  if (file.format === "json") await file.write(resultJson(module, tool, result, settings, miss?.message));
  else if (file.format === "svg") {
    const { figureSvg } = await import("../../plot/svg.js");
    await file.write([figureSvg(await resultFigure(tool, result, settings, miss?.message))]);
  } else {
    const tables = tool.tables(result, settings);
    const files = tables.map(({ name }, index) => (index === 0 ? file : file.sibling(name)));
    for (const [index, each] of files.entries())
      await each.write((file.format === "csv" ? tableCsv : tableNpy)(tables[index]));
    return files.map(({ path }) => path);
  }
  return [file.path];
}
