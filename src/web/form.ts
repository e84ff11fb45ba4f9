// The settings form: shows a job, reads it back, and puts messages beside its fields.
import { FAMILIES } from "../targets/index.js";
import { byId } from "./dom.js";
import {
  COEFFICIENT_FIELDS,
  type Control,
  clearMessagesIn,
  FAMILY_FIELD,
  type Field,
  LONGEST_PASTE,
  MORE_FIELDS,
  parameterField,
  renderField,
  SOLVER_FIELDS,
  settingsIn,
  showMessageAt,
} from "./fields.js";
import { grouped } from "./format.js";
import { flagName, type Job, type Settings } from "./settings.js";

/** A setting that is in force is never left folded away. */
function fill(id: string, fields: readonly Field[], values: Settings): void {
  if (fields.some(({ name }) => values[name])) byId(id).closest("details")?.setAttribute("open", "");
  byId(id).replaceChildren(...fields.map((field) => renderField(field, values[field.name])));
}

export class SettingsForm {
  private readonly form = byId<HTMLFormElement>("settings");
  private readonly source = this.form.elements.namedItem("source") as RadioNodeList;
  /** The family whose fields are shown, or undefined for coefficients. */
  private target: string | undefined;
  private file: File | undefined;
  /** What was typed for each family, for when the visitor comes back to it. */
  private readonly drafts = new Map<string | undefined, Settings>();

  constructor(
    settings: Settings,
    private readonly listeners: { onEdit(): void; onSubmit(): void },
  ) {
    const { target } = settings;
    const isFamily = Boolean(target) && target !== "function";
    this.source.value = isFamily ? "family" : target || "coefficients";
    fill("family-choice", [FAMILY_FIELD], { target: isFamily ? target : FAMILIES[0].name });
    fill("solver-fields", SOLVER_FIELDS, settings);
    fill("more-fields", MORE_FIELDS, settings);
    this.showTarget(settings);

    this.form.addEventListener("input", () => this.edited());
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      listeners.onSubmit();
    });
    this.listenForFiles();
  }

  read(): Job {
    const { target: _, ...rest } = settingsIn(this.form);
    return this.target ? { settings: { target: this.target, ...rest } } : { settings: rest, file: this.file };
  }

  /** Shows a message beside the field that `parameter` names, or else beside the main one, and moves there. */
  showMessage(message: string, parameter: string | undefined): void {
    const named = parameter && document.getElementById(`field-${flagName(parameter)}`);
    const control = named || byId("target-fields").querySelector("[data-setting]") || byId("field-target");
    showMessageAt(control, message);
  }

  clearMessages(): void {
    clearMessagesIn(this.form);
  }

  private chosenTarget(): string | undefined {
    const { value } = this.source;
    return value === "family" ? byId<Control>("field-target").value : value === "function" ? value : undefined;
  }

  private edited(): void {
    this.clearMessages();
    const chosen = this.chosenTarget();
    if (chosen !== this.target) {
      this.drafts.set(this.target, settingsIn(byId("target-fields")));
      this.showTarget(this.drafts.get(chosen));
    }
    this.listeners.onEdit();
  }

  /** Without values, the required parameters get their examples. */
  private showTarget(values: Settings | undefined): void {
    this.target = this.chosenTarget();
    const family = FAMILIES.find(({ name }) => name === this.target);
    const fields = this.target ? (family?.parameters.map(parameterField) ?? []) : COEFFICIENT_FIELDS;
    const shown = values ?? Object.fromEntries(fields.map(({ name, initial }) => [name, initial ?? ""]));
    fill(
      "main-fields",
      fields.filter(({ rare }) => !rare),
      shown,
    );
    fill(
      "optional-fields",
      fields.filter(({ rare }) => rare),
      shown,
    );
    byId("optional").hidden = !fields.some(({ rare }) => rare);
    byId("family-choice").hidden = this.source.value !== "family";
    byId("formula").textContent = family?.formula ?? "";
    byId("file-choice").hidden = this.target !== undefined;
    this.showFile();
  }

  private showFile(): void {
    const { file } = this;
    byId("file-name").textContent = file ? `${file.name}, ${grouped(file.size)} bytes` : "or drop one on the page";
    byId("remove-file").hidden = !file;
    if (this.target) return;
    byId<Control>("field-coefficients").disabled = file !== undefined;
    // Few files need a key. The message that asks for one brings its field back.
    const key = byId<Control>("field-key");
    key.parentElement?.toggleAttribute("hidden", key.value === "");
  }

  private setFile(file: File | undefined): void {
    this.source.value = "coefficients";
    const isAnother = this.file !== undefined && this.file.name !== file?.name;
    this.file = file;
    this.edited();
    if (isAnother) byId<Control>("field-key").value = "";
    this.showFile();
  }

  private listenForFiles(): void {
    const picker = byId<HTMLInputElement>("file");
    const take = (file: File | undefined): void => {
      if (!file) return;
      location.hash &&= "solver";
      this.setFile(file);
      this.listeners.onSubmit();
    };
    byId("choose-file").addEventListener("click", () => picker.click());
    picker.addEventListener("change", () => {
      take(picker.files?.[0]);
      // Choosing the same file again, after editing it, must count as a change.
      picker.value = "";
    });
    byId("remove-file").addEventListener("click", () => {
      this.setFile(undefined);
      byId("field-coefficients").focus();
    });
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      document.addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        document.body.classList.toggle("dropping", type === "dragover");
        if (type === "drop") take(event.dataTransfer.files[0]);
      });
    }
    this.form.addEventListener("paste", (event) => {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      if ((event.target as Element).id !== "field-coefficients" || text.length <= LONGEST_PASTE) return;
      event.preventDefault();
      this.setFile(new File([text], "pasted text"));
      byId("solve").focus();
    });
  }
}
