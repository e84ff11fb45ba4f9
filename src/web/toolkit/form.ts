// One tool's form: shows its settings and files, reads them back, and puts messages beside its fields.
import { element } from "../dom.js";
import { type Control, type Field, LONGEST_PASTE, renderField, settingsIn, showMessageAt } from "../fields.js";
import { flagName, type Settings } from "../settings.js";
import { optionFields, parameterField, takesFile } from "./fields.js";
import { FileSlot } from "./file-slot.js";
import { FILE, type ToolJob } from "./job.js";
import type { Description } from "./worker/catalogue.js";

interface Listeners {
  onEdit(): void;
  /** A file has come, for the parameter named or as FILE. */
  onFile(name: string): void;
}

const PREFIX = "tool-field";

export class ToolForm {
  readonly node: HTMLElement;
  private readonly fields = new Map<string, { field: Field; control: Control }>();
  private readonly slots = new Map<string, FileSlot>();
  private readonly dataName = element("span");
  private readonly dataRow: HTMLElement;

  constructor(
    readonly tool: Description,
    settings: Settings,
    private hasExampleData: boolean,
    private readonly listeners: Listeners,
  ) {
    const render = (field: Field): HTMLElement => {
      const node = renderField(field, settings[field.name], PREFIX);
      this.fields.set(field.name, { field, control: node.querySelector("[data-setting]") as Control });
      return node;
    };
    const parameters = tool.parameters.map((parameter) => {
      const { name, kind } = parameter;
      const node = render(parameterField(parameter, tool.example[name]));
      if (takesFile(parameter)) this.addSlot(node, name, kind !== "fileText");
      return node;
    });
    const remove = element("button", { type: "button", "aria-label": "Remove the example data" }, "Remove");
    this.dataRow = element("div", { id: "tool-example-data", class: "file-slot" }, this.dataName, remove);
    const group = (legend: string, ...content: HTMLElement[]): HTMLElement =>
      element("fieldset", {}, element("legend", {}, legend), ...content);
    this.node = element(
      "div",
      {},
      group("Input", this.dataRow, this.fileField(), element("div", { class: "fields rows" }, ...parameters)),
      group("Solver", element("div", { class: "fields" }, ...optionFields(tool).map(render))),
    );
    this.showSupplied([]);

    remove.addEventListener("click", () => {
      this.hasExampleData = false;
      this.showSupplied([]);
      this.slots.get(FILE)?.chooser.focus();
      listeners.onEdit();
    });
    this.node.addEventListener("input", () => listeners.onEdit());
    this.node.addEventListener("paste", (event) => this.keepLongPaste(event));
  }

  has(name: string): boolean {
    return this.fields.has(name);
  }

  read(): ToolJob {
    const files = [...this.slots].flatMap(([name, { chosen }]) => (chosen ? [[name, chosen] as const] : []));
    const { module, tool } = this.tool;
    const settings = settingsIn(this.node);
    return { module, tool, settings, files: Object.fromEntries(files), exampleData: this.hasExampleData };
  }

  /** Returns whether the form has a place for it. */
  showMessage(message: string, name = ""): boolean {
    const control = name === FILE ? this.slots.get(FILE)?.chooser : this.fields.get(name)?.control;
    if (!control) return false;
    showMessageAt(control, message);
    if (control.disabled) this.slots.get(name)?.chooser.focus();
    return true;
  }

  /** The field on which a file dropped at `target` would land. */
  fieldAt(target: Element): HTMLElement {
    return (target.closest("[data-file]") ?? this.node.querySelector("[data-file]")) as HTMLElement;
  }

  setFile(name: string, file: File | undefined): void {
    this.slots.get(name)?.set(file);
    const control = this.fields.get(name)?.control;
    if (control) control.disabled = file !== undefined;
    const isWholeInput = name === FILE || this.tool.parameters.some((p) => p.name === name && p.kind === "fileText");
    if (file && isWholeInput) this.hasExampleData = false;
    if (!this.hasExampleData && (name === FILE || !this.slots.get(FILE)?.chosen)) this.showSupplied([]);
    this.listeners.onEdit();
    if (file) this.listeners.onFile(name);
  }

  /** Empties the fields that a new file fills. */
  clear(names: readonly string[]): void {
    for (const [name, { control }] of this.fields) {
      if (!names.includes(name)) continue;
      this.slots.get(name)?.set(undefined);
      Object.assign(control, { value: "", disabled: false });
    }
  }

  /** Says in each empty field where its value comes from. */
  showSupplied(names: readonly string[]): void {
    const source = this.hasExampleData ? "from the example data" : "from the file";
    for (const [name, { field, control }] of this.fields) {
      const text = names.includes(name) ? source : (field.choices?.[0][1] ?? field.placeholder ?? "");
      if (control instanceof HTMLSelectElement) control.options[0].text = text;
      else control.placeholder = text;
    }
    this.dataRow.hidden = !this.hasExampleData;
    this.dataName.textContent = `Example data${names.length > 0 ? `: ${names.map(flagName).join(", ")}` : ""}`;
  }

  /** The fields that hold what the example put there. */
  leftFromExample(): string[] {
    const given = settingsIn(this.node);
    return Object.keys(given).filter((name) => given[name] === this.tool.example[name]);
  }

  /** Empties those of them that a call can do without, and returns whether there were any. */
  clearSpareExample(): boolean {
    const required = this.tool.parameters.filter(({ required }) => required).map(({ name }) => name);
    const spare = this.leftFromExample().filter((name) => !required.includes(name));
    this.clear(spare);
    return spare.length > 0;
  }

  private addSlot(field: HTMLElement, name: string, hasKey: boolean): FileSlot {
    const slot = new FileSlot(name === FILE ? "the tool" : flagName(name), hasKey, (file) => this.setFile(name, file));
    this.slots.set(name, slot);
    field.dataset.file = name;
    field.querySelector(".message")?.before(slot.node);
    return slot;
  }

  private fileField(): HTMLElement {
    const id = `${PREFIX}-${FILE}`;
    const json = "a JSON object of parameters, or a saved result";
    const hint = `${this.tool.file ? `${this.tool.file}; or ${json}` : json}. Files can be dropped here, or on a field.`;
    const field = element(
      "div",
      { class: "field" },
      element("p", { id: `${id}-message`, class: "message", role: "alert" }),
      element("p", { id: `${id}-hint`, class: "hint" }, hint),
    );
    const { chooser } = this.addSlot(field, FILE, true);
    chooser.id = id;
    chooser.setAttribute("aria-describedby", `${id}-message ${id}-hint`);
    return field;
  }

  private keepLongPaste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const name = (event.target as HTMLElement).dataset.setting ?? "";
    if (text.length <= LONGEST_PASTE || !this.slots.has(name)) return;
    event.preventDefault();
    this.setFile(name, new File([text], "pasted text"));
    this.slots.get(name)?.chooser.focus();
  }
}
