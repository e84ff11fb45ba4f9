// The Toolkit view. As in the solver's, a result is shown only while the form still holds the job that made it.
import { InputError } from "../../errors.js";
import type { Progress } from "../../types.js";
import { Stopped, WorkerClient } from "../client.js";
import { setItems, setText, showFraction } from "../dom.js";
import { clearMessagesIn } from "../fields.js";
import { withoutDashes } from "../format.js";
import { flagName, ignoredWarning, readQuery } from "../settings.js";
import { ToolForm } from "./form.js";
import { exampleLink, FILE, isSameJob, type Link, linkOf, readLink, type ToolJob } from "./job.js";
import { Layout } from "./layout.js";
import { renderReport } from "./report.js";
import type { Description } from "./worker/catalogue.js";
import type { Calls } from "./worker/main.js";
import type { Report } from "./worker/run.js";

interface State {
  /** Also the `data-state` of the result section. `measured` is a result that had no tolerance to meet. */
  kind: "idle" | "running" | "verified" | "measured" | "missed" | "failed";
  message: string;
  report?: Report | undefined;
}

const EDITED: State = { kind: "idle", message: "The settings have changed. Press Run." };

function stateOf({ miss, report }: { miss?: string | undefined; report?: Report }): State {
  if (miss !== undefined || !report) return { kind: "missed", message: `Tolerance missed. ${miss}`, report };
  const { length } = report.warnings;
  const caveat = length === 0 ? "" : length === 1 ? ", with a warning" : ", with warnings";
  return report.tolerance === undefined
    ? { kind: "measured", message: `Done${caveat}. The error is measured, and had no tolerance to meet.`, report }
    : { kind: "verified", message: `Within the tolerance${caveat}.`, report };
}

export class ToolkitView {
  private readonly client = new WorkerClient<Progress, Calls>("toolkit-worker.js");
  private readonly parts = new Layout();
  /** Undefined while a tool loads. */
  private form: ToolForm | undefined;
  /** The fragment that leads to what is on show. */
  private link: string | undefined;
  /** The last job begun, and what came of it. */
  private job: ToolJob | undefined;
  private state: State = { kind: "idle", message: "" };
  private shown: Report | undefined;
  /** Warnings of the page's own, which last until the next run. */
  private notes: string[] = [];

  constructor(private readonly root: HTMLElement) {
    const { form, result, module, tool, run, cancel, example } = this.parts;
    root.replaceChildren(form, result);
    const openPicked = (): void =>
      void this.open({ module: module.select.value || undefined, tool: tool.select.value || undefined });
    module.select.addEventListener("change", () => {
      tool.select.replaceChildren();
      openPicked();
    });
    tool.select.addEventListener("change", openPicked);
    example.addEventListener("click", openPicked);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.submit();
    });
    cancel.addEventListener("click", () => {
      this.client.stop();
      this.enter({ kind: "idle", message: "Cancelled." });
      run.focus();
    });
    this.listenForDrops();
  }

  /** Opens what the URL names. The bare link of the page's header leads back to what was on show. */
  followLink(): void {
    const { hash } = location;
    if (this.root.hidden || hash === this.link) return;
    if (hash === "#toolkit" && this.link) this.setLink(this.link);
    else {
      this.link = hash;
      void this.open(readLink(hash));
    }
  }

  private setLink(link: string): void {
    this.link = link;
    if (!this.root.hidden) history.replaceState(null, "", link);
  }

  private async open(link: Link): Promise<void> {
    if (this.client.busy) this.client.stop();
    [this.form, this.job, this.notes] = [undefined, undefined, []];
    this.begin("Loading…");
    let tool: Description;
    try {
      tool = await this.client.call("describe", link);
    } catch (error) {
      if (error instanceof Stopped) return;
      // A worker remembers a script that failed to load, and a new one tries again.
      this.client.stop();
      return this.enter({ kind: "failed", message: `The tool could not be loaded. ${(error as Error).message}` });
    }
    const isKnown = (link.module ?? tool.module) === tool.module && (link.tool ?? tool.tool) === tool.tool;
    if (!isKnown) this.notes.push(`The link names a tool that is not here. This is the example of ${tool.tool}.`);
    if (isKnown && link.query !== undefined) return this.showLinked(tool, link.query);
    this.setLink(exampleLink(tool));
    await this.run(this.showForm(tool, tool.example, tool.hasExampleData));
  }

  private async showLinked(tool: Description, query: string): Promise<void> {
    const switches = tool.parameters.filter(({ kind }) => kind === "boolean").map(({ name }) => name);
    const { exampleData, needsFiles, ...settings } = readQuery(query, new Set([...switches, "exampleData"]));
    const form = this.showForm(tool, settings, tool.hasExampleData && exampleData === "true");
    const ignored = Object.keys(settings).filter((name) => !form.has(name));
    if (ignored.length > 0) this.notes.push(ignoredWarning(ignored));
    if (!needsFiles) return this.run(form);
    const places = needsFiles.split(",").map((name) => (name === FILE ? "the tool" : name));
    this.enter({ kind: "idle", message: `The link does not hold files. Choose one for ${places.join(", and for ")}.` });
  }

  private showForm(tool: Description, settings: Description["example"], hasExampleData: boolean): ToolForm {
    const form = new ToolForm(tool, settings, hasExampleData, {
      onEdit: () => {
        clearMessagesIn(form.node);
        this.render();
      },
      onFile: (name) => this.submit(name),
    });
    this.form = form;
    this.parts.showTool(tool, form.node);
    return form;
  }

  private submit(newFile?: string): void {
    if (!this.form) return;
    this.notes = [];
    void this.run(this.form, { isAsked: true, newFile });
  }

  private async run(form: ToolForm, { isAsked, newFile }: { isAsked?: boolean; newFile?: string } = {}): Promise<void> {
    if (this.client.busy) this.client.stop();
    clearMessagesIn(form.node);
    const takeJob = (): ToolJob => {
      this.job = form.read();
      if (isAsked) this.setLink(linkOf(this.job));
      return this.job;
    };
    const onProgress = ({ stage, fraction }: Progress): void => {
      showFraction(this.parts.progress, fraction);
      this.enter({ kind: "running", message: `${stage.charAt(0).toUpperCase()}${stage.slice(1)}…` });
    };
    let job = takeJob();
    this.begin("Starting…");
    try {
      if (job.exampleData || job.files[FILE]) {
        const names = await this.client.call("supplied", job, onProgress);
        if (newFile === FILE) form.clear(names);
        form.showSupplied(names);
        job = takeJob();
      }
      const outcome = await this.client.call("run", job, onProgress).catch((error) => {
        // The example may give its input in another way than a new file does.
        if (!(newFile && error instanceof InputError && this.isCurrent() && form.clearSpareExample())) throw error;
        return this.client.call("run", takeJob(), onProgress);
      });
      const left = [...form.leftFromExample().map(flagName), ...(job.exampleData ? ["its data"] : [])].join(", ");
      if (newFile && left) this.notes.push(`Check that these settings of the example suit your file: ${left}.`);
      this.enter(stateOf(outcome));
    } catch (error) {
      if (error instanceof Stopped) return;
      const message = withoutDashes((error as Error).message);
      const isPlaced = error instanceof InputError && this.isCurrent() && form.showMessage(message, error.parameter);
      this.enter({ kind: "failed", message: isPlaced ? "Not run: see the message in the settings." : message });
      if (isPlaced) return;
    }
    // On a narrow screen the result lies below the form.
    if (isAsked && this.isCurrent()) this.parts.status.scrollIntoView({ block: "nearest" });
  }

  /** These come before the solver's listeners, which take a file that is dropped on any other view. */
  private listenForDrops(): void {
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      const listener = (event: DragEvent): void => {
        if (this.root.hidden || !event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        const field = this.form?.fieldAt(event.target as Element);
        this.root.querySelector(".drop-target")?.classList.remove("drop-target");
        if (type === "dragover") field?.classList.add("drop-target");
        const [file] = event.dataTransfer.files;
        if (type === "drop" && file) this.form?.setFile(field?.dataset.file ?? FILE, file);
      };
      addEventListener(type, listener, { capture: true });
    }
  }

  private isCurrent(): boolean {
    return !this.job || !this.form || isSameJob(this.job, this.form.read());
  }

  private begin(message: string): void {
    showFraction(this.parts.progress, 0);
    this.enter({ kind: "running", message });
  }

  private enter(state: State): void {
    this.state = state;
    this.render();
  }

  private render(): void {
    const { parts } = this;
    const { kind, message, report } = this.state.kind === "running" || this.isCurrent() ? this.state : EDITED;
    parts.result.dataset.state = kind;
    setText(parts.status, message);
    parts.progress.hidden = kind !== "running";
    parts.cancel.disabled = kind !== "running" || !this.form;
    parts.isLoading = !this.form;
    setItems(parts.warnings, [...this.notes, ...(report?.warnings ?? [])].map(withoutDashes));
    if (report === this.shown) return;
    this.shown = report;
    const content = report && renderReport(report, kind === "missed", (wanted) => this.client.call("file", wanted));
    parts.report.replaceChildren(...(content ?? []));
  }
}
