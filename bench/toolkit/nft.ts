// The cases of nft for the NLS equation.
import { spaced } from "../../src/toolkit/lists.js";
import { nft } from "../../src/toolkit/scattering/index.js";
import {
  continuousError,
  sechData,
  sechSamples,
  sechStatesError,
} from "../../test/toolkit/scattering/nls-closed-forms.js";
import type { ToolCase } from "./case.js";

function sechCase(what: string, amplitude: number, samples: number, values: number): ToolCase {
  return {
    what: `\`nft\`, ${what}`,
    error: 1e-10,
    async prepare() {
      const [q, xi] = [sechSamples(amplitude, samples), spaced(-8, 8, values)];
      return async () => {
        const found = await nft({ q, interval: [-32, 32], xi });
        const exact = (x: number) => sechData(amplitude, x);
        return () => Math.max(continuousError(found, xi, exact), sechStatesError(found, amplitude));
      };
    },
  };
}

export const NFT_CASES: Record<string, ToolCase> = {
  nft: { ...sechCase("2^16 samples and values of ξ, 5 bound states", 5.4, 2 ** 16, 2 ** 16), most: 10 },
  "nft-states": sechCase("4096 samples and values of ξ, 12 bound states", 12.3, 4096, 4096),
  "nft-long": { ...sechCase("2^22 samples, 4096 values of ξ, 5 bound states", 5.4, 2 ** 22, 4096), long: true },
};
