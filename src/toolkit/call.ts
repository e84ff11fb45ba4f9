// One call of a tool: its checks, the engines that it runs on, and the verdict on its error.
import { Control } from "../control.js";
import { memoryError } from "../engine/address-limit.js";
import { Scheduler } from "../engine/scheduler.js";
import { ToleranceError } from "../errors.js";
import { BACKEND_OPTIONS, CONTROL_OPTIONS, checkOptions } from "../parameters/options.js";
import { readSettings } from "./parameter.js";
import { type Tool, toleranceFor } from "./tool.js";
import type { EngineToolOptions, ToolResult } from "./types.js";

const WHY_CPU = "the toolkit uses a GPU only when it is named";

/** A call that ran to its end. Front ends need `settings` for the tables and the figure. */
export interface Attempt<S, Result> {
  settings: S;
  result: Result;
  /** Present if the result is not to be trusted. */
  miss?: ToleranceError<Result>;
}

export async function attempt<S, Result extends ToolResult>(
  tool: Tool<S, Result>,
  parameters: unknown,
  options: EngineToolOptions = {},
): Promise<Attempt<S, Result>> {
  checkOptions(options, ["tolerance", ...CONTROL_OPTIONS, ...(tool.onEngines ? BACKEND_OPTIONS : [])]);
  const settings = readSettings(tool.name, tool.parameters, parameters) as S;
  const { tolerance = toleranceFor(tool, settings) } = options;
  const { backend = "auto", hostBelow, threads, adapter } = options;
  const binds = options.tolerance !== undefined || (tool.binds?.(settings) ?? true);
  const [warnings, failures, advice] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const scheduler = new Scheduler({ backend, hostBelow, threads, adapter });
  let result: Result;
  try {
    result = await scheduler.run(
      { length: 0, count: 1, autoOnHost: true },
      new Control({ ...options }),
      async (place) => {
        const found = await tool.run(settings, {
          ...place,
          tolerance,
          binds,
          warn: (message) => warnings.add(message),
          fail: (reason) => failures.add(reason),
          advise: (message) => advice.add(message),
        });
        const where = tool.onEngines && { backend: place.backend, ...(backend === "auto" && { reason: WHY_CPU }) };
        return { ...found, warnings: [...warnings], ...where } as Result;
      },
    );
  } catch (error) {
    // An abort destroys the device, whose complaint is not the cause.
    options.signal?.throwIfAborted();
    throw memoryError(error);
  } finally {
    await scheduler.dispose();
  }

  const { error } = result;
  if (!Number.isFinite(error)) failures.add("The error could not be measured.");
  else if (binds && error > tolerance) {
    failures.add(`The error is ${error.toExponential(1)}, and the tolerance is ${tolerance}.`);
  }
  if (failures.size === 0) return { settings, result };
  return { settings, result, miss: new ToleranceError([...failures, ...advice].join(" "), result) };
}

/** The library's call. */
export async function call<S, Result extends ToolResult>(
  tool: Tool<S, Result>,
  parameters: unknown,
  options?: EngineToolOptions,
): Promise<Result> {
  const { result, miss } = await attempt(tool, parameters, options);
  if (miss) throw miss;
  return result;
}
