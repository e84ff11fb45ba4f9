// Constants of sampled trigonometric sums that the kernels and the host share. Both compilers read this file.

/** The stencil that gives a value between samples reaches this many samples to each side. */
export const REACH = 18;

/** Taylor terms kept. Bernstein's inequality bounds the first one dropped by (pi / 8)^14 / 14! < 3e-17. */
export const TAYLOR_TERMS = 14;

/** The search for a peak takes this many cells as one unit of work. A cell is the half step to each side of a sample. */
export const UNIT_CELLS = 4096;

/** The longest table of consecutive roots of unity. Longer runs turn it by one root for each repeat. */
export const ROOT_RUN = 256;
