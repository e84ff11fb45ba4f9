// The place of one file in the form: its chooser, its name, and the key of the list to read from it.
import { element } from "../dom.js";
import { grouped } from "../format.js";
import type { ChosenFile } from "./job.js";

export class FileSlot {
  readonly node: HTMLElement;
  readonly chooser: HTMLButtonElement;
  private readonly name = element("span");
  private readonly remover: HTMLButtonElement;
  private readonly key: HTMLInputElement;
  private file: File | undefined;

  /** `owner` tells one slot's controls from another's, for those who cannot see where they are. */
  constructor(
    owner: string,
    private readonly hasKey: boolean,
    onChange: (file: File | undefined) => void,
  ) {
    const button = (text: string, label: string) => element("button", { type: "button", "aria-label": label }, text);
    const picker = element("input", { type: "file", "aria-label": `File for ${owner}`, hidden: "" });
    this.chooser = button("Choose a file", `Choose a file for ${owner}`);
    this.remover = button("Remove", `Remove the file for ${owner}`);
    this.key = element("input", {
      placeholder: "key, if it holds several lists",
      "aria-label": `key in the file for ${owner}`,
      spellcheck: "false",
      autocapitalize: "off",
    });
    this.node = element("div", { class: "file-slot" }, picker, this.chooser, this.name, this.remover, this.key);
    this.set(undefined);

    this.chooser.addEventListener("click", () => picker.click());
    picker.addEventListener("change", () => {
      if (picker.files?.[0]) onChange(picker.files[0]);
      // Choosing the same file again, after editing it, must count as a change.
      picker.value = "";
    });
    this.remover.addEventListener("click", () => {
      onChange(undefined);
      this.chooser.focus();
    });
  }

  get chosen(): ChosenFile | undefined {
    return this.file && { file: this.file, key: this.key.value.trim() || undefined };
  }

  set(file: File | undefined): void {
    if (file?.name !== this.file?.name) this.key.value = "";
    this.file = file;
    this.name.textContent = file ? `${file.name}, ${grouped(file.size)} bytes` : "";
    this.remover.hidden = !file;
    this.key.hidden = !file || !this.hasKey;
  }
}
