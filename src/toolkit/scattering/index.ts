// The entry point phasewright/scattering. Whatever is exported here is supported for good.
import { call } from "../call.js";
import type { EngineToolOptions, ToolOptions } from "../types.js";
import { impedanceProfileTool } from "./impedance-profile/tool.js";
import type { ImpedanceProfileParameters, ImpedanceProfileResult } from "./impedance-profile/types.js";
import { inverseNftTool } from "./inverse-nft/tool.js";
import type { InverseNftParameters, InverseNftResult } from "./inverse-nft/types.js";
import { kdvSolitonsTool } from "./kdv-solitons/tool.js";
import type { KdvSolitonsParameters, KdvSolitonsResult } from "./kdv-solitons/types.js";
import { mediumImageTool } from "./medium-image/tool.js";
import type { MediumImageParameters, MediumImageResult } from "./medium-image/types.js";
import { mediumScatteringTool } from "./medium-scattering/tool.js";
import type { MediumScatteringParameters, MediumScatteringResult } from "./medium-scattering/types.js";
import { nftTool } from "./nft/tool.js";
import type { NftParameters, NftResult } from "./nft/types.js";
import { reflectometryTool } from "./reflectometry/tool.js";
import type { ReflectometryParameters, ReflectometryResult } from "./reflectometry/types.js";

export type {
  ImpedanceProfileParameters,
  ImpedanceProfileResult,
  InverseNftParameters,
  InverseNftResult,
  KdvSolitonsParameters,
  KdvSolitonsResult,
  MediumImageParameters,
  MediumImageResult,
  MediumScatteringParameters,
  MediumScatteringResult,
  NftParameters,
  NftResult,
  ReflectometryParameters,
  ReflectometryResult,
};

/** The nonlinear Fourier transform of a signal: its continuous spectrum at `xi`, and its bound states. */
export const nft = (parameters: NftParameters, options?: EngineToolOptions): Promise<NftResult> =>
  call(nftTool, parameters, options);

/** The NLS signal that has a given nonlinear Fourier spectrum: radiation, solitons or both, at the times `t`. */
export const inverseNft = (parameters: InverseNftParameters, options?: EngineToolOptions): Promise<InverseNftResult> =>
  call(inverseNftTool, parameters, options);

/** Every bound state of a profile, and the solitons that come out of it under u_t - 6 u u_x + u_xxx = 0. */
export const kdvSolitons = (parameters: KdvSolitonsParameters, options?: ToolOptions): Promise<KdvSolitonsResult> =>
  call(kdvSolitonsTool, parameters, options);

/** The waves that a pulse raises in a layered slab or a cable: reflected, transmitted, and inside. */
export const reflectometry = (
  parameters: ReflectometryParameters,
  options?: ToolOptions,
): Promise<ReflectometryResult> => call(reflectometryTool, parameters, options);

/** The impedance along a lossless line, or the permittivity in a slab, from a sweep of S11 or an echo. */
export const impedanceProfile = (
  parameters: ImpedanceProfileParameters,
  options?: EngineToolOptions,
): Promise<ImpedanceProfileResult> => call(impedanceProfileTool, parameters, options);

/** The waves that a penetrable medium scatters from each source to each receiver, in two or three dimensions. */
export const mediumScattering = (
  parameters: MediumScatteringParameters,
  options?: EngineToolOptions,
): Promise<MediumScatteringResult> => call(mediumScatteringTool, parameters, options);

/** The contrast of a medium on a grid, from the waves that it scatters. */
export const mediumImage = (
  parameters: MediumImageParameters,
  options?: EngineToolOptions,
): Promise<MediumImageResult> => call(mediumImageTool, parameters, options);
