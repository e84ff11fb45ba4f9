// What a benchmark found, and how that gets into docs/.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { figure } from "../src/bench/format.js";
import { describeMachine } from "../src/cli/commands/bench.js";

const PAGE = "docs/performance.md";
const IMAGES = "docs/images";

export interface Findings {
  /** Markdown, by the name of the markers in the page that it goes between. */
  blocks: Record<string, string>;
  /** Goals and whether they are met, and other details. These are only printed. */
  verdicts?: string;
  /** SVG, by file name. */
  images?: Record<string, string>;
}

/** Tells of progress, apart from the findings. */
export const note = (text: string): void => console.error(text);

export function table(headings: string[], rows: string[][]): string {
  const lines = [headings, ...rows].map((cells) =>
    cells.map((cell) => cell.replace(/\s+/g, " ").replaceAll("|", "\\|")),
  );
  const widths = headings.map((_, k) => Math.max(3, ...lines.map((cells) => cells[k]?.length ?? 0)));
  lines.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  return lines.map((cells) => `| ${widths.map((width, k) => (cells[k] ?? "").padEnd(width)).join(" | ")} |`).join("\n");
}

export const whole = (value: number): string => Math.round(value).toLocaleString("en-US");

/** Where figures were measured. */
export function provenance(unitSeconds?: number): string {
  const unit = unitSeconds ? `; F = ${figure(1000 * unitSeconds)} ms` : "";
  return `Measured on ${describeMachine()}, ${availableParallelism()} cores${unit}.`;
}

/** Prints the findings. They go into docs/ with `write`; otherwise images go to build/bench/. */
export function publish({ blocks, verdicts, images = {} }: Findings, write: boolean): void {
  for (const [name, text] of Object.entries(blocks)) {
    console.log(`\n${text}\n`);
    if (write) writeFileSync(PAGE, replaceBlock(readFileSync(PAGE, "utf8"), name, text));
  }
  if (verdicts) console.log(`\n${verdicts}\n`);
  const folder = write ? IMAGES : "build/bench";
  mkdirSync(folder, { recursive: true });
  for (const [name, svg] of Object.entries(images)) {
    writeFileSync(`${folder}/${name}`, svg);
    note(`wrote ${folder}/${name}`);
  }
}

function replaceBlock(page: string, name: string, text: string): string {
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`${PAGE} lacks the markers ${open} and ${close}`);
  return `${page.slice(0, start)}${open}\n\n${text}\n\n${page.slice(end)}`;
}
