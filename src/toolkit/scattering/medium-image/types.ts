import type { ComplexArray, ComplexInput } from "../../../types.js";
import type { PointsInput, ToolResult } from "../../types.js";

/** Give `k`, `sources`, `receivers` and `data`; or `fresnel`. */
export interface MediumImageParameters {
  /** The wavenumber, or a rising list of them. */
  k?: number | ArrayLike<number>;
  /** As for `mediumScattering`. */
  sources?: PointsInput;
  receivers?: PointsInput;
  incidence?: "point" | "plane";
  measure?: "near" | "far";
  /** The scattered field, [k, sources, receivers], with NaN where it was not measured. Time goes as exp(-iωt). */
  data?: ComplexInput | { re: ArrayLike<number>; im?: ArrayLike<number>; shape?: readonly number[] };
  /** The text of a TM file of the Institut Fresnel's 2001 database. Lengths are then in metres. */
  fresnel?: string;
  /** Which of its frequencies to use, in Hz. Default: all. */
  frequencies?: number | ArrayLike<number>;
  /** The side of the centred square or cube that holds the scatterer. */
  size: number;
  /** Cells along a side. */
  grid: number;
  /** The relative error of the data, which scales both penalties. Below 0.01 it counts as 0.01. Default 0.05. */
  noise?: number;
  /** The weight of the mean of |Re q| + |Im q|. Default 0.3. */
  sparsity?: number;
  /** The weight of the total variation. Default 0.1. */
  variation?: number;
  /** The least and greatest Re q, then Im q. Default [-1, Infinity, 0, Infinity]. */
  bounds?: ArrayLike<number>;
}

export interface MediumImageResult extends ToolResult {
  /** q at the cell centres, x fastest. */
  contrast: ComplexArray;
  /** [grid, grid], or [grid, grid, grid]. */
  shape: number[];
}
