// Polynomials at any angles, against their sums term by term.
import { expect, it } from "vitest";
import { Control } from "../../src/control.js";
import { ReferenceEngine } from "../../src/engine/reference/index.js";
import { onUnitCircle } from "../../src/numeric/nonuniform-fft.js";
import { noise } from "../support/random.js";

it.each([1, 2, 10, 341, 512])("evaluates %i coefficients of any size at any angles", async (length) => {
  const engine = new ReferenceEngine();
  const sizes = [1e-200, 1e200];
  const polynomials = [
    { re: noise(length, 1, sizes[0]) },
    { re: noise(length, 2, sizes[1]), im: noise(length, 3, sizes[1]) },
  ];
  const angles = Float64Array.of(0, Math.PI, -Math.PI, -1e-300, ...noise(50, 4, 7));
  const at = await onUnitCircle({ engine, host: engine, hostBelow: 0, control: new Control() }, polynomials);
  for (const [row, found] of (await at(angles)).entries()) {
    const { re, im } = polynomials[row];
    for (const [j, angle] of angles.entries()) {
      let [x, y] = [0, 0];
      for (let k = 0; k < length; k++) {
        x += re[k] * Math.cos(k * angle) - (im?.[k] ?? 0) * Math.sin(k * angle);
        y += re[k] * Math.sin(k * angle) + (im?.[k] ?? 0) * Math.cos(k * angle);
      }
      // The rounding of an angle counts once for each power.
      const allowed = 2e-15 * Math.sqrt(length) * (2 + length * Math.abs(angle)) * sizes[row];
      expect(Math.hypot(found.re[j] - x, found.im[j] - y)).toBeLessThan(allowed);
    }
  }
});
