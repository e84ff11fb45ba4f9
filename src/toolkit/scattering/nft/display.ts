// The tables and the figure of a nonlinear Fourier transform.
import type { Figure, Panel } from "../../../plot/figure.js";
import type { ComplexArray } from "../../../types.js";
import type { ResultTable } from "../../tool.js";
import type { NftResult } from "./types.js";

export function spectrumTables(result: NftResult, xi: Float64Array | undefined): ResultTable[] {
  const { a, b, reflection, boundStates, normingConstants, residues } = result;
  const table = (name: string, columns: Record<string, ResultTable["columns"][0]["values"]>): ResultTable => ({
    name,
    columns: Object.entries(columns).map(([heading, values]) => ({ name: heading, values })),
  });
  const tables =
    xi || !boundStates
      ? [table("continuous-spectrum", { xi: { re: xi ?? new Float64Array() }, a, b, reflection })]
      : [];
  if (boundStates && normingConstants && residues) {
    tables.push(table("bound-states", { boundStates, normingConstants, residues }));
  }
  return tables;
}

/** |a| and |b| are bounded by 1 only when focusing. For the other equations it is |reflection| that is. */
export function spectrumFigure(result: NftResult, equation: string, xi: Float64Array | undefined): Figure {
  const { a, b, reflection, boundStates } = result;
  const panels: Panel[] = [];
  if (xi) {
    const order = Uint32Array.from(xi.keys()).sort((j, k) => xi[j] - xi[k]);
    const x = Float64Array.from(order, (k) => xi[k]);
    const line = (label: string, { re, im }: ComplexArray) => ({
      label,
      x,
      y: Float64Array.from(order, (k) => Math.hypot(re[k], im[k])),
      ...(xi.length < 16 && { style: "markers" as const }),
    });
    const lines = equation === "focusing" ? [line("|a|", a), line("|b|", b)] : [line("|reflection|", reflection)];
    panels.push({ kind: "curves", xLabel: "ξ", yLabel: "modulus", lines });
  }
  const count = boundStates?.re.length;
  if (count || !xi) {
    panels.push({
      kind: "plane",
      xLabel: "Re ζ",
      yLabel: "Im ζ",
      sets: boundStates ? [{ label: "bound states", points: boundStates }] : [],
    });
  }
  const notes =
    count === undefined
      ? xi
        ? []
        : ["the bound states were not found"]
      : [`${count || "no"} bound state${count === 1 ? "" : "s"}`];
  return { title: `Nonlinear Fourier transform (${equation})`, notes, panels };
}
