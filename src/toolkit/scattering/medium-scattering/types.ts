import type { ComplexArray } from "../../../types.js";
import type { FunctionInput, PointsInput, ToolResult } from "../../types.js";

export interface MediumScatteringParameters {
  /** The wavenumber outside the medium. */
  k: number;
  /** The side of the centred square or cube, outside which the contrast is zero. */
  size: number;
  /** q = n² - 1, with Im q >= 0: a function of x, y (and z), or samples at the cell centres, x fastest. */
  contrast: FunctionInput | number | { re: ArrayLike<number>; im?: ArrayLike<number>; shape?: readonly number[] };
  /** Points outside the square or cube, or unit directions. Their 2 or 3 coordinates set the dimension. */
  sources: PointsInput;
  receivers: PointsInput;
  /** With "plane", a source is the direction of a plane wave. Default "point". */
  incidence?: "point" | "plane";
  /** With "far", a receiver is the direction of a far field. Default "near". */
  measure?: "near" | "far";
  /** Cells along a side. Default: those of the samples, or else doubled until the tolerance is met. */
  grid?: number;
  /** Also give the total fields. */
  fields?: boolean;
}

export interface MediumScatteringResult extends ToolResult {
  /** The scattered field or its far field, with the receiver as the faster index. */
  scattered: ComplexArray;
  shape: [sources: number, receivers: number];
  /** The cells along a side that were used. */
  grid: number;
  /** Each source's total field at the cell centres, x fastest, if asked for. */
  fields?: ComplexArray;
}
