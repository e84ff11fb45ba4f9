// The table and the picture of a result.
import type { Figure } from "../../../plot/figure.js";
import type { ResultTable } from "../../tool.js";
import type { InverseNftSettings } from "./inverse-nft.js";
import type { InverseNftResult } from "./types.js";

export function tablesOf({ q }: InverseNftResult, { t }: InverseNftSettings): ResultTable[] {
  const columns = [
    { name: "t", values: { re: t } },
    { name: "q", values: q },
  ];
  return [{ name: "signal", columns }];
}

/** Fewer times than this are drawn as points, since a line between them would mislead. */
const FEWEST_FOR_A_LINE = 16;

export function figureOf({ q }: InverseNftResult, { t, equation }: InverseNftSettings): Figure {
  const order = Uint32Array.from(t.keys()).sort((j, k) => t[j] - t[k]);
  const inOrder = (valueAt: (k: number) => number): Float64Array => Float64Array.from(order, valueAt);
  const x = inOrder((k) => t[k]);
  const style = t.length < FEWEST_FOR_A_LINE ? ({ style: "markers" } as const) : {};
  const lines = [
    { label: "Re q", x, y: inOrder((k) => q.re[k]), ...style },
    { label: "Im q", x, y: inOrder((k) => q.im[k]), ...style },
    { label: "|q|", x, y: inOrder((k) => Math.hypot(q.re[k], q.im[k])), colour: 6, ...style },
  ];
  return {
    title: `Inverse nonlinear Fourier transform, ${equation} NLS`,
    panels: [{ kind: "curves", xLabel: "t", yLabel: "q", lines }],
  };
}
