import { expect, test } from "vitest";
import { complete, convert, nlft, phasesAt, response, solve, verify } from "../../src/index.js";
import { MAX_DEGREE, MAX_QSP_DEGREE } from "../../src/limits.js";
import { checkMethod, REACH } from "../../src/qsp/methods.js";

/** Zeros cost nothing until they are touched. */
const ofDegree = (degree) => new Float64Array(degree + 1);
const [pastReal, pastOthers] = [ofDegree(MAX_QSP_DEGREE + 1), ofDegree(MAX_DEGREE + 1)];

test.each([
  ["solve", MAX_QSP_DEGREE, () => solve({ chebyshev: pastReal })],
  ["verify", MAX_QSP_DEGREE, () => verify({ phases: pastReal }, { chebyshev: [0.5] })],
  ["convert", MAX_QSP_DEGREE, () => convert({ phases: pastReal }, "wx-re")],
  ["GQSP solve", MAX_DEGREE, () => solve({ gqsp: pastOthers })],
  ["GQSP response", MAX_DEGREE, () => response({ phases: { psi: pastOthers, phi: pastOthers } })],
  ["phasesAt", MAX_DEGREE, () => phasesAt({ chebyshev: pastOthers }, [0])],
  ["nlft", MAX_DEGREE, () => nlft(pastOthers)],
  ["complete", MAX_DEGREE, () => complete(pastOthers)],
])("%s stops at %i", (_, limit, call) => expect(call()).rejects.toThrow(`limit is ${limit}.`));

test.each(Object.keys(REACH))("the reach of %s", (method) => {
  const check = (degree) => () => checkMethod(method, { kind: "qsp", degree }, "cpu");
  if (method === "auto" || method === "nlfft") expect(check(MAX_QSP_DEGREE)).not.toThrow();
  else expect(check(MAX_DEGREE + 1)).toThrow(/^(?!.*undefined).*its limit is \d+\./);
});
