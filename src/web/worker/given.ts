// What a visitor typed or chose, as the library takes it.
import { InputError } from "../../errors.js";
import type { Source } from "../../io/bytes.js";
import { flagName, type Settings } from "../settings.js";

export function numberOf(settings: Settings, name: string): number | undefined {
  if (settings[name] === undefined) return undefined;
  const value = Number(settings[name].replace("\u2212", "-"));
  if (Number.isFinite(value)) return value;
  throw new InputError(`${flagName(name)} must be a number, not ${JSON.stringify(settings[name].slice(0, 40))}.`, name);
}

async function* chunksOf(file: File): AsyncGenerator<Uint8Array> {
  const reader = file.stream().getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch {
    throw new InputError("The file cannot be read. If it has changed, choose it again.");
  }
}

export const sourceOf = (file: File): Source => ({ chunks: chunksOf(file), size: file.size });
