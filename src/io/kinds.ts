// Tells the kinds of file apart by how they start.
import { NPY_MAGIC } from "./npy.js";

export type Kind = "text" | "npy" | "gzip" | "zip" | "mat" | "hdf5";

const HDF5_MAGIC = "\x89HDF\r\n\x1a\n";
/** HDF5 may follow a header of someone else's, as in MATLAB's version 7.3. */
const HDF5_PLACES = [0, 512, 1024, 2048];

/** How much of a file `kindOf` needs. */
export const HEAD_BYTES = 2048 + HDF5_MAGIC.length;

export function kindOf(head: Uint8Array): Kind {
  const start = String.fromCharCode(...head);
  if (start.startsWith(NPY_MAGIC)) return "npy";
  if (start.startsWith("\x1f\x8b")) return "gzip";
  if (start.startsWith("PK\x03\x04") || start.startsWith("PK\x05\x06")) return "zip";
  const isMatlab = /^MATLAB \d\.\d MAT-file/.test(start);
  if (start.startsWith("\x89HDF") || (isMatlab && start[7] === "7")) return "hdf5";
  if (isMatlab || ["\0\x01IM", "\x01\0MI"].includes(start.slice(124, 128))) return "mat";
  return HDF5_PLACES.some((place) => start.startsWith(HDF5_MAGIC, place)) ? "hdf5" : "text";
}
