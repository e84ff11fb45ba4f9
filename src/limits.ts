/** The highest degree of GQSP, and of all else that `MAX_QSP_DEGREE` does not cover. WebAssembly's 4 GiB of memory sets it. */
export const MAX_DEGREE = 2 ** 24;

/** The highest degree of real QSP polynomials and angles, whose symmetry makes it need fewer bytes a degree. */
export const MAX_QSP_DEGREE = 2 ** 26;
