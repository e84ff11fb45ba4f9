// A job's run, which stays in the worker, its report for the page, and its files.
import { BackendError, InputError, ToleranceError } from "../../../errors.js";
import { figureSvg } from "../../../plot/svg.js";
import { attempt } from "../../../toolkit/call.js";
import { realColumns, resultFigure, resultJson, tableCsv, tableNpy } from "../../../toolkit/files/write.js";
import type { Settings } from "../../../toolkit/parameter.js";
import { summaryOf } from "../../../toolkit/summary.js";
import { type ResultTable, type Tool, toleranceFor } from "../../../toolkit/tool.js";
import type { EngineToolOptions, ToolResult } from "../../../toolkit/types.js";
import type { Progress } from "../../../types.js";
import { compact } from "../../format.js";
import { fileFrom } from "../../worker/blob.js";
import { numberOf } from "../../worker/given.js";
import type { Choice, ToolJob } from "../job.js";
import { findTool } from "./catalogue.js";
import { parametersOf } from "./input.js";

export interface Run {
  choice: Choice;
  tool: Tool;
  settings: Settings;
  result: ToolResult;
  /** Why the tolerance was missed. `result` is then the best attempt. */
  miss: string | undefined;
  /** Undefined if the error was only reported. */
  tolerance: number | undefined;
  seconds: number;
}

export interface TablePreview {
  name: string;
  heads: string[];
  /** The first few. */
  rows: string[][];
  length: number;
}

export interface Report extends Pick<Run, "tolerance" | "seconds"> {
  error: number;
  /** How the error was measured. */
  measure: string;
  warnings: string[];
  backend: string;
  /** The adapter, where one was used. */
  processor: string;
  outputs: { name: string; text: string; description: string }[];
  tables: TablePreview[];
  /** Undefined if it could not be drawn, which a warning then says. */
  svg: string | undefined;
}

export type Download = { format: "json" | "svg" } | { format: "csv" | "npy"; table: number };

const [PREVIEW_ROWS, PREVIEW_COLUMNS, PREVIEW_DIGITS] = [10, 40, 8];

/** A tool that gives up before it has any result leaves only its reason. */
export async function runJob(job: ToolJob, onProgress: (progress: Progress) => void): Promise<Run | { miss: string }> {
  const tool = await findTool(job);
  const read: string[] = [];
  const given = numberOf(job.settings, "tolerance");
  const parameters = await parametersOf(tool, job, { onProgress, onWarning: (warning) => read.push(warning) });
  const backend = job.settings.backend as EngineToolOptions["backend"];
  const started = performance.now();
  try {
    const { settings, result, miss } = await attempt(tool, parameters, { tolerance: given, backend, onProgress });
    return {
      choice: { module: job.module, tool: job.tool },
      tool,
      settings,
      result: { ...result, warnings: [...read, ...result.warnings] },
      miss: miss?.message,
      tolerance: given ?? ((tool.binds?.(settings) ?? true) ? toleranceFor(tool, settings) : undefined),
      seconds: (performance.now() - started) / 1000,
    };
  } catch (error) {
    if (error instanceof ToleranceError) return { miss: error.message };
    if (!(error instanceof BackendError && tool.onEngines)) throw error;
    throw new InputError(`This backend cannot run here: ${error.message}`, "backend");
  }
}

const svgOf = async ({ tool, result, settings, miss }: Run): Promise<string> =>
  figureSvg(await resultFigure(tool, result, settings, miss));

function previewOf(table: ResultTable): TablePreview {
  const all = Object.entries(realColumns(table));
  const columns = all.slice(0, PREVIEW_COLUMNS);
  const more = all.length > columns.length ? ["…"] : [];
  const length = columns[0]?.[1].length ?? 0;
  const rowAt = (row: number): string[] => columns.map(([, values]) => compact(values[row], PREVIEW_DIGITS));
  return {
    name: table.name,
    heads: [...columns.map(([name]) => name), ...more],
    rows: Array.from({ length: Math.min(length, PREVIEW_ROWS) }, (_, row) => [...rowAt(row), ...more]),
    length,
  };
}

async function processorOf({ backend }: ToolResult): Promise<string> {
  if (backend !== "gpu" && backend !== "hybrid") return "";
  const adapters = await (await import("../../../engine/gpu/index.js")).listAdapters();
  // A result does not name its adapter, so this says only what holds for all of them.
  if (adapters.length === 1) return `${adapters[0].name}${adapters[0].software ? " (software)" : ""}`;
  return adapters.every(({ software }) => software) ? "a software adapter" : "";
}

export async function reportOf(run: Run): Promise<Report> {
  const { tool, result, settings, tolerance, seconds } = run;
  const warnings = [...result.warnings];
  // The numbers are worth having without their picture.
  const svg = await svgOf(run).catch((error: Error) => {
    warnings.push(`The figure could not be drawn: ${error.message}`);
    return undefined;
  });
  const texts = new Map(summaryOf(tool, result));
  return {
    error: result.error,
    measure: tool.error,
    tolerance,
    seconds,
    warnings,
    backend: result.backend ?? "cpu",
    processor: await processorOf(result),
    outputs: tool.outputs.flatMap(({ name, description }) => {
      const text = texts.get(name);
      return text === undefined ? [] : { name, text, description };
    }),
    tables: tool.tables(result, settings).map(previewOf),
    svg,
  };
}

/** A file of bare numbers cannot say that they missed the tolerance, so its name does. */
export async function downloadOf(run: Run, download: Download): Promise<File> {
  const { choice, tool, result, settings, miss } = run;
  const nameOf = (stem: string): string => `${stem}${miss ? ".best" : ""}.${download.format}`;
  if ("table" in download) {
    const table = tool.tables(result, settings)[download.table];
    const write = download.format === "csv" ? tableCsv : tableNpy;
    return fileFrom(write(table), nameOf(download.table === 0 ? choice.tool : `${choice.tool}-${table.name}`));
  }
  const chunks =
    download.format === "svg" ? [await svgOf(run)] : resultJson(choice.module, tool, result, settings, miss);
  return fileFrom(chunks, nameOf(choice.tool));
}
