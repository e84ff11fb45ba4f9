// The entry point phasewright/scattering. Whatever is exported here is supported for good.
import { call } from "../call.js";
import type { EngineToolOptions, ToolOptions } from "../types.js";
import { kdvSolitonsTool } from "./kdv-solitons/tool.js";
import type { KdvSolitonsParameters, KdvSolitonsResult } from "./kdv-solitons/types.js";
import { nftTool } from "./nft/tool.js";
import type { NftParameters, NftResult } from "./nft/types.js";

export type { KdvSolitonsParameters, KdvSolitonsResult, NftParameters, NftResult };

/** The nonlinear Fourier transform of a signal: its continuous spectrum at `xi`, and its bound states. */
export const nft = (parameters: NftParameters, options?: EngineToolOptions): Promise<NftResult> =>
  call(nftTool, parameters, options);

/** Every bound state of a profile, and the solitons that come out of it under u_t - 6 u u_x + u_xxx = 0. */
export const kdvSolitons = (parameters: KdvSolitonsParameters, options?: ToolOptions): Promise<KdvSolitonsResult> =>
  call(kdvSolitonsTool, parameters, options);
