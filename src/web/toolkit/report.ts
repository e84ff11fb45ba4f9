// What came of a run: its error, downloads, figure, outputs and tables.
import { Stopped } from "../client.js";
import { download, element } from "../dom.js";
import { compact, duration, grouped } from "../format.js";
import type { Download, Report, TablePreview } from "./worker/run.js";

type Fetch = (download: Download) => Promise<File>;

function figures({ error, measure, tolerance, seconds, backend, processor }: Report, isMiss: boolean): HTMLElement {
  const cell = (term: string, id: string, value: string, note: string): HTMLElement =>
    element("div", {}, element("dt", {}, term), element("dd", { id }, value), element("dd", {}, note));
  const bound = tolerance === undefined ? "no tolerance" : `tolerance ${compact(tolerance, 3)}`;
  return element(
    "dl",
    { class: "figures" },
    cell(
      isMiss ? "Error of the closest attempt" : "Error",
      "tool-error",
      error.toExponential(2),
      `${bound}; ${measure}`,
    ),
    cell("Time", "tool-time", duration(seconds), ""),
    cell("Backend", "tool-backend", backend, processor),
  );
}

function downloads({ tables, svg }: Report, fetch: Fetch): HTMLElement {
  const status = element("p", { role: "status" });
  const button = (text: string, wanted: Download, label = text): HTMLElement => {
    const node = element("button", { type: "button", "aria-label": label }, text);
    node.addEventListener("click", async () => {
      status.textContent = "Preparing…";
      try {
        const file = await fetch(wanted);
        // The settings may have changed meanwhile.
        if (!node.isConnected) return;
        download(file);
        status.textContent = `Downloaded ${file.name}.`;
      } catch (error) {
        status.textContent = error instanceof Stopped ? "" : (error as Error).message;
      }
    });
    return node;
  };
  const group = (legend: string, ...buttons: HTMLElement[]): HTMLElement =>
    element("fieldset", {}, element("legend", {}, legend), ...buttons);
  return element(
    "div",
    { class: "exports" },
    group("Download", button("JSON", { format: "json" }), ...(svg ? [button("SVG", { format: "svg" })] : [])),
    ...tables.map(({ name }, table) =>
      group(
        name,
        button("CSV", { format: "csv", table }, `${name} as CSV`),
        button(".npy", { format: "npy", table }, `${name} as .npy`),
      ),
    ),
    status,
  );
}

/** It is put in the document, where the style sheet can colour it. `figureSvg` has escaped all of its text. */
function picture(svg: string): HTMLElement {
  const drawn = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  return element("div", { id: "tool-figure" }, drawn);
}

function outputs(report: Report): HTMLElement {
  const entries = report.outputs.flatMap(({ name, text, description }) => [
    element("dt", {}, name),
    element("dd", {}, text, element("p", { class: "hint" }, description)),
  ]);
  return element("dl", { id: "tool-outputs", class: "facts" }, ...entries);
}

function preview({ name, heads, rows, length }: TablePreview): HTMLElement[] {
  const count = `${grouped(length)} ${length === 1 ? "row" : "rows"}`;
  const extent = rows.length < length ? `the first ${rows.length} of ${count}` : count;
  const head = element("tr", {}, ...heads.map((text) => element("th", { scope: "col" }, text)));
  const body = rows.map((row) => element("tr", {}, ...row.map((text) => element("td", {}, text))));
  const table = element("table", {}, element("thead", {}, head), element("tbody", {}, ...body));
  return [
    element("h2", {}, `${name} `, element("span", { class: "hint" }, extent)),
    element("div", { class: "table-frame", tabindex: "0", role: "group", "aria-label": `Table ${name}` }, table),
  ];
}

/** All of a miss but its error is folded away, so that nobody takes it for a result. */
export function renderReport(report: Report, isMiss: boolean, fetch: Fetch): HTMLElement[] {
  const content = [
    downloads(report, fetch),
    ...(report.svg ? [picture(report.svg)] : []),
    element("h2", {}, "Outputs"),
    outputs(report),
    ...report.tables.flatMap(preview),
  ];
  if (!isMiss) return [figures(report, false), ...content];
  const summary = element("summary", {}, "The closest attempt, which is not to be trusted");
  return [figures(report, true), element("details", {}, summary, ...content)];
}
