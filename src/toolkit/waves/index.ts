// The entry point phasewright/waves. Whatever is exported here is supported for good.
import { call } from "../call.js";
import type { ToolOptions } from "../types.js";
import { painleveWaveTool } from "./painleve-wave/tool.js";
import type { PainleveWaveParameters, PainleveWaveResult } from "./painleve-wave/types.js";
import { sineGordonTool } from "./sine-gordon/tool.js";
import type { SineGordonParameters, SineGordonResult } from "./sine-gordon/types.js";

export type { PainleveWaveParameters, PainleveWaveResult, SineGordonParameters, SineGordonResult };

/** Solves u_tt - c^2 (u_xx + u_yy) = 6 u^2 + t on the unit square, and finds when and where it blows up. */
export const painleveWave = (parameters: PainleveWaveParameters, options?: ToolOptions): Promise<PainleveWaveResult> =>
  call(painleveWaveTool, parameters, options);

/** Steps u_tt + damping u_t = Δu - current(x) sin u in a box of 1 to 7 dimensions, on scattered or product nodes. */
export const sineGordon = (parameters: SineGordonParameters, options?: ToolOptions): Promise<SineGordonResult> =>
  call(sineGordonTool, parameters, options);
