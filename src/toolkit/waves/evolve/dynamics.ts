// Each equation on a grid, for u = (q - background) / peak: its linear rates, and its nonlinear term on the engine.
import { upload } from "../../../engine/context.js";
import type { Rows } from "../../../engine/engine.js";
import { slice, type Workspace } from "../../../engine/rows.js";
import { pack } from "../../../engine/values.js";
import type { ComplexArray } from "../../../types.js";
import { frameRate, turned, turningRate } from "./background.js";
import { phaseRate, radiatesRight } from "./equations.js";
import type { Dynamics } from "./exponential-step.js";
import type { Problem } from "./problem.js";
import { rampAt, type Span } from "./ramp.js";

/** `problem` has the members that are the rows of `space`. `shared` hands out single rows. */
export interface Setting {
  readonly problem: Problem;
  readonly space: Workspace;
  readonly shared: Workspace;
  readonly grid: Float64Array;
  readonly k: Float64Array;
  readonly ramp: Span;
}

const imaginary = (im: Float64Array): ComplexArray => ({ re: new Float64Array(im.length), im });

/**
 * KdV and Kawahara. With the background r, and a level B whose drift is counted as linear,
 *
 *     u_t = -a B u_x - b u_xxx - c u_xxxxx - (a/2) (u (u + 2 (r - B)))_x - (a r r_x + b r_xxx + c r_xxxxx).
 */
function realDynamics({ problem, space, shared, grid, k, ramp }: Setting): Dynamics {
  const { equation, members, peak, duration } = problem;
  const { a, b, c } = equation;
  const { engine } = space;
  // No step resolves the shortest waves, so the drift must be exact on the side that they run to.
  const side = radiatesRight(equation) ? 1 : 0;
  const level = members.reduce((sum, { levels }) => sum + levels[side][0], 0) / members.length;
  const rates = k.map((each) => phaseRate(equation, each) - a * level * each);
  const slopes = k.map((each) => (-a * peak * each) / 2);
  if (members.every(({ levels }) => levels.every(([each]) => each === level))) {
    const nonlinear = (rows: Rows): void => {
      engine.multiply({ to: rows, x: rows, y: rows });
      engine.fft(rows, false);
    };
    return { rates, gains: imaginary(slopes), nonlinear };
  }

  const [s, s1, s3, s5] = [0, 1, 3, 5].map((order) => rampAt(ramp, grid, order));
  const tabulate = (valueAt: (r: number, jump: number, j: number) => number): Rows => {
    const rows = members.map(({ levels: [[left], [right]] }) => ({
      re: s.map((share, j) => valueAt(left + (right - left) * share, right - left, j) / peak),
    }));
    return upload(space, pack(rows, k.length));
  };
  const offset = tabulate((r) => 2 * (r - level));
  const forcing = tabulate((r, jump, j) => -duration * jump * (a * r * s1[j] + b * s3[j] + c * s5[j]));
  engine.fft(forcing, false);
  const derivative = upload(shared, imaginary(slopes.map((slope) => slope * duration)));
  const sum = space.dirtyRows(k.length);
  const nonlinear = (rows: Rows): void => {
    engine.combine(sum, { rows }, { rows: offset });
    engine.multiply({ to: rows, x: sum, y: rows });
    engine.fft(rows, false);
    engine.multiply({ to: rows, x: derivative, y: rows, plus: forcing });
  };
  return { rates, gains: { re: k.map(() => 1 / duration), im: new Float64Array(k.length) }, nonlinear };
}

/**
 * NLS, in a frame that turns at the rate W. Each level B, with its own rate V = a |B|^2 - W and its share s of the
 * ramp, adds B exp(i V t) s to the background. With p for u plus the background,
 *
 *     u_t = i b u_xx + i (a |p|^2 - W) p + i sum of B exp(i V t) (b s_xx - V s).
 */
function nlsDynamics({ problem, space, shared, grid, k, ramp }: Setting): Dynamics {
  const { equation, members, peak, duration } = problem;
  const { a, b } = equation;
  const { engine } = space;
  const rates = k.map((each) => phaseRate(equation, each));
  const density = space.dirtyRows(k.length);
  if (members.every(({ levels }) => levels.flat().every((part) => part === 0))) {
    const nonlinear = (rows: Rows): void => {
      engine.multiply({ to: density, x: rows, y: rows, conjugate: true });
      engine.multiply({ to: rows, x: density, y: rows });
      engine.fft(rows, false);
    };
    return { rates, gains: imaginary(k.map(() => a * peak * peak)), nonlinear };
  }

  const frame = frameRate(equation, members);
  const [s, s2] = [0, 2].map((order) => rampAt(ramp, grid, order));
  const phases = space.dirtyRows(2);
  const sides = [0, 1].map((side) => {
    const share = side ? s : s.map((each) => 1 - each);
    const forcing = members.map(({ levels }) => {
      const rate = turningRate(equation, levels[side]) - frame;
      return { re: share.map((each, j) => duration * ((side ? b : -b) * s2[j] - rate * each)) };
    });
    const phase = slice(phases, side, side + 1);
    return { phase, share: upload(shared, { re: share }), forcing: upload(space, pack(forcing, k.length)) };
  });
  const levels = members.flatMap((member) => member.levels);
  const turns = levels.map((level) => turningRate(equation, level) - frame);
  const now = imaginary(new Float64Array(levels.length));
  const turnTo = (time: number): void => {
    for (const [j, [re, im]] of levels.entries())
      [now.re[j], now.im[j]] = turned([re / peak, im / peak], turns[j] * time);
    engine.write(phases, now);
  };
  turnTo(0);
  const isSteady = turns.every((rate) => Math.abs(rate) <= 4 * Number.EPSILON * Math.abs(frame));
  const [strength, detuning] = [a * peak * peak, -frame].map((rate) => rate * duration);
  const nonlinear = (rows: Rows, time: number): void => {
    if (!isSteady) turnTo(time);
    for (const { phase, share } of sides) engine.multiply({ to: rows, x: phase, y: share, plus: rows });
    engine.multiply({ to: density, x: rows, y: rows, conjugate: true });
    engine.multiply({ to: density, x: density, y: rows });
    engine.combine(rows, { rows: density, scale: strength }, { rows, scale: detuning });
    for (const { phase, forcing } of sides) engine.multiply({ to: rows, x: phase, y: forcing, plus: rows });
    engine.fft(rows, false);
  };
  return { rates, gains: imaginary(k.map(() => 1 / duration)), nonlinear };
}

/** u_t = i u_xx + i (2 (|u|^2)_x + |u|^4) u. */
function eckhausDynamics({ problem, space, shared, k }: Setting): Dynamics {
  const { equation, peak, duration } = problem;
  const { engine } = space;
  const [density, slope] = [space.dirtyRows(k.length), space.dirtyRows(k.length)];
  const derivative = upload(shared, imaginary(k.map((each) => 2 * each * peak ** 2 * duration)));
  const nonlinear = (rows: Rows): void => {
    engine.multiply({ to: density, x: rows, y: rows, conjugate: true });
    engine.combine(slope, { rows: density });
    engine.fft(slope, false);
    engine.multiply({ to: slope, x: derivative, y: slope });
    engine.fft(slope, true);
    engine.multiply({ to: density, x: density, y: density });
    engine.combine(density, { rows: density, scale: peak ** 4 * duration }, { rows: slope });
    engine.multiply({ to: rows, x: density, y: rows });
    engine.fft(rows, false);
  };
  return { rates: k.map((each) => phaseRate(equation, each)), gains: imaginary(k.map(() => 1 / duration)), nonlinear };
}

const DYNAMICS = { kdv: realDynamics, kawahara: realDynamics, nls: nlsDynamics, eckhaus: eckhausDynamics };

export const dynamicsOf = (setting: Setting): Dynamics => DYNAMICS[setting.problem.equation.name](setting);
