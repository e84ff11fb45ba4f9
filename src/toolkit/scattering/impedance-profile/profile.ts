// The impedance along a line from its reflection: find the impulse response, strip the layers, and only then smooth.
import { pause, upload, withSpace } from "../../../engine/context.js";
import { transformSize } from "../../../engine/rows.js";
import { InputError } from "../../../errors.js";
import { multiply } from "../../../nlft/series.js";
import { figure } from "../../../parameters/wording.js";
import { chooseWay } from "../../parameter.js";
import type { Found, Job } from "../../tool.js";
import { LIGHT_SPEED } from "../vacuum.js";
import { responseOfEcho } from "./deconvolution.js";
import { FARTHEST, misfitOf, strip } from "./stripping.js";
import { responseOfSweep, type Sweep } from "./sweep.js";
import { readTouchstone } from "./touchstone.js";
import type { ImpedanceProfileResult, Response, Settings } from "./types.js";

const USUAL_SOURCE = 50;
/** The default rise time, in periods of the top frequency. */
const RISE_PERIODS = 1.5;
/** A Gaussian edge takes so many deviations from 10% to 90%. */
const RISE_DEVIATIONS = 2.5631031310892007;

/** A step response lies between -1 and 1, so a profile that misses it by this much means nothing. */
const HOPELESS = 0.2;

/** Exact data are still rounded. The rival is off by a few of the engine's roundings, with no pattern. */
function responseOfImpulse({ engine }: Job, values: Float64Array, step: number): Response {
  const rival = values.map((value, n) => value * (1 + 8 * engine.epsilon * Math.sin(n * n)));
  return { values, rival, lead: 0, step, unexplained: 0 };
}

async function dataOf(settings: Settings, job: Job): Promise<{ response: Response; source: number }> {
  const way = chooseWay("impedanceProfile", settings, ["touchstone"], ["frequencies", "s11"], ["reflected", "step"]);
  const { touchstone, reflected, step, pulse, source = USUAL_SOURCE } = settings;
  if (reflected && step) {
    const response = pulse
      ? await responseOfEcho(job, reflected, step, pulse)
      : responseOfImpulse(job, reflected, step);
    return { response, source };
  }
  if (pulse) throw new InputError(`pulse goes with reflected, and not with ${way}.`, "pulse");
  if (touchstone === undefined) return { response: await responseOfSweep(job, settings as Sweep, false), source };

  const file = await readTouchstone(touchstone, job.control, settings.source);
  if (!file.hasOptions)
    job.warn('The file has no option line, so it was read as the standard says: "# GHz S MA R 50".');
  if (settings.source !== undefined && file.isReferenceStated && source !== file.reference) {
    job.warn(
      `The file's reference is ${file.reference} ohms. S11 was not renormalised, but taken as referred to source.`,
    );
  }
  return { response: await responseOfSweep(job, file, true), source: settings.source ?? file.reference };
}

/** Convolves with a Gaussian of `deviation` entries. The list is 0 in front, and keeps its last value behind. */
async function smoothed(job: Job, list: Float64Array, deviation: number): Promise<Float64Array> {
  const reach = Math.floor(7 * deviation);
  if (reach === 0 || list.length === 0) return list;
  const bell = new Float64Array(2 * reach + 1).map((_, k) => Math.exp(-0.5 * ((k - reach) / deviation) ** 2));
  const total = bell.reduce((sum, value) => sum + value);
  const held = new Float64Array(list.length + reach).fill(list[list.length - 1]);
  held.set(list);
  const { engine } = job;
  const size = transformSize(held.length + reach + 1);
  return withSpace(job, { re: list }, 1, async (space) => {
    const [x, y, result] = [space.spectra(size), space.spectra(size), space.dirtyRows(list.length)];
    const kernel = upload(space, { re: bell.map((value) => value / total) });
    engine.transform({ to: x, from: upload(space, { re: held }) }, { to: y, from: kernel });
    await pause(job);
    multiply(engine, result, reach, x, y);
    await pause(job);
    return (await engine.read(result))[0].re;
  });
}

/** For a slab that is not magnetic: equations (53) and (55) of Rahman and Marklein. */
function slabOf(
  logs: Float64Array,
  outer: number,
  delayStep: number,
): { permittivity: Float64Array; depth: Float64Array } {
  const permittivity = logs.map((log) => outer * Math.exp(-2 * log));
  let front = 0;
  const depth = permittivity.map((value) => {
    const thickness = (LIGHT_SPEED * delayStep) / Math.sqrt(value);
    front += thickness;
    return front - thickness / 2;
  });
  return { permittivity, depth };
}

export async function profile(settings: Settings, job: Job): Promise<Found<ImpedanceProfileResult>> {
  const { control, tolerance } = job;
  control.begin("finding the impulse response");
  const { response, source } = await dataOf(settings, job);
  const { values, rival, lead, step, top } = response;
  const record = (values.length - lead) * step;
  if (settings.riseTime !== undefined && settings.riseTime > record / 2) {
    const most = `${figure(record / 2).toExponential()} s`;
    throw new InputError(`riseTime must be at most half the record, ${most}, not ${settings.riseTime}.`, "riseTime");
  }

  control.begin("stripping");
  const [raw, rawRival] = await strip(job, [values, rival]);
  const delayOf = (layer: number): string => `${figure((layer * step) / 2).toExponential()} s`;
  const hint = top ? "" : " If reflected is the echo of a pulse or a step, give that as pulse.";
  if (raw.length <= lead) {
    const name = (["touchstone", "s11", "reflected"] as const).find((each) => settings[each] !== undefined);
    const cause =
      response.unexplained > HOPELESS
        ? "it echoes before time 0. A sweep may need finer steps and a lower start, or a pulse may come after its echo"
        : "it is an open or a short at delay 0, or gives back more than it gets";
    throw new InputError(`${name} shows no line: ${cause}.${hint}`, name);
  }
  if (raw.length < values.length) {
    job.warn(
      `The profile stops at a delay of ${delayOf(raw.length - lead)}, where the impedance is ${FARTHEST} times off source. ` +
        `The line is open or shorted there, or lets too little through to be seen behind.${hint}`,
    );
  }

  control.begin("verifying");
  const error = (await misfitOf(job, raw, values)) + response.unexplained;
  if (error > HOPELESS)
    job.fail(`No profile fits the data: the step response is missed, or uncertain, by ${figure(error, 2)}.`);
  const deviation = (settings.riseTime ?? (top ? RISE_PERIODS / top : 0)) / RISE_DEVIATIONS / step;
  const logs = (await smoothed(job, raw, deviation)).subarray(lead);
  const rivalLogs = (await smoothed(job, rawRival, deviation)).subarray(lead);
  const doubtful = logs.findIndex((log, n) => !(Math.abs(log - rivalLogs[n]) <= tolerance));
  if (doubtful >= 0) {
    job.warn(
      `From a delay of ${delayOf(doubtful)} on, the data leave the impedance uncertain by more than ${figure(100 * tolerance)}%.`,
    );
  }
  await control.checkpoint();
  return {
    delay: logs.map((_, n) => ((n + 0.5) * step) / 2),
    impedance: logs.map((log) => source * Math.exp(log)),
    ...(settings.permittivity && slabOf(logs, settings.permittivity, step / 2)),
    error,
  };
}
