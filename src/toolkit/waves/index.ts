// The entry point phasewright/waves. Whatever is exported here is supported for good.
import { call } from "../call.js";
import type { EngineToolOptions, ToolOptions } from "../types.js";
import { evolveTool } from "./evolve/tool.js";
import type { EvolveEquation, EvolveParameters, EvolveResult } from "./evolve/types.js";
import { painleveWaveTool } from "./painleve-wave/tool.js";
import type { PainleveWaveParameters, PainleveWaveResult } from "./painleve-wave/types.js";
import { sineGordonTool } from "./sine-gordon/tool.js";
import type { SineGordonParameters, SineGordonResult } from "./sine-gordon/types.js";

export type {
  EvolveParameters,
  EvolveResult,
  PainleveWaveParameters,
  PainleveWaveResult,
  SineGordonParameters,
  SineGordonResult,
};

/** Steps the KdV, Kawahara, NLS or Eckhaus equation from `initial` to the times `t`, on the whole line or periodic. */
export const evolve = <Equation extends EvolveEquation>(
  parameters: EvolveParameters<Equation>,
  options?: EngineToolOptions,
): Promise<EvolveResult<Equation>> => call(evolveTool, parameters, options) as Promise<EvolveResult<Equation>>;

/** Solves u_tt - c^2 (u_xx + u_yy) = 6 u^2 + t on the unit square, and finds when and where it blows up. */
export const painleveWave = (parameters: PainleveWaveParameters, options?: ToolOptions): Promise<PainleveWaveResult> =>
  call(painleveWaveTool, parameters, options);

/** Steps u_tt + damping u_t = Δu - current(x) sin u in a box of 1 to 7 dimensions, on scattered or product nodes. */
export const sineGordon = (parameters: SineGordonParameters, options?: ToolOptions): Promise<SineGordonResult> =>
  call(sineGordonTool, parameters, options);
