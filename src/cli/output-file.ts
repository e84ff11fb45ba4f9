// An output file that is checked before the work starts, and appears whole or not at all.
import * as fs from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { Control } from "../control.js";
import { InputError } from "../errors.js";
import type { Chunk } from "../io/phases/write.js";
import { fileError } from "./file-error.js";
import { whileBlocking, withCleanUp } from "./signals.js";
import { showProgress } from "./terminal.js";

export class OutputFile<Format extends string> {
  readonly format: Format;
  /** Where the bytes go: a link is followed, not replaced. */
  private readonly destination: string;
  private readonly temporary: string;
  private readonly existing: fs.Stats | undefined;

  /** `inputs` name files that must not be overwritten. */
  constructor(
    readonly path: string,
    formats: readonly Format[],
    private readonly inputs: readonly (string | undefined)[] = [],
  ) {
    this.format = extname(path).slice(1).toLowerCase() as Format;
    if (!formats.includes(this.format) || path.endsWith("/")) {
      const extensions = formats.map((format) => `.${format}`).join(", ");
      throw new InputError(`Cannot tell what to write to ${path}: its extension must be one of ${extensions}.`);
    }
    try {
      this.existing = fs.statSync(path, { throwIfNoEntry: false });
      this.destination = this.existing?.isFile() ? fs.realpathSync(path) : path;
      const unique = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
      this.temporary = join(dirname(this.destination), `.phasewright-${unique}.tmp`);
      if (this.existing?.isDirectory()) throw new InputError(`Cannot write ${path}: it is a folder.`);
      if (this.existing) fs.accessSync(path, fs.constants.W_OK);
      if (this.existing && !this.existing.isFile()) return;
      fs.writeFileSync(this.temporary, "", { flag: "wx" });
      fs.rmSync(this.temporary);
    } catch (error) {
      throw fileError(`Cannot write ${path}`, error);
    }
    if (
      this.existing &&
      inputs.some((input) => input && fs.existsSync(input) && fs.realpathSync(input) === this.destination)
    ) {
      throw new InputError(`${path} is also the input, which would be lost. Write to another name.`);
    }
  }

  /** The file beside this one with `.mark` before the extension. */
  sibling(mark: string): OutputFile<Format> {
    const extension = extname(this.path);
    const path = join(dirname(this.path), `${basename(this.path, extension)}.${mark}${extension}`);
    return new OutputFile(path, [this.format], this.inputs);
  }

  async write(chunks: Iterable<Chunk>): Promise<void> {
    try {
      // A named pipe or a device cannot be swapped for a finished file.
      if (this.existing && !this.existing.isFile()) return await whileBlocking(() => fill(this.path, "w", chunks));
      await withCleanUp(
        async () => {
          await fill(this.temporary, "wx", chunks, this.existing?.mode);
          fs.renameSync(this.temporary, this.destination);
        },
        () => fs.rmSync(this.temporary, { force: true }),
      );
    } catch (error) {
      throw fileError(`Cannot write ${this.path}`, error);
    }
  }
}

async function fill(path: string, flag: string, chunks: Iterable<Chunk>, mode?: number): Promise<void> {
  const control = new Control({ onProgress: showProgress });
  control.begin("writing");
  const descriptor = fs.openSync(path, flag, mode);
  try {
    for (const chunk of chunks) {
      fs.writeFileSync(descriptor, chunk);
      await control.checkpoint(1);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}
