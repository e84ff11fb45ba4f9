// The entry point phasewright/scattering. Whatever is exported here is supported for good.
import { call } from "../call.js";
import type { EngineToolOptions } from "../types.js";
import { nftTool } from "./nft/tool.js";
import type { NftParameters, NftResult } from "./nft/types.js";

export type { NftParameters, NftResult };

/** The nonlinear Fourier transform of a signal: its continuous spectrum at `xi`, and its bound states. */
export const nft = (parameters: NftParameters, options?: EngineToolOptions): Promise<NftResult> =>
  call(nftTool, parameters, options);
