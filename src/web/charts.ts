// The plots of the result on show. Each zoom or resize asks the worker for fresh envelopes.
import { Chart } from "./chart.js";
import { type CoreClient, Stopped } from "./client.js";
import { byId } from "./dom.js";
import type { Summary } from "./worker/solve.js";

export class Charts {
  private readonly container = byId("charts");
  private readonly emptyNote = this.container.dataset.note ?? "";
  private charts: Chart[] = [];
  /** Those that await fresh envelopes. One request is under way at a time, so quick zooms never queue up. */
  private readonly outdated = new Set<Chart>();
  private isFetching = false;
  private summary: Summary | undefined;

  constructor(private readonly client: CoreClient) {
    new ResizeObserver(() => this.refresh(this.charts.filter((chart) => chart.resize()))).observe(this.container);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
      for (const chart of this.charts) chart.repaint();
    });
  }

  async show(summary: Summary | undefined): Promise<void> {
    this.summary = summary;
    this.clear(summary ? "Sampling the response…" : this.emptyNote);
    if (!summary) return;
    this.container.ariaBusy = "true";
    try {
      const panels = await this.client.call("panels", undefined);
      if (summary !== this.summary || this.charts.length > 0) return;
      this.charts = panels.map(
        (panel) =>
          new Chart(this.container, panel, (range) => {
            const linked = this.charts.filter((chart) => chart.panel.axis === panel.axis);
            for (const chart of linked) chart.setRange(range);
            this.refresh(linked);
          }),
      );
      this.refresh(this.charts);
    } catch (error) {
      if (summary === this.summary) this.fail(error);
    }
  }

  private clear(note: string): void {
    for (const chart of this.charts.splice(0)) chart.destroy();
    this.outdated.clear();
    this.container.dataset.note = note;
    this.container.ariaBusy = null;
  }

  private fail(error: unknown): void {
    if (!(error instanceof Stopped)) this.clear(`No plots: ${(error as Error).message}`);
  }

  private async refresh(charts: readonly Chart[]): Promise<void> {
    for (const chart of charts) this.outdated.add(chart);
    if (this.isFetching || this.outdated.size === 0) return;
    this.isFetching = true;
    this.container.ariaBusy = "true";
    for (const chart of this.outdated) {
      this.outdated.delete(chart);
      try {
        const sketch = await this.client.call("sketch", { panel: this.charts.indexOf(chart), ...chart.view() });
        if (this.charts.includes(chart)) chart.draw(sketch);
      } catch (error) {
        if (this.charts.includes(chart)) this.fail(error);
      }
    }
    this.isFetching = false;
    if (this.charts.length > 0) this.container.ariaBusy = "false";
  }
}
