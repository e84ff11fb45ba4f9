// An open HDF5 file: the calls into the library, with its memory bounded and its failures put in words.
import { BackendError, InputError } from "../../errors.js";
import { cutShort, damaged } from "./entry.js";
import type { Library } from "./hdf5-library.js";

const FILE = "The HDF5 file";
const PATH = "/input";
/** The most that the library's memory can grow to. */
const HEAP_BYTES = 2 ** 31;
/** For the library itself and its caches. */
const WORKING_BYTES = 96 * 2 ** 20;

export class Hdf5File {
  private readonly id: bigint;
  private ballast = 0;

  static async open(bytes: Uint8Array): Promise<Hdf5File> {
    const { startLibrary } = await import("./hdf5-library.js");
    const library = await startLibrary().catch((error: Error) => {
      throw new BackendError(`The HDF5 reader cannot start (${error.message}). Save the array as .npy.`);
    });
    return new Hdf5File(library, bytes);
  }

  private constructor(
    private readonly library: Library,
    bytes: Uint8Array,
  ) {
    const { FS } = library;
    library.activate_throwing_error_handler();
    FS.writeFile(PATH, bytes, { canOwn: true } as object);
    this.allowMemory(0);
    this.id = this.call(() => library.open(PATH, library.H5F_ACC_RDONLY, false, -1, -1));
    // This leaves no file that external storage could name, not even a device.
    FS.unlink(PATH);
    FS.chmod("/dev", 0);
    Object.assign(FS, { ignorePermissions: false });
  }

  /**
   * The library unpacks a chunk to whatever size it turns out to have. So all the memory that it has no need of is
   * taken from it, by one block that is never touched and so costs nothing.
   */
  allowMemory(bytes: number): void {
    this.library._free(this.ballast);
    this.ballast = this.library._malloc(Math.max(1, HEAP_BYTES - WORKING_BYTES - bytes));
  }

  call<T>(work: (library: Library, id: bigint) => T): T {
    try {
      return work(this.library, this.id);
    } catch (error) {
      if (error instanceof InputError) throw error;
      const message = String((error as Error)?.message);
      if (/truncated file|signature not found|addr overflow/.test(message)) throw cutShort(FILE);
      if (/external raw data/.test(message)) {
        throw new InputError(
          "The dataset's numbers are stored in another file, which is not read. Save them in this one.",
        );
      }
      if (/filter returned failure/.test(message)) {
        throw damaged(FILE, "a chunk fails its checksum, cannot be unpacked, or unpacks past the limit of its size");
      }
      if (/memory allocation failed|unable to allocate/i.test(message))
        throw damaged(FILE, "a part unpacks past the limit of its stated size");
      const cause = [...message.matchAll(/\(\): ([ -~]{1,80})/g)].at(-1)?.[1];
      throw damaged(FILE, cause ?? "it cannot be read");
    }
  }

  /** A copy of what `fill` writes at the address that it is given. */
  bytes(count: number, fill: (library: Library, id: bigint, address: bigint) => number): Uint8Array {
    return this.call((library, id) => {
      const address = library._malloc(count);
      if (!address) throw new InputError("The dataset's chunks are too large to read. Save it with smaller ones.");
      library.HEAPU8.fill(0, address, address + count);
      if (fill(library, id, BigInt(address)) < 0) throw damaged(FILE, "its numbers cannot be read");
      const bytes = library.HEAPU8.slice(address, address + count);
      library._free(address);
      return bytes;
    });
  }
}
