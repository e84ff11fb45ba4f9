// Solutions of the Painlevé wave equation that owe nothing to the tool: manufactured ones, and finite differences.
import type { PainleveWaveParameters, PainleveWaveResult } from "../../../src/toolkit/waves/index.js";

const { PI, sin, cos, exp } = Math;

export interface Manufactured {
  parameters: PainleveWaveParameters;
  exact(x: number, y: number, t: number): number;
  blowUpTime?: number;
  blowUpPoint?: number[];
}

export const seeded = (seed: number) => (): number => {
  seed = (seed * 16807) % 2147483647;
  return seed / 2147483647;
};

/** In the measure of `error`. */
export function trueError(
  { u, t, x, y, blowUpTime }: PainleveWaveResult,
  known: Omit<Manufactured, "parameters">,
): number {
  return u.reduce(
    (most, value, k) => {
      const exact = known.exact(
        x[Math.floor(k / y.length) % x.length],
        y[k % y.length],
        t[Math.floor(k / y.length / x.length)],
      );
      return Math.max(most, Math.abs(value - exact) / (1 + Math.abs(exact)) ** 1.5);
    },
    Math.abs((blowUpTime ?? 0) - (known.blowUpTime ?? 0)),
  );
}

/** a sin(px) sin(qy) cos(k(x - ct) + phase). With p = π/2 it meets the Sommerfeld condition at x = 1. */
export function travelling(random: () => number, walls: "dirichlet" | "sommerfeld"): Manufactured {
  const [c, a, k, phase] = [0.1 + 1.4 * random(), 1.5 * random(), 25 * random() ** 2, 6 * random()];
  const [p, q] = [walls === "dirichlet" ? PI : PI / 2, PI * Math.ceil(4 * random())];
  const exact = (x: number, y: number, t: number): number => a * sin(p * x) * sin(q * y) * cos(k * (x - c * t) + phase);
  const forcing = (u: number, x: number, y: number, t: number): number => {
    const known = exact(x, y, t);
    const cross = 2 * p * k * a * cos(p * x) * sin(q * y) * sin(k * (x - c * t) + phase);
    return 6 * (u * u - known * known) + c * c * ((p * p + q * q) * known + cross);
  };
  const velocity = (x: number, y: number): number => a * k * c * sin(p * x) * sin(q * y) * sin(k * x + phase);
  return {
    parameters: { speed: c, walls, initial: (x, y) => exact(x, y, 0), velocity, forcing, until: 0.3 + random() },
    exact,
  };
}

/** ±g(x) h(y)/(T - t)^2, where g and h are sin(πs) exp(bs), scaled to a peak of 1 that lies off the centre. */
export function exploding(random: () => number): Manufactured {
  const [c, pole, sign] = [0.1 + 1.4 * random(), 0.5 + random(), random() < 0.5 ? -1 : 1];
  const threshold = 10 ** (1 + 3 * random());
  const [g, h] = [0, 1].map(() => {
    const b = 8 * random() - 4;
    const top = Math.atan2(PI, -b) / PI;
    const size = (s: number): number => exp(b * (s - top)) / sin(PI * top);
    const second = (s: number): number => size(s) * ((b * b - PI * PI) * sin(PI * s) + 2 * b * PI * cos(PI * s));
    return { top, second, at: (s: number): number => size(s) * sin(PI * s) };
  });
  const exact = (x: number, y: number, t: number): number => (sign * g.at(x) * h.at(y)) / (pole - t) ** 2;
  const forcing = (u: number, x: number, y: number, t: number): number => {
    const [across, up, growth] = [g.at(x), h.at(y), 1 / (pole - t) ** 2];
    const known = across * up * growth;
    const laplacian = (g.second(x) * up + across * h.second(y)) * growth;
    return sign * (6 * (u * u - known * known) + 6 * known * growth - c * c * laplacian);
  };
  const [initial, velocity] = [1, 2 / pole].map((factor) => (x: number, y: number) => factor * exact(x, y, 0));
  return {
    parameters: { speed: c, initial, velocity, forcing, threshold },
    exact,
    blowUpTime: pole - threshold ** -0.5,
    blowUpPoint: [g.top, h.top],
  };
}

/** When zero data reach 10^4 on the paper's five-point grid of n cells a side, by Verlet's steps. It is of second order in 1/n. */
export function blowUpByDifferences(c: number, isOpen: boolean, n: number): number {
  const side = n + 1;
  const [u, v] = [new Float64Array(side * side), new Float64Array(side * side)];
  const kick = (t: number, h: number): void => {
    for (let i = 1; i < (isOpen ? side : n); i++) {
      for (let k = i * side + 1; k < i * side + n; k++) {
        const beyond = i < n ? u[k + side] : u[k - side];
        const a = c * c * n * n * (u[k - side] + beyond + u[k - 1] + u[k + 1] - 4 * u[k]) + 6 * u[k] * u[k] + t;
        const damping = i < n ? 0 : c * n * h;
        v[k] = (v[k] * (1 - damping) + h * a) / (1 + damping);
      }
    }
  };
  let [t, height, before] = [0, 0, 0];
  // Near the pole u^(-1/2) falls at the rate 1, which gives the last fraction of a step.
  while (height < 1e4) {
    const h = 0.3 / n / Math.sqrt(1 + height);
    kick(t, (before + h) / 2);
    height = 0;
    for (let k = 0; k < u.length; k++) {
      u[k] += h * v[k];
      if (u[k] > height) height = u[k];
    }
    [t, before] = [t + h, h];
  }
  return t + height ** -0.5 - 0.01;
}
