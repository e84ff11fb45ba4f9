/** The highest degree of a GQSP sequence. WebAssembly's 4 GiB of memory sets it. */
export const MAX_DEGREE = 2 ** 24;

/** The highest degree of a real target, whose symmetry makes it need fewer bytes a degree. */
export const MAX_QSP_DEGREE = 2 ** 26;
