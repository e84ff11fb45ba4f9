// A file under gzip. It is unpacked twice: first only to check its size and checksum, which takes no memory, so that
// no reader is ever handed a bomb or damaged numbers.
import { InputError } from "../../errors.js";
import { ByteStream } from "../bytes.js";
import { MAX_FILE_BYTES } from "../limits.js";
import { OVER_BUDGET, type Unpacking } from "./entry.js";
import { Inflater } from "./inflate.js";

const FILE = "The gzip file";

export async function gunzip(stream: ByteStream, { control, budget }: Unpacking): Promise<ByteStream> {
  const packed: Uint8Array[] = [];
  const trial = new Inflater("gzip", FILE);
  for (let input = await stream.take(); input.length > 0; input = await stream.take()) {
    packed.push(input);
    for (const _ of trial.push(input)) {
      if (!budget.allows(trial.unpacked, trial.packed)) {
        throw new InputError(`${FILE} ${OVER_BUDGET}. If that is meant, unpack it first.`);
      }
      if (trial.unpacked > MAX_FILE_BYTES) {
        throw new InputError(`${FILE} unpacks to more than the limit of ${MAX_FILE_BYTES / 2 ** 30} GiB.`);
      }
      await control.checkpoint();
    }
  }
  trial.finish();
  budget.enter(trial.unpacked, trial.packed);
  return new ByteStream({ chunks: new Inflater("gzip", FILE).all(packed), size: trial.unpacked }, control);
}
