// The exported type of polynomials. Programs index its real lists, so those stay lists of numbers, though the calls also
// take them with imaginary noise.
import type { ComplexPolynomial, RealPolynomialOf } from "../types.js";

export type Polynomial = RealPolynomialOf<ArrayLike<number>> | ComplexPolynomial;
