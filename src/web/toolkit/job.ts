// What the visitor has asked of a tool, and its form in a URL: #toolkit/MODULE/TOOL?FLAG=TEXT.
import { flagName, type Settings, writeQuery } from "../settings.js";

/** A tool, by the command's names. */
export interface Choice {
  module: string;
  tool: string;
}

export interface ChosenFile {
  file: File;
  /** Which of the lists in it to read. */
  key?: string | undefined;
}

/** Stands for the tool's own file, among the names of its parameters. */
export const FILE = "file";

export interface ToolJob extends Choice {
  settings: Settings;
  /** By parameter, or FILE. */
  files: Record<string, ChosenFile>;
  /** The tool's `exampleData` fills what is left empty. */
  exampleData: boolean;
}

export interface Link extends Partial<Choice> {
  /** Without one, the link is to the tool's example. */
  query?: string | undefined;
}

export function readLink(hash: string): Link {
  const [, module, tool, query] = /^#toolkit(?:\/([^/?]+))?(?:\/([^?]+))?[^?]*(\?.*)?/s.exec(hash) ?? [];
  return { module, tool, query };
}

export const exampleLink = ({ module, tool }: Choice): string => `#toolkit/${module}/${tool}`;

/** Files stay on the device. `needs-files` marks their places, so that the link does not run without them. */
export function linkOf(job: ToolJob): string {
  const needsFiles = Object.keys(job.files).map(flagName).join(",");
  const marks = { ...(job.exampleData && { exampleData: "true" }), ...(needsFiles && { needsFiles }) };
  return exampleLink(job) + writeQuery({ ...job.settings, ...marks });
}

export function isSameJob(first: ToolJob, second: ToolJob): boolean {
  const isKept = (name: string): boolean => first.files[name].file === second.files[name].file;
  return JSON.stringify(first) === JSON.stringify(second) && Object.keys(first.files).every(isKept);
}
