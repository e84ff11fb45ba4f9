// Seeded problems for evolve whose solutions are known: in closed form, by quadrature, or from the textbook method.
import { type Complex, exp, plus, times } from "../../../src/numeric/complex.js";
import type { EvolveParameters } from "../../../src/toolkit/waves/index.js";
import { uniform } from "../../support/random.js";
import { type PlainProblem, plainSolution } from "./evolve-plain.js";
import {
  boosted,
  breather,
  brightSoliton,
  darkSoliton,
  eckhausPulse,
  initialOf,
  kawaharaSoliton,
  kdvSolitons,
  range,
  type Solution,
} from "./evolve-solutions.js";

interface Problem {
  parameters: EvolveParameters & { x: number[]; t: number[] };
  solution: Solution;
  /** The size of the data, where that is far from 1. */
  size?: number;
  /** The same by another resolution, where `solution` is numerical. */
  rival?: Solution;
}

class Dice {
  private readonly next: () => number;
  constructor(seed: number) {
    this.next = uniform(seed);
  }
  between = (low: number, high: number): number => low + (high - low) * this.next();
  scale = (low: number, high: number): number => low * (high / low) ** this.next();
  pick = <T>(...choices: T[]): T => choices[Math.floor(choices.length * this.next())];
  sign = (): number => this.pick(-1, 1);
  /** Sometimes a single point, at which two runs might agree by accident. */
  points = (centre: number, half: number): number[] => range(centre - half, centre + half, this.pick(1, 3, 41, 41));
  /** Sometimes so many that they are closer than the steps would be. */
  times = (last: number): number[] =>
    this.pick([last], [last], range(0, last, 6), range(0, last, 120), [
      1e-3 * last,
      this.between(0.1, 0.9) * last,
      last,
    ]);
}

/** The same problem in other units: q, x and t are multiplied by `size`, `length` and `time`. */
function inUnits({ parameters, solution }: Problem, dice: Dice): Problem {
  const [size, length, time] = dice.pick(
    [1, 1, 1],
    [dice.scale(1e-9, 1e9), dice.scale(1e-9, 3), dice.scale(1e-12, 1e6)],
  );
  const { equation, nonlinearity = 0, dispersion = 1, fifth } = parameters;
  const isReal = equation !== "nls";
  const mirror = isReal ? dice.sign() * length : length;
  const scaled: Solution = (x, t) => {
    const value = solution(x / mirror, t / time);
    return typeof value === "number" ? size * value : times(value, [size, 0]);
  };
  return {
    parameters: {
      equation,
      initial: initialOf(scaled),
      x: parameters.x.map((x) => x * mirror),
      t: parameters.t.map((t) => t * time),
      nonlinearity: (nonlinearity * (isReal ? mirror : 1 / size)) / (size * time),
      dispersion: (dispersion * mirror ** (isReal ? 3 : 2)) / time,
      ...(fifth && { fifth: (fifth * mirror ** 5) / time }),
    },
    solution: scaled,
    size,
  };
}

const withSolution = (solution: Solution, parameters: Omit<Problem["parameters"], "initial">): Problem => ({
  parameters: { ...parameters, initial: initialOf(solution) },
  solution,
});

function solitons(dice: Dice): Problem {
  const kappas = [dice.between(0.3, 0.5), dice.between(0.55, 0.8), dice.between(0.85, 1.2)].slice(dice.pick(0, 1, 2));
  const pure = kdvSolitons(
    kappas,
    kappas.map((kappa) => -dice.between(0, 25) * kappa),
  );
  const [level, last] = [dice.pick(0, 0, dice.between(-0.5, 0.5)), dice.scale(0.1, 12)];
  const x = dice.points(dice.between(-10, 10) + dice.pick(0, 3 * last), dice.scale(1, 30));
  const solution: Solution = (place, t) => level + pure(place - 6 * level * t, t);
  return inUnits(withSolution(solution, { equation: "kdv", nonlinearity: 6, x, t: dice.times(last) }), dice);
}

function kawahara(dice: Dice): Problem {
  const [nonlinearity, fifth, last] = [dice.sign() * dice.scale(0.5, 3), -dice.scale(0.1, 2), dice.scale(0.5, 30)];
  const parameters = { equation: "kawahara", nonlinearity, fifth, x: dice.points(0, 15), t: dice.times(last) } as const;
  return inUnits(withSolution(kawaharaSoliton(nonlinearity, 1, fifth), parameters), dice);
}

function bright(dice: Dice): Problem {
  const isBreather = dice.pick(true, false);
  const [k, last] = [dice.pick(0, dice.between(-2, 2), dice.between(-6, 6)), dice.scale(0.1, isBreather ? 1.5 : 6)];
  const solution = boosted(
    isBreather ? breather : brightSoliton(dice.scale(0.3, 2)),
    k,
    -2 * k * last * dice.between(0, 1.2),
  );
  const parameters = {
    equation: "nls",
    nonlinearity: 2,
    x: dice.points(0, dice.scale(1, 20)),
    t: dice.times(last),
  } as const;
  return inUnits(withSolution(solution, parameters), dice);
}

function dark(dice: Dice): Problem {
  const solution = boosted(darkSoliton(dice.between(-0.95, 0.95)), 0, dice.between(-15, 15));
  const [x, t] = [dice.points(0, dice.scale(1, 20)), dice.times(dice.scale(0.3, 20))];
  return inUnits(withSolution(solution, { equation: "nls", nonlinearity: -2, x, t }), dice);
}

function eckhaus(dice: Dice): Problem {
  const solution = boosted(eckhausPulse(dice.scale(0.3, 3)), dice.between(-2, 2), dice.between(-8, 8));
  return withSolution(solution, { equation: "eckhaus", x: dice.points(0, 10), t: dice.times(dice.scale(0.1, 30)) });
}

/**
 * A small erf step is the Fourier integral of exp(-k^2 w^2 / 4) / k, and its fast waves are all there at an early
 * time.
 */
function linearStep(dice: Dice): Problem {
  const [b, c, width] = [dice.sign() * dice.scale(0.1, 2), dice.sign() * dice.scale(0.01, 1), dice.scale(0.7, 2)];
  const last = dice.scale(1e-3, 0.5);
  const top = 10.5 / width;
  const solution: Solution = (x, t) => {
    if (t === 0 && Math.abs(x) > 7 * width) return Math.sign(x) / 2;
    const spacing = 5 / (Math.abs(x) + 10 * width + t * (3 * Math.abs(b) * top ** 2 + 5 * Math.abs(c) * top ** 4));
    let sum = 0;
    for (let j = 0.5; j * spacing < top; j++) {
      const k = j * spacing;
      sum += (Math.exp(-((k * width) ** 2) / 4) * Math.sin(k * (x + t * k * k * (b - c * k * k)))) / j;
    }
    return sum / Math.PI;
  };
  const [x, t] = [dice.points(dice.between(-5, 5), 10), [last / 30, last]];
  return withSolution(solution, { equation: "kawahara", nonlinearity: 0, dispersion: b, fifth: c, x, t });
}

function byPlainMethod(parameters: Problem["parameters"], plain: PlainProblem): Problem {
  const rival = plainSolution({
    ...plain,
    steps: Math.ceil(0.7 * plain.steps),
    ...(parameters.period ? { modes: 2 * plain.modes } : { from: 0.9 * plain.from, length: 0.9 * plain.length }),
  });
  return { parameters, solution: plainSolution(plain), rival };
}

/**
 * Bumps, some with a carrier, on a step or on the level 0. Far away the textbook method's step returns to its start.
 */
function bumps(dice: Dice): Problem {
  const isReal = dice.pick(true, false);
  const hasStep = dice.pick(true, false);
  const a = isReal ? dice.sign() * dice.scale(1, 6) : hasStep ? -dice.scale(0.5, 2) : dice.sign() * dice.scale(0.5, 2);
  const number = (size: number): Complex => [dice.between(-size, size), isReal ? 0 : dice.between(-size, size)];
  const [left, right] = [number(hasStep ? 0.7 : 0), number(hasStep ? 0.7 : 0)];
  const parts = [0, 1].map(() => ({
    height: number(0.7),
    place: dice.between(-4, 4),
    width: dice.scale(1.5, 3),
    k: dice.pick(0, dice.between(-1, 1) * (isReal ? 1.5 : 4)),
  }));
  const profile = (x: number, share: number): number | Complex => {
    let value = plus(times(left, [1 - share, 0]), times(right, [share, 0]));
    for (const { height, place, width, k } of parts)
      value = plus(value, times(height, exp([-(((x - place) / width) ** 2), k * x])));
    return isReal ? value[0] : value;
  };
  const rise = (x: number): number => (1 + Math.tanh(x / 2)) / 2;
  const [b, time] = [(isReal ? dice.sign() : 1) * dice.scale(0.3, 1), dice.scale(0.1, 1)];
  const parameters = { nonlinearity: a, dispersion: b, x: dice.points(0, 8), t: [time] };
  const initial = (x: number) => profile(x, rise(x) - rise((x - 110) / 1.2));
  return byPlainMethod(
    { ...parameters, equation: isReal ? "kdv" : "nls", initial: (x) => profile(x, rise(x)) },
    { isReal, a, b, c: 0, initial, from: -110, length: 300, modes: 2048, steps: Math.ceil(1500 * time), time },
  );
}

/** A few modes, which may be far apart. */
function periodic(dice: Dice): Problem {
  const equation = dice.pick("kdv", "kawahara", "nls") as "kdv" | "kawahara" | "nls";
  const isReal = equation !== "nls";
  const [from, length, high] = [dice.between(-5, 5), dice.scale(6, 30), dice.pick(2, 3, 9)];
  const modes = [0, 1, high, -high].map((n) => ({
    k: (2 * Math.PI * n) / length,
    height: times([dice.pick(0, 1, 1) * dice.between(0.1, 0.5), 0], exp([0, dice.between(0, 7)])),
  }));
  const initial = (x: number): number | Complex => {
    const value = modes.reduce<Complex>((sum, { k, height }) => plus(sum, times(height, exp([0, k * x]))), [0, 0]);
    return isReal ? value[0] : value;
  };
  const top = modes[2].k;
  const [a, b] = [dice.sign() * dice.scale(0.5, 2), dice.scale(0.3, 1) / Math.max(1, top)];
  const [c, time] = [
    equation === "kawahara" ? (dice.sign() * 0.02 * b) / top ** 2 : 0,
    dice.scale(0.2, 3) / Math.max(1, top),
  ];
  const parameters = { nonlinearity: a, dispersion: b, ...(c && { fifth: c }), x: dice.points(0, length), t: [time] };
  return byPlainMethod(
    { ...parameters, equation, initial, period: [from, from + length] },
    { isReal, a, b, c, initial, from, length, modes: 256, steps: 3000, time },
  );
}

/** Weak dispersion: the data steepen or focus, and come to need many times the modes that they began with. */
function steepening(dice: Dice): Problem {
  const isReal = dice.pick(true, false);
  const height = dice.sign() * dice.between(0.7, 1);
  const initial = (x: number): number => height * Math.exp(-x * x);
  const [a, b] = isReal ? [1, dice.scale(2e-3, 2e-2)] : [dice.sign() * dice.scale(5, 15), dice.scale(0.1, 0.3)];
  const time = isReal ? dice.between(1, 2.5) : dice.between(0.3, 0.8);
  return byPlainMethod(
    { equation: isReal ? "kdv" : "nls", nonlinearity: a, dispersion: b, initial, x: dice.points(0, 2), t: [time] },
    { isReal, a, b, c: 0, initial, from: -20, length: 32, modes: 2048, steps: 2500, time },
  );
}

const FAMILIES = [solitons, bright, dark, eckhaus, kawahara, linearStep, bumps, periodic, steepening];

export function randomCase(seed: number): Problem & { name: string; tolerance: number } {
  const dice = new Dice(seed);
  const family = FAMILIES[seed % FAMILIES.length];
  const problem = family(dice);
  const tolerance = (problem.size ?? 1) * 10 ** -dice.between(2, problem.rival ? 8 : 9);
  return { ...problem, name: family.name, tolerance };
}
