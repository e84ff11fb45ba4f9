// The benchmark view: runs the throughput benchmark in a worker of its own, and tabulates the backends side by side.
import { adapterLabel, type BenchReport, type BenchRow, backendLabel, caseLabel } from "../bench/report.js";
import { type CoreClient, Stopped, WorkerClient } from "./client.js";
import { byId, download, element, setText } from "./dom.js";
import { duration, grouped, rounded } from "./format.js";

const KINDS: Record<BenchRow["kind"], string> = { fft: "Fourier transforms", solve: "One solve", batch: "Batches" };

function cell(row: BenchRow | undefined, onCpu: BenchRow | undefined): HTMLElement {
  if (!row) return element("td");
  const notes = [`error ${row.error.toExponential(0)}`];
  if (row.hostSeconds !== undefined) notes.push(`host ${duration(row.hostSeconds)}`);
  if (row.deviceSeconds !== undefined) notes.push(`device ${duration(row.deviceSeconds)}`);
  if (row.count > 1) notes.unshift(`${grouped(row.perSecond)} a second`);
  if (onCpu && onCpu !== row) {
    const ratio = onCpu.seconds / row.seconds;
    notes.unshift(ratio >= 1 ? `${rounded(ratio, 2)}× faster` : `${rounded(1 / ratio, 2)}× slower`);
  }
  return element("td", {}, duration(row.seconds), ...notes.map((note) => element("small", {}, note)));
}

function table({ rows }: BenchReport): HTMLElement {
  const columns = new Map(rows.map((row) => [backendLabel(row), row.software]));
  const heads = [...columns].map(([label, software]) =>
    element("th", { scope: "col" }, label, element("small", {}, software ? "software adapter" : "")),
  );
  const groups = Object.entries(KINDS).flatMap(([kind, title]) => {
    const ofKind = rows.filter((row) => row.kind === kind).sort((x, y) => x.size - y.size || x.count - y.count);
    const lines = [...new Set(ofKind.map(caseLabel))].map((label) => {
      const on = (backend: string): BenchRow | undefined =>
        ofKind.find((row) => caseLabel(row) === label && backendLabel(row) === backend);
      const cells = [...columns.keys()].map((backend) => cell(on(backend), on("cpu")));
      return element("tr", {}, element("th", { scope: "row" }, label), ...cells);
    });
    const heading = element("th", { scope: "rowgroup", colspan: String(columns.size + 1) }, title);
    return lines.length > 0 ? [element("tbody", {}, element("tr", {}, heading), ...lines)] : [];
  });
  const head = element("thead", {}, element("tr", {}, element("th", { scope: "col" }, "Time of one call"), ...heads));
  const frame = { class: "table-frame", tabindex: "0", role: "group", "aria-label": "Times" };
  return element("div", frame, element("table", {}, head, ...groups));
}

function showReport(report: BenchReport): void {
  const facts = {
    Adapter: adapterLabel(report),
    CPU: `${report.cores} cores${report.threads === 1 ? ", one thread, as the page is not cross-origin isolated" : ""}`,
    F: `${duration(report.unitSeconds)} for one 2^20-point fft.js transform`,
  };
  const list = Object.entries(facts).flatMap(([term, text]) => [element("dt", {}, term), element("dd", {}, text)]);
  const skipped = report.skipped.map(({ what, reason }) => element("li", {}, `Skipped ${what}: ${reason}`));
  byId("benchmark-report").replaceChildren(
    element("dl", { class: "facts" }, ...list),
    element("ul", { class: "notice" }, ...skipped),
    table(report),
  );
}

export function startBenchmarkView(): void {
  const client: CoreClient = new WorkerClient("worker.js");
  const [run, cancel, save] = ["run", "cancel", "export"].map((name) => byId<HTMLButtonElement>(`benchmark-${name}`));
  const status = byId("benchmark-status");
  const progress = byId<HTMLProgressElement>("benchmark-progress");
  let finished: BenchReport | undefined;

  const showRunning = (running: boolean): void => {
    const [leaving, entering] = running ? [run, cancel] : [cancel, run];
    entering.disabled = false;
    if (document.activeElement === leaving) entering.focus();
    leaving.disabled = true;
    progress.hidden = !running;
    save.disabled = !finished;
  };

  run.addEventListener("click", async () => {
    finished = undefined;
    showRunning(true);
    progress.removeAttribute("value");
    byId("benchmark-report").replaceChildren();
    status.textContent = "Starting…";
    try {
      const maxDegree = Number(byId<HTMLSelectElement>("benchmark-degree").value) || undefined;
      finished = await client.call("benchmark", maxDegree, ({ fraction, report }) => {
        setText(status, "Measuring…");
        progress.value = fraction;
        if (report) showReport(report);
      });
      showReport(finished);
      status.textContent = "Done.";
    } catch (error) {
      status.textContent = error instanceof Stopped ? "Cancelled." : (error as Error).message;
    }
    client.stop();
    showRunning(false);
  });
  cancel.addEventListener("click", () => client.stop());
  save.addEventListener("click", () =>
    download(new File([`${JSON.stringify(finished, null, 2)}\n`], "phasewright-benchmark.json")),
  );
}
