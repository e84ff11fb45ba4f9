// The second copy of fft.js that timing.ts imports.
declare module "fft.js/lib/fft.js?unit" {
  export { default } from "fft.js";
}
