// The solver view. A result belongs to the job that made it, and is shown only while the form still holds that job.
import { InputError } from "../errors.js";
import type { Progress } from "../types.js";
import { Charts } from "./charts.js";
import { Stopped, WorkerClient } from "./client.js";
import { byId, element, setText } from "./dom.js";
import { Exports } from "./exports.js";
import { showFigures } from "./figures.js";
import { SettingsForm } from "./form.js";
import { flagName, fromQuery, isSameJob, type Job, toQuery } from "./settings.js";
import type { Summary } from "./worker/solve.js";

interface State {
  /** Also the `data-state` of the result section. */
  kind: "idle" | "running" | "asking" | "verified" | "missed" | "failed";
  message: string;
  summary?: Summary;
}

const EDITED: State = { kind: "idle", message: "The settings have changed. Press Solve." };

/** The library's messages name flags, and the fields have the same names. */
const withoutDashes = (message: string): string => message.replace(/(?<=[ (])--(?=[a-z]{2})/g, "");

export class SolverView {
  private readonly client = new WorkerClient();
  private readonly charts = new Charts(this.client);
  private readonly exports = new Exports(this.client);
  private readonly form: SettingsForm;
  /** The last job begun, and what came of it. */
  private job: Job;
  private state: State = { kind: "idle", message: "Paste coefficients or drop a file. The link does not hold them." };
  private shown: Summary | undefined;
  private linkWarnings: string[] = [];

  constructor() {
    const linked = fromQuery(location.search);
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
    if (ignored.length > 0) {
      this.linkWarnings = [
        `These settings in the link do not apply, and were ignored: ${ignored.map(flagName).join(", ")}.`,
      ];
    }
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
      if ("question" in answer) this.enter({ kind: "asking", message: answer.question });
      else if (answer.miss)
        this.enter({ kind: "missed", message: `Tolerance missed. ${withoutDashes(answer.miss)}`, summary: answer });
      else this.enter({ kind: "verified", message: `Verified: ${answer.title}`, summary: answer });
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

  private showProgress({ stage, fraction }: Progress): void {
    // A bar with no value shows that work goes on, where an empty one would look stuck.
    if (fraction > 0) byId<HTMLProgressElement>("progress").value = fraction;
    else byId("progress").removeAttribute("value");
    this.enter({ kind: "running", message: `${stage[0].toUpperCase()}${stage.slice(1)}…` });
  }

  private isCurrent(): boolean {
    return isSameJob(this.job, this.form.read());
  }

  private enter(state: State): void {
    this.state = state;
    this.render();
  }

  private render(): void {
    const { kind, message, summary } = this.state.kind === "running" || this.isCurrent() ? this.state : EDITED;
    byId("result").dataset.state = kind;
    setText(byId("status"), message);
    byId("progress").hidden = kind !== "running";
    byId("confirm").hidden = kind !== "asking";
    byId<HTMLButtonElement>("cancel").disabled = kind !== "running";
    const warnings = [...this.linkWarnings, ...(summary?.result.warnings ?? [])];
    if (byId("warnings").textContent !== warnings.join("")) {
      byId("warnings").replaceChildren(...warnings.map((warning) => element("li", {}, warning)));
    }
    if (summary === this.shown) return;
    this.shown = summary;
    showFigures(summary);
    this.exports.show(summary);
    this.charts.show(summary);
  }
}
