// The solver view. A result belongs to the job that made it, and is shown only while the form still holds that job.
import { InputError } from "../errors.js";
import { Charts } from "./charts.js";
import { type CoreClient, Stopped, WorkerClient } from "./client.js";
import { byId, setItems, setText, showFraction } from "./dom.js";
import { Exports } from "./exports.js";
import { SWITCHES } from "./fields.js";
import { showFigures } from "./figures.js";
import { SettingsForm } from "./form.js";
import { grouped, withoutDashes } from "./format.js";
import { fromQuery, ignoredWarning, isSameJob, type Job, toQuery } from "./settings.js";
import type { JobProgress, Summary } from "./worker/solve.js";

interface State {
  /** Also the `data-state` of the result section. */
  kind: "idle" | "running" | "asking" | "verified" | "missed" | "failed";
  message: string;
  summary?: Summary;
  warnings?: string[];
}

const EDITED: State = { kind: "idle", message: "The settings have changed. Press Solve." };

function stateOf(summary: Summary): State {
  const { miss, title, isFitDoubtful, isUnbound, result } = summary;
  const { warnings = [] } = result;
  if (miss) return { kind: "missed", message: `Tolerance missed. ${withoutDashes(miss)}`, summary, warnings };
  const verdict = isUnbound ? `Rounded to ${result.bits} bits, and measured` : "Verified";
  const what = isFitDoubtful ? `${verdict} against the polynomial only` : verdict;
  const caveat = warnings.length === 0 ? "" : warnings.length === 1 ? ", with a warning" : ", with warnings";
  return { kind: "verified", message: `${what}${caveat}: ${title}`, summary, warnings };
}

export class SolverView {
  private readonly client: CoreClient = new WorkerClient("worker.js");
  private readonly charts = new Charts(this.client);
  private readonly exports = new Exports(this.client);
  private readonly form: SettingsForm;
  /** The last job begun, and what came of it. */
  private job: Job;
  private state: State = { kind: "idle", message: "Paste coefficients or drop a file. The link does not hold them." };
  private shown: Summary | undefined;
  private linkWarnings: string[] = [];

  constructor() {
    const linked = fromQuery(location.search, SWITCHES);
    this.form = new SettingsForm(linked, { onEdit: () => this.render(), onSubmit: () => this.submit() });
    this.job = this.form.read();
    byId("confirm").addEventListener("click", () => {
      byId("solve").focus();
      void this.solve(true);
    });
    byId("cancel").addEventListener("click", () => {
      this.client.stop();
      this.enter({ kind: "idle", message: "Cancelled." });
      byId("solve").focus();
    });

    const fields = byId("settings").querySelectorAll<HTMLElement>("[data-setting]");
    const ignored = Object.keys(linked).filter((name) => ![...fields].some(({ dataset }) => dataset.setting === name));
    if (ignored.length > 0) this.linkWarnings = [ignoredWarning(ignored)];
    if (this.job.settings.target || this.job.settings.coefficients) void this.solve(false);
    else this.render();
  }

  private submit(): void {
    this.linkWarnings = [];
    history.replaceState(null, "", toQuery(this.form.read()) + location.hash);
    void this.solve(true);
  }

  private async solve(confirmed: boolean): Promise<void> {
    if (this.client.busy) this.client.stop();
    this.form.clearMessages();
    this.job = this.form.read();
    this.enter({ kind: "running", message: "Starting…" });
    byId("progress").removeAttribute("value");
    try {
      const answer = await this.client.call("solve", { ...this.job, confirmed }, (step) => this.showProgress(step));
      this.enter("question" in answer ? { kind: "asking", message: answer.question } : stateOf(answer));
    } catch (error) {
      if (error instanceof Stopped) return;
      const isInput = error instanceof InputError;
      const message = withoutDashes((error as Error).message);
      this.enter({ kind: "failed", message: isInput ? "Not solved: see the message in the settings." : message });
      if (isInput && this.isCurrent()) return this.form.showMessage(message, error.parameter);
    }
    // On a narrow screen the result lies below the form.
    if (confirmed ? this.isCurrent() : this.state.kind === "asking")
      byId("status").scrollIntoView({ block: "nearest" });
  }

  private showProgress({ stage, fraction, degree, warnings }: JobProgress): void {
    showFraction(byId("progress"), fraction);
    const expected = degree ? `Expected degree ${grouped(degree)}. ` : "";
    this.enter({ kind: "running", message: `${expected}${stage[0].toUpperCase()}${stage.slice(1)}…`, warnings });
  }

  private isCurrent(): boolean {
    return isSameJob(this.job, this.form.read());
  }

  private enter(state: State): void {
    this.state = state;
    this.render();
  }

  private render(): void {
    const state = this.state.kind === "running" || this.isCurrent() ? this.state : EDITED;
    const { kind, message, summary } = state;
    byId("result").dataset.state = kind;
    setText(byId("status"), message);
    byId("progress").hidden = kind !== "running";
    byId("confirm").hidden = kind !== "asking";
    byId<HTMLButtonElement>("cancel").disabled = kind !== "running";
    const warnings = [...this.linkWarnings, ...(state.warnings ?? []).map(withoutDashes)];
    setItems(byId("warnings"), warnings);
    if (summary === this.shown) return;
    this.shown = summary;
    showFigures(summary);
    this.exports.show(summary);
    this.charts.show(summary);
  }
}
