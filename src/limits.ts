/** The highest degree accepted, for real and for GQSP targets. WebAssembly's 4 GiB of memory sets it. */
export const MAX_DEGREE = 2 ** 24;
