// impedanceProfile on data from methods that share nothing with it, and on the echoes of reflectometry.
import { describe, expect, it } from "vitest";
import { InputError, ToleranceError } from "../../../src/errors.js";
import { spaced } from "../../../src/toolkit/lists.js";
import { impedanceProfile, reflectometry } from "../../../src/toolkit/scattering/index.js";
import { maxDifference, noise } from "../../support/random.js";
import {
  bump,
  echoByTransforms,
  errorAtMiddles,
  FIVE_SECTIONS,
  gaussian,
  impedancesOf,
  impulseResponse,
  LIGHT,
  s11Of,
  sampled,
} from "./lines.js";

const relativeErrors = (found, exact) => found.map((ohms, n) => Math.abs(ohms / exact[n] - 1));
const largest = (list) => list.reduce((most, value) => Math.max(most, value), 0);
const withNoise = (list, deviation, seed) =>
  noise(list.length, seed, Math.sqrt(3) * deviation).map((x, n) => x + list[n]);
/** The delay from which a warning calls the profile uncertain. */
const trustedUntil = ({ warnings }) => Number(/From a delay of (\S+) s/.exec(warnings.join(" "))?.[1] ?? Infinity);

describe("an impulse response", () => {
  it("gives entry n behind the face that echoes at sample n", async () => {
    const found = await impedanceProfile({ reflected: [0, 0.2, 0, -0.48], step: 2, source: 100, permittivity: 9 });
    expect([...found.delay]).toEqual([0.5, 1.5, 2.5, 3.5]);
    expect(maxDifference(found.impedance, [100, 150, 150, 50])).toBeLessThan(1e-12);
    expect(maxDifference(found.permittivity, [9, 4, 4, 36])).toBeLessThan(1e-12);
    expect(
      maxDifference(
        found.depth.map((z) => (12 * z) / LIGHT),
        [2, 7, 13, 17],
      ),
    ).toBeLessThan(1e-12);
  });

  it.each([1, 33, 1000, 4100])("gives %i layers back", async (count) => {
    const gamma = noise(count, count, 0.02);
    const found = await impedanceProfile({ reflected: impulseResponse(gamma), step: 1 }, { tolerance: 1e-11 });
    expect(largest(relativeErrors(found.impedance, impedancesOf(gamma)))).toBeLessThan(1e-11);
    expect([found.impedance.length, found.warnings]).toEqual([count, []]);
  });

  it("gives 2^16 layers to 1e-11", async () => {
    const gamma = noise(2 ** 16, 1, 0.002);
    const reflected = echoByTransforms(gamma);
    expect(maxDifference(reflected.subarray(0, 2000), impulseResponse(gamma.subarray(0, 2000)))).toBeLessThan(1e-14);
    const { impedance, error } = await impedanceProfile({ reflected, step: 1e-12 });
    expect(impedance.length).toBe(2 ** 16);
    expect(largest(relativeErrors(impedance, impedancesOf(gamma)))).toBeLessThan(1e-11);
    expect(error).toBeLessThan(1e-11);
  });

  it("says where a mirror of many layers hides what is behind it, however well the data fit", async () => {
    const gamma = Float64Array.from({ length: 600 }, (_, n) => (n % 2 ? -0.05 : 0.05));
    const found = await impedanceProfile({ reflected: impulseResponse(gamma), step: 2 });
    const firstWrong = relativeErrors(found.impedance, impedancesOf(gamma)).findIndex((error) => error > 0.03);
    expect(firstWrong).toBeGreaterThan(300);
    expect(trustedUntil(found)).toBeGreaterThan(300);
    expect(trustedUntil(found)).toBeLessThanOrEqual(firstWrong);
  });

  it("stops at an open end", async () => {
    const { impedance, warnings } = await impedanceProfile({ reflected: [0, 0, 0, 1, 0, 0], step: 2 });
    expect([...impedance]).toEqual([50, 50, 50]);
    expect(warnings).toEqual([expect.stringContaining("stops at a delay of 3e+0 s")]);
  });

  it("smooths ln Z with the rise time that is asked for", async () => {
    const reflected = new Float64Array(1000).fill(0.5, 500, 501);
    const { impedance } = await impedanceProfile({ reflected, step: 1, riseTime: 99 });
    const share = (n) => Math.log(impedance[n] / 50) / Math.log(3);
    expect(maxDifference([0, 450, 549, 999].map(share), [0, 0.1, 0.9, 1])).toBeLessThan(1e-4);
  });
});

describe("a sweep", () => {
  const profileOf = (frequencies, sections = FIVE_SECTIONS, ends = {}) =>
    impedanceProfile({ frequencies, s11: s11Of(sections, frequencies, ends) });
  const usual = spaced(1e7, 2e10, 2000);

  it.each([
    ["from 10 MHz", usual, 1e-4],
    ["with a DC row", spaced(0, 2e10, 2001), 1e-4],
    ["that is off the multiples of its step", spaced(3e5, 2e10, 1601), 1e-4],
    ["in segments that share their ends", [...spaced(1e6, 1e8, 100), ...spaced(1e8, 2e10, 1991)], 1e-4],
    ["whose upper segment is coarse", [...spaced(1e6, 1e9, 1000), ...spaced(1.025e9, 2e10, 760)], 2e-3],
  ])("%s gives five sections", async (_, frequencies, most) => {
    const found = await profileOf(frequencies);
    expect(errorAtMiddles(found, FIVE_SECTIONS)).toBeLessThan(most);
    expect(
      largest(found.impedance.map((ohms, n) => (found.delay[n] > 3e-9 ? Math.abs(ohms / 50 - 1) : 0))),
    ).toBeLessThan(most);
    expect(found.error).toBeLessThan(most);
    expect(found.warnings).toEqual([]);
  });

  it("puts each face at its delay", async () => {
    const { delay, impedance } = await profileOf(usual);
    const logs = impedance.map((ohms) => Math.log(ohms / Math.sqrt(50 * 20)));
    const n = logs.findIndex((log) => log < 0);
    const crossing = delay[n] - ((delay[n] - delay[n - 1]) * logs[n]) / (logs[n] - logs[n - 1]);
    expect(Math.abs(crossing - 507e-12)).toBeLessThan(1e-12);
  });

  it("from 100 MHz gives them to 0.01%", async () => {
    expect(errorAtMiddles(await profileOf(spaced(1e8, 2e10, 1991)), FIVE_SECTIONS)).toBeLessThan(1e-4);
  });

  it("from 1% of its top gives them to 0.5%, and says how far it can be trusted", async () => {
    const found = await profileOf(spaced(2e8, 2e10, 1981));
    expect(errorAtMiddles(found, FIVE_SECTIONS)).toBeLessThan(0.005);
    const firstWrong = found.impedance.findIndex((ohms, n) => found.delay[n] > 3e-9 && Math.abs(ohms / 50 - 1) > 0.01);
    expect(trustedUntil(found)).toBeGreaterThan(1.5e-9);
    expect(trustedUntil(found)).toBeLessThan(found.delay.at(firstWrong));
  });

  it("that starts many steps above 0 does not take a late echo for an early one", async () => {
    const sections = [
      [50, 11e-9],
      [75, 0.5e-9],
    ];
    const failure = await profileOf(spaced(2e8, 2e10, 1981), sections).catch((caught) => caught);
    expect(failure).toBeInstanceOf(ToleranceError);
    expect(failure.message).toMatch(/starts below 2e\+8 Hz/);
    expect(errorAtMiddles(failure.best, [[50, 2.5e-9]])).toBeLessThan(0.01);
  });

  it("of 51 points serves if one is at DC", async () => {
    const sections = [[75, 8e-9]];
    expect(errorAtMiddles(await profileOf(spaced(0, 1e9, 51), sections, { load: 75 }), sections)).toBeLessThan(1e-3);
  });

  it("that is logarithmic is used as far as it follows S11", async () => {
    const found = await profileOf(spaced(7, Math.log10(2e10), 1601).map((power) => 10 ** power));
    expect(errorAtMiddles(found, FIVE_SECTIONS)).toBeLessThan(1e-3);
    expect(found.warnings).toEqual([expect.stringContaining("too wide to follow")]);
  });

  it("of 101 points serves", async () => {
    const sections = [
      [50, 5e-9],
      [75, 7e-9],
      [50, 5e-9],
    ];
    expect(errorAtMiddles(await profileOf(spaced(5e4, 9e8, 101), sections), sections)).toBeLessThan(2e-3);
  });

  it("takes noise, a face at delay 0 and a load that is not the source", async () => {
    const sections = FIVE_SECTIONS.slice(1);
    const { re, im } = s11Of(sections, usual, { load: 75 });
    const found = await impedanceProfile({
      frequencies: usual,
      s11: { re: withNoise(re, 1e-4, 1), im: withNoise(im, 1e-4, 2) },
    });
    expect(errorAtMiddles(found, [...sections, [75, 3e-9]])).toBeLessThan(0.01);
  });

  it("warns of a line that rings longer than the steps allow", async () => {
    expect((await profileOf(spaced(3e5, 2e10, 401))).warnings[0]).toMatch(/before time 0.*finer steps/);
  });

  it("fails on the other sign convention, and on a cable that is too long", async () => {
    const { re, im } = s11Of(FIVE_SECTIONS, usual);
    await expect(impedanceProfile({ frequencies: usual, s11: { re, im: im.map((y) => -y) } })).rejects.toThrow(
      ToleranceError,
    );
    await expect(
      profileOf(usual, [
        [50, 35e-9],
        [75, 1e-9],
      ]),
    ).rejects.toThrow(ToleranceError);
  });
});

describe("the echo of a slab", async () => {
  const [pulse, step] = [gaussian(20e-12, 3e-12), 0.25e-12];
  const { reflected } = await reflectometry({
    layers: [{ length: 0.01, permittivity: bump }],
    pulse,
    step,
    count: 640,
  });
  const errorOf = ({ depth, permittivity }) => largest(relativeErrors(permittivity, depth.map(bump)));

  it("gives its permittivity to 0.2%", async () => {
    const found = await impedanceProfile({ reflected, step, pulse, permittivity: 1, riseTime: 1e-12 });
    expect(found.depth.at(-1)).toBeGreaterThan(0.01);
    expect(errorOf(found)).toBeLessThan(0.002);
    expect(found.warnings).toEqual([]);
  });

  it.each([1, 2, 3, 4])("gives it to 7% with noise of 1e-3, seed %i", async (seed) => {
    const noisy = withNoise(reflected, 1e-3, seed);
    expect(errorOf(await impedanceProfile({ reflected: noisy, step, pulse, permittivity: 1 }))).toBeLessThan(0.07);
  });
});

describe("the echo of five sections", () => {
  const [step, count] = [5e-12, 2000];
  const layers = FIVE_SECTIONS.map(([impedance, delay]) => ({ impedance, permittivity: 1, length: delay * LIGHT }));
  const bell = gaussian(200e-12, 25e-12);
  const edge = (t) => (1 + Math.tanh((t - 300e-12) / 18e-12)) / 2;
  const echoOf = async (f) => {
    const pulse = sampled(f, step, count);
    return {
      pulse,
      step,
      reflected: (await reflectometry({ layers, source: 50, load: 50, step, count, pulse })).reflected,
    };
  };

  it.each([
    ["a bell of a nanovolt", (t) => 1e-9 * bell(t)],
    ["a falling step", (t) => -edge(t)],
    ["a step that droops", (t) => edge(t) * Math.exp(-t / 2e-8)],
    ["a bell with a low tail", (t) => bell(t) + 0.03 * edge(t)],
    ["a late bell", (t) => bell(t - 3e-9)],
    ["a rectangle, whose spectrum has zeros", (t) => edge(t) - edge(t - 100e-12)],
  ])("under %s gives them back", async (_, pulse) => {
    const found = await impedanceProfile(await echoOf(pulse));
    expect(errorAtMiddles(found, FIVE_SECTIONS)).toBeLessThan(2e-4);
    expect(found.warnings).toEqual([]);
  });

  it.each([
    ["noise on a bell", bell, (echo) => withNoise(echo, 1e-3, 3)],
    ["noise on a step", edge, (echo) => withNoise(echo, 4e-3, 3)],
    ["a step rounded to 8 bits", edge, (echo) => echo.map((x) => Math.round(128 * x) / 128)],
    ["a baseline", bell, (echo) => echo.map((x) => x + 1e-3)],
  ])("with %s says how far it can be trusted", async (_, pulse, spoil) => {
    const clean = await echoOf(pulse);
    const found = await impedanceProfile({ ...clean, reflected: spoil(clean.reflected) });
    const until = trustedUntil(found);
    const trusted = [...FIVE_SECTIONS, [50, 1e-9]].filter((_, k) => (k + 0.5) * 0.5e-9 < until);
    expect(until).toBeLessThan(found.delay.at(-1));
    expect(errorAtMiddles(found, trusted)).toBeLessThan(0.03);
  });

  const startedAt = async (f, first) => {
    const { pulse, reflected } = await echoOf(f);
    return impedanceProfile({ pulse: pulse.subarray(first), reflected: reflected.subarray(first), step });
  };

  it("warns of a record that starts in the middle of its pulse", async () => {
    expect((await startedAt(bell, 35)).warnings[0]).toMatch(/already 0.37 of its peak at the first sample/);
    await expect(startedAt(bell, 40)).rejects.toThrow(/must start before the pulse/);
  });

  it("takes a record that starts on the foot of its step", async () => {
    const found = await startedAt(edge, 48);
    expect(errorAtMiddles(found, [...FIVE_SECTIONS, [50, 2e-9]])).toBeLessThan(0.005);
    expect(found.warnings).toEqual([]);
  });

  it("warns of a pulse whose spectrum has a gap far below its top", async () => {
    const found = await impedanceProfile(await echoOf((t) => edge(t) - edge(t - 2e-9)));
    expect(found.warnings).toEqual([expect.stringMatching(/gap at (4\.9|4\.8|5)\S*e\+8 Hz/)]);
  });

  it("says so when the pulse is left out, and fails when it comes after its echo", async () => {
    const { reflected } = await echoOf(bell);
    expect((await impedanceProfile({ reflected, step })).warnings[0]).toMatch(/give that as pulse/);
    await expect(impedanceProfile({ reflected, step, pulse: (t) => bell(t - 2e-9) })).rejects.toThrow(ToleranceError);
  });
});

const sweepOf = (frequencies, value = 0) => ({ frequencies, s11: Array.from(frequencies, () => value) });
const quiet = { reflected: new Float64Array(200), step: 1 };

it.each([
  [{}, "touchstone", /needs touchstone; or frequencies with s11; or reflected with step/],
  [{ reflected: [0] }, "step", /needs step too/],
  [{ ...sweepOf(spaced(1, 100, 100)), pulse: "t" }, "pulse", /goes with reflected/],
  [{ frequencies: [1, 2], s11: [0] }, "s11", /has 1 entries/],
  [sweepOf([2, 1]), "frequencies", /must rise/],
  [sweepOf([0]), "frequencies", /at least 50/],
  [sweepOf(spaced(1, 20, 20)), "frequencies", /at least 50/],
  [sweepOf(spaced(1e9, 2e9, 201)), "frequencies", /start at 1% of its top/],
  [sweepOf([...spaced(1, 100, 100), ...spaced(500, 600, 101)]), "frequencies", /gap from 1e\+2 Hz/],
  [sweepOf(spaced(1, 100, 100), -20), "s11", /not dB/],
  [{ reflected: [1, 0], step: 1 }, "reflected", /shows no line/],
  [{ reflected: new Float64Array(2 ** 22 + 1), step: 1 }, "reflected", /limit is 4194304/],
  [{ ...quiet, riseTime: 101 }, "riseTime", /half the record/],
  [{ ...quiet, pulse: [1, 0] }, "pulse", /200 samples/],
  [{ ...quiet, pulse: 0 }, "pulse", /zero at every sample/],
  [{ ...quiet, pulse: "(t - 40)*exp(-(t - 40)^2/25)" }, "pulse", /DC content/],
  [{ ...quiet, pulse: "exp(-(t - 170)^2/9)" }, "pulse", /too late/],
  [{ reflected: sampled(gaussian(90, 5), 1, 200), step: 1, pulse: "exp(-(t - 40)^2/25)/9" }, "reflected", /stronger/],
])("refuses by name: %#", async (parameters, parameter, message) => {
  const error = await impedanceProfile(parameters).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ parameter, message: expect.stringMatching(message) });
});
