// The parts of the Toolkit view that are the same for every tool.
import { element } from "../dom.js";
import type { Description, Entry } from "./worker/catalogue.js";

function picker(name: string): { field: HTMLElement; select: HTMLSelectElement } {
  const id = `pick-${name}`;
  const select = element("select", { id });
  return { select, field: element("div", { class: "field" }, element("label", { for: id }, name), select) };
}

function offer(select: HTMLSelectElement, entries: Entry[], chosen: string): void {
  select.replaceChildren(...entries.map(({ name, summary }) => new Option(`${name}: ${summary}`, name)));
  select.value = chosen;
}

export class Layout {
  readonly module = picker("module");
  readonly tool = picker("tool");
  readonly run = element("button", { id: "tool-run", class: "primary", type: "submit" }, "Run");
  readonly cancel = element("button", { type: "button" }, "Cancel");
  readonly example = element("button", { type: "button" }, "Example");
  readonly status = element("p", { id: "tool-status", role: "status" });
  readonly progress = element("progress", { "aria-label": "Progress of this stage" });
  readonly warnings = element("ul", { id: "tool-warnings", class: "notice", "aria-live": "polite" });
  readonly report = element("div", { id: "tool-report" });
  private readonly description = element("p", { id: "tool-description" });
  private readonly fields = element("div", { id: "tool-fields" });

  readonly form = element(
    "form",
    { id: "tool-settings", "aria-label": "Settings of the tool", novalidate: "", autocomplete: "off" },
    element("fieldset", {}, element("legend", {}, "Toolkit"), this.module.field, this.tool.field, this.description),
    this.fields,
    element("div", { class: "actions" }, this.run, this.cancel, this.example),
  );

  readonly result = element(
    "section",
    { id: "tool-result", "aria-label": "Result of the tool" },
    element("div", { class: "status" }, this.status, this.progress),
    this.warnings,
    this.report,
  );

  /** The pickers stay in place, and so keep the focus. */
  showTool({ modules, module, tools, tool, description }: Description, fields: HTMLElement): void {
    offer(this.module.select, modules, module);
    offer(this.tool.select, tools, tool);
    // The picker is too narrow for most summaries.
    const summary = tools.find(({ name }) => name === tool)?.summary ?? "";
    const opening = element("strong", {}, `${summary.charAt(0).toUpperCase()}${summary.slice(1)}. `);
    this.description.replaceChildren(opening, description);
    this.fields.replaceChildren(fields);
  }

  /** While another tool loads, the last one's fields are out of use. */
  set isLoading(isLoading: boolean) {
    this.fields.inert = this.run.disabled = isLoading;
  }
}
