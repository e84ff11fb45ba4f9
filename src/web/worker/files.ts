// A result as a file to download.
import { type FileFormat, writeDocument } from "../../io/phases/index.js";
import type { Solution } from "./solve.js";

/** The name carries what a file of bare numbers cannot: their convention, their bits, and whether they missed the tolerance. */
export function fileOf({ result, miss }: Pick<Solution, "result" | "miss">, format: FileFormat): File {
  const bits = result.bits ? `-${result.bits}bit` : "";
  const name = `phases-${result.degree}-${result.convention}${bits}${miss ? ".best" : ""}.${format}`;
  // The longest text would not fit the heap, so each chunk is handed to the browser as it comes.
  return new File(
    Array.from(writeDocument(result, format), (chunk) => new Blob([chunk as BlobPart])),
    name,
  );
}
