// A result as a file to download.
import { type FileFormat, writeDocument } from "../../io/phases/index.js";
import { fileFrom } from "./blob.js";
import type { Solution } from "./solve.js";

/** The name carries what a file of bare numbers cannot: their convention, their bits, and whether they missed the tolerance. */
export function fileOf({ result, miss }: Pick<Solution, "result" | "miss">, format: FileFormat): File {
  const bits = result.bits ? `-${result.bits}bit` : "";
  const name = `phases-${result.degree}-${result.convention}${bits}${miss ? ".best" : ""}.${format}`;
  return fileFrom(writeDocument(result, format), name);
}
