// Reading and writing files, on bytes and strings alone, so that the command and the web page share it.
export type { Source } from "../bytes.js";
export { type AnglesOptions, readAngles } from "./read-angles.js";
export { type PolynomialOptions, readPolynomial } from "./read-polynomial.js";
export { type Chunk, FILE_FORMATS, type FileFormat, otherFields, writeDocument } from "./write.js";
