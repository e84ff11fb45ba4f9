// The timed calls of inverseNft.
import { spaced } from "../../src/toolkit/lists.js";
import { type InverseNftParameters, inverseNft } from "../../src/toolkit/scattering/index.js";
import { sech, sechSpectrum, sechStates, signalError } from "../../test/toolkit/scattering/inverse-nft-cases.js";
import type { ToolCase } from "./case.js";

function sechCase(
  what: string,
  spectrum: Omit<InverseNftParameters, "t">,
  amplitude: number,
  times: number,
  tolerance: number,
): ToolCase {
  return {
    what: `\`inverseNft\`, ${what}`,
    error: tolerance,
    async prepare() {
      const t = spaced(-32, 32, times);
      return async () => {
        const result = await inverseNft({ t, ...spectrum }, { tolerance });
        return () => signalError(result, t, sech(amplitude));
      };
    },
  };
}

export const INVERSE_NFT_CASES: Record<string, ToolCase> = {
  "inverse-nft": sechCase("5.4 sech t at 2^14 times", sechSpectrum(5.4, "b"), 5.4, 2 ** 14, 1e-9),
  "inverse-nft-solitons": sechCase("32 sech t at 2^14 times", sechStates(32), 32, 2 ** 14, 1e-11),
  "inverse-nft-64": sechCase("64.3 sech t at 2^10 times", sechSpectrum(64.3, "b"), 64.3, 2 ** 10, 1e-8),
};
