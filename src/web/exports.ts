// The download and copy buttons. The worker holds the angles, and writes the files.
import type { FileFormat } from "../io/phases/index.js";
import { type CoreClient, Stopped } from "./client.js";
import { byId, download, element } from "./dom.js";
import type { Framework } from "./worker/snippets.js";
import type { Summary } from "./worker/solve.js";

/** A circuit that leaves this power out is wrong, and a file of bare angles does not hold it. */
const powerNote = (power: number): (Node | string)[] => [
  element("strong", {}, `lowestPower = ${power}`),
  ". The angles produce z",
  element("sup", {}, String(-power)),
  " times the target, so your circuit must also apply U",
  element("sup", {}, String(power)),
  ". The copied code does; CSV and .npy hold the angles alone.",
];

export class Exports {
  private summary: Summary | undefined;
  /** The angles that the snippet on show loads. */
  private snippetFile: File | undefined;

  constructor(private readonly client: CoreClient) {
    this.onPress("downloads", (format) => this.save(format as FileFormat));
    this.onPress("snippets", (framework) => this.copy(framework as Framework));
    byId("snippet-file").addEventListener("click", () => this.snippetFile && download(this.snippetFile));
    byId("snippet-close").addEventListener("click", () => {
      this.show(this.summary);
      byId("snippets").querySelector("button")?.focus();
    });
  }

  show(summary: Summary | undefined): void {
    this.summary = summary;
    this.snippetFile = undefined;
    byId<HTMLFieldSetElement>("downloads").disabled = !summary;
    // Code leaves the page without its warning, so only verified angles go into it.
    byId<HTMLFieldSetElement>("snippets").disabled = !summary || summary.miss !== undefined;
    for (const button of summary ? byId("snippets").querySelectorAll("button") : []) {
      button.hidden = !summary?.frameworks.includes(button.value);
    }
    byId("snippet").hidden = true;
    byId("export-status").textContent = "";
    const power = summary?.result.lowestPower;
    byId("lowest-power").hidden = !power;
    byId("lowest-power").replaceChildren(...(power ? powerNote(power) : []));
  }

  /** `prepare` asks the worker. What it returns is run only if the result is still on show, and gives a status. */
  private onPress(group: string, prepare: (value: string) => Promise<() => string | Promise<string>>): void {
    const status = byId("export-status");
    for (const button of byId(group).querySelectorAll("button")) {
      button.addEventListener("click", async () => {
        const { summary } = this;
        status.textContent = "Preparing…";
        try {
          const deliver = await prepare(button.value);
          if (summary === this.summary) status.textContent = await deliver();
        } catch (error) {
          if (summary === this.summary && !(error instanceof Stopped)) status.textContent = (error as Error).message;
        }
      });
    }
  }

  private async save(format: FileFormat): Promise<() => string> {
    const file = await this.client.call("file", format);
    return () => {
      download(file);
      return `Downloaded ${file.name}.`;
    };
  }

  private async copy(framework: Framework): Promise<() => Promise<string>> {
    const { code, file } = await this.client.call("snippet", framework);
    return async () => {
      const box = byId<HTMLTextAreaElement>("snippet-code");
      box.value = code;
      this.snippetFile = file;
      byId("snippet").hidden = false;
      Object.assign(byId("snippet-file"), { hidden: !file, textContent: `Download ${file?.name}` });
      const needs = file ? ` It loads ${file.name}: download that too.` : "";
      try {
        await navigator.clipboard.writeText(code);
        return `Copied.${needs}`;
      } catch {
        box.focus();
        box.select();
        return `The browser withheld the clipboard. The code is selected below, ready to copy.${needs}`;
      }
    };
  }
}
