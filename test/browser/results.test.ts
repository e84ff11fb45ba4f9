// What the page says of a result, and of the work that leads to it.
import { expect, test } from "vitest";
import { verify } from "../../dist/index.js";
import { CONVENTIONS } from "../../src/qsp/conventions/table.js";
import { gqspResponse, qspError, somePoints } from "../support/oracle.js";
import { downloadBy, field, messageBeside, press, savedResult, settled, usePage } from "./driver.js";

const open = await usePage({ webgpu: false });

async function keyOf(page, title) {
  await page.locator('#charts[aria-busy="false"]').waitFor();
  const chart = page.locator(".chart", { has: page.getByRole("heading", { name: title }) });
  return chart.locator(".key span").allTextContents();
}

async function copiedCode(page, name) {
  await press(page, name);
  await page.locator("#snippet:not([hidden])").waitFor();
  return page.inputValue("#snippet-code");
}

test("a useless fit comes with its warning, and is drawn against the function", async () => {
  const page = await open("?target=cos&tau=100&degree=50");
  expect(await settled(page)).toBe("verified");
  expect(await page.textContent("#status")).toMatch(/^Verified against the polynomial only, with a warning: cos/);
  const { warnings } = await savedResult(page);
  expect(warnings).toHaveLength(1);
  expect(await page.locator("#warnings li").allTextContents()).toEqual([expect.stringMatching(/useless/)]);
  expect(await keyOf(page, "Target and response")).toEqual(["scale × function", "response"]);
  expect(await copiedCode(page, "PennyLane")).toContain(`\n# Warning: ${warnings[0]}\n`);
});

test("lowestPower stands beside the downloads and in the code, for as long as there is one", async () => {
  const page = await open("?target=exp&tau=30");
  const { lowestPower, degree } = await savedResult(page);
  expect(lowestPower).toBe(-degree / 2);
  expect(await page.innerText(".exports")).toContain(`lowestPower = ${lowestPower}.`);
  expect(await copiedCode(page, "Qualtran")).toContain(`\nlowest_power = ${lowestPower}\n`);
  await field(page, "target").selectOption("cos");
  await press(page, "Solve");
  expect(await settled(page)).toBe("verified");
  expect(await page.innerText(".exports")).not.toContain("lowestPower");
});

test("the plot of phases names the offset that it takes out", async () => {
  const page = await open("?target=cos&tau=30&convention=pennylane-qsvt");
  expect(await keyOf(page, "Phases")).toEqual([expect.stringContaining("less their offset: π/2 inside")]);
});

test("a long build shows its degree first, then its progress, and counts in the time", async () => {
  const page = await open("?target=sign&delta=0.5");
  await settled(page);
  await field(page, "delta").fill("4e-3");
  const seen = await page.evaluateHandle(() => {
    const states = [];
    const note = () =>
      states.push([document.querySelector("#status").textContent, document.querySelector("#progress").value]);
    new MutationObserver(note).observe(document.querySelector(".status"), {
      subtree: true,
      childList: true,
      attributes: true,
    });
    return states;
  });
  await press(page, "Solve");
  const { degree, stats } = await savedResult(page);
  const states = (await seen.jsonValue()).filter(([status]) => !/^(Starting|Verified)/.test(status));
  const expected = Number(/^Expected degree ([\d,]+)\. Starting/.exec(states[0][0])[1].replaceAll(",", ""));
  expect(Math.abs(expected / degree - 1)).toBeLessThan(0.2);
  expect(states.some(([status, share]) => /Approximating/.test(status) && share > 0)).toBe(true);
  const seconds = (text) => {
    const [, value, unit] = /([\d.]+) (m?s)$/.exec(text);
    return Number(value) / (unit === "ms" ? 1000 : 1);
  };
  const [whole, build] = [seconds(await page.textContent("#time")), seconds(await page.textContent("#time-note"))];
  expect(whole / (build + stats.seconds)).toBeCloseTo(1, 1);
  expect((await downloadBy(page, "CSV")).name).toBe(`phases-${degree}-wx-im.csv`);
});

test("a kink is warned of while its target is still being built", async () => {
  const page = await open("?target=gaussian&mu=0.5&sigma=0.05&degree=10");
  await settled(page);
  await field(page, "degree").fill("");
  await field(page, "mu").fill("0.2");
  await field(page, "sigma").fill("0.2");
  await press(page, "Solve");
  await page.locator('#result[data-state="running"] #warnings li', { hasText: "kink" }).waitFor();
  await press(page, "Cancel");
  expect(await page.locator("#warnings li").count()).toBe(0);
});

test("every convention can be chosen, and its download verifies", async () => {
  const page = await open("?coefficients=0,0.5,0,0.3");
  for (const { name, aliases, kind } of CONVENTIONS) {
    const convention = aliases.at(-1) ?? name;
    await field(page, "gqsp").selectOption(kind === "gqsp" ? "yes" : "no");
    await field(page, "convention").selectOption(convention);
    await press(page, "Solve");
    await keyOf(page, "Error");
    const saved = await savedResult(page);
    expect(saved.convention).toBe(convention);
    const check = await verify(saved, { [kind === "gqsp" ? "gqsp" : "chebyshev"]: [0, 0.5, 0, 0.3] });
    expect(check.ok, convention).toBe(true);
    const offered = await page.locator("#snippets button:visible").allTextContents();
    expect(offered).toEqual(["PennyLane", "Qualtran", kind === "gqsp" ? "Qrisp" : "CUDA-Q"]);
  }
});

test("a switch in a link is on if it is named, and decides the kind of target", async () => {
  const page = await open("?target=inverse&kappa=100&relative");
  expect((await savedResult(page)).degree).toBe(761);
  expect(await keyOf(page, "Error")).toContain("|x response / scale - 1|");

  await page.goto(new URL("?expr=0.5*exp(i*x)&gqsp&convention=cudaq", page.url()).href);
  expect(await messageBeside(page, "convention")).toContain("real QSP");
  await field(page, "convention").selectOption("gqsp");
  await press(page, "Solve");
  const { phases, lowestPower } = await savedResult(page);
  const [{ re, im }] = gqspResponse(phases, [0.7]);
  const turn = 0.7 * -lowestPower + Math.cos(0.7);
  expect(Math.hypot(re - 0.5 * Math.cos(turn), im - 0.5 * Math.sin(turn))).toBeLessThan(1e-10);
  expect(await keyOf(page, "Target and response")).toContain("Im function");
});

test("fixed-point search takes a degree and an epsilon in place of its overlap", async () => {
  const page = await open("?target=fixed-point&degree=19&epsilon=0.5");
  expect(await savedResult(page)).toMatchObject({ degree: 19, approximationError: expect.closeTo(0.5, 6) });
  expect(await keyOf(page, "Target and response")).toEqual(["function", "response"]);
});

test("bits round the angles, and the page shows the error of the rounded ones", async () => {
  const page = await open("?coefficients=0,0.5,0,0.3&bits=8");
  const { phases, error } = await savedResult(page);
  for (const angle of phases) expect(Math.sin(128 * angle)).toBeCloseTo(0, 12);
  expect(Number(await page.textContent("#error")) / qspError(phases, [0, 0.5, 0, 0.3], somePoints(99))).toBeCloseTo(
    1,
    0,
  );
  expect(error).toBeGreaterThan(1e-4);
  expect(await page.textContent("#status")).toMatch(/^Rounded to 8 bits/);
  expect((await downloadBy(page, "CSV")).name).toBe("phases-3-wx-im-8bit.csv");
  expect(await copiedCode(page, "PennyLane")).toContain("# Each angle is a multiple of 2 pi / 2^8.");

  await field(page, "bits").fill("auto");
  await field(page, "tolerance").fill("1e-5");
  await press(page, "Solve");
  const fewest = await savedResult(page);
  expect(await page.textContent("#degree-note")).toBe(`wx-im angles, ${fewest.bits} bits`);
  await field(page, "bits").fill(String(fewest.bits - 1));
  await press(page, "Solve");
  expect(await settled(page)).toBe("missed");
  await field(page, "bits").fill("many");
  await press(page, "Solve");
  expect(await messageBeside(page, "bits")).toContain("auto");
});
