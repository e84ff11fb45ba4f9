// What the command says of noise, rounded angles and other people's angles.
import { expect } from "vitest";
import { LIST, test } from "./command.js";

test("imaginary noise in a real list is dropped, or the tolerance for it is named", async ({ shell }) => {
  expect((await shell.json("solve --parity odd --coefficients 0.5+1e-17j,0.3")).error).toBeLessThan(1e-14);
  const noisy = "solve --parity odd --coefficients 0.5+3e-8j,0.3";
  const [flag] = /--tolerance \S+/.exec(await shell.refusal(noisy));
  expect((await shell.json(`${noisy} ${flag}`)).error).toBeGreaterThan(3e-8);
});

test("a rounded result is saved with its bits and its target, and verifies alone", async ({ shell }) => {
  await shell.json("solve --target sin --tau 9 --bits auto --tolerance 1e-4 -o r.json");
  const { bits, error } = JSON.parse(shell.read("r.json"));
  expect(await shell.json("verify r.json")).toMatchObject({ ok: true, error: expect.closeTo(error, 5) });
  const fewer = await shell.run(`solve --target sin --tau 9 --bits ${bits - 1} --tolerance 1e-4`);
  expect(fewer).toMatchObject({ status: 3, stderr: expect.stringContaining(`Use --bits ${bits}`) });
  expect(await shell.refusal(`solve ${LIST} --bits auto`)).toMatch(/--tolerance/);
});

test("verify says that angles of another degree meet epsilon", async ({ shell }) => {
  await shell.json("solve --target inverse --kappa 5 --epsilon 1e-10 --scale 0.05 -o a.npy");
  const { status, stdout, stderr } = await shell.run(
    "verify a.npy --target inverse --kappa 5 --epsilon 1e-6 --scale 0.05",
  );
  expect({ status, ...JSON.parse(stdout) }).toMatchObject({ status: 3, ok: false, meetsEpsilon: true });
  expect(stderr).toMatch(/from the function, which meets epsilon/);
});

test("GQSP angles imply --gqsp for a formula", async ({ shell }) => {
  await shell.json("solve --expr exp(x)/4 --gqsp -o a.csv");
  expect(await shell.json("verify a.csv --expr exp(x)/4")).toMatchObject({ ok: true, meetsEpsilon: true });
});

test("verify names a factor, and convert an unknown scale", async ({ shell }) => {
  await shell.json(`solve ${LIST} --scale 0.9756 --convention qsppack -o a.txt`);
  expect((await shell.run(`verify a.txt ${LIST}`)).stderr).toMatch(
    /0\.9756 times the polynomial with --convention wx-re/,
  );
  expect((await shell.run("convert a.txt --from qsppack --convention wx-im")).stderr).toMatch(/scale is unknown/);
});

test("the time of a target includes its build", async ({ shell }) => {
  // The clock stands in for a build that takes an hour: it jumps at the first arcsine, which no solve asks for.
  shell.write(
    "clock.mjs",
    `const [now, asin] = [performance.now.bind(performance), Math.asin];
     let late = 0;
     performance.now = () => now() + late;
     Math.asin = (x) => ((late = 3.6e6), asin(x));`,
  );
  const { stats } = await shell.json("solve --target sign --delta 0.3 --degree 5", {
    node: ["--import", "./clock.mjs"],
  });
  expect(stats.seconds).toBeGreaterThan(3600);
});
