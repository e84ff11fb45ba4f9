// Files that the build inlines as strings: shaders and the worker script as text, WebAssembly as base64.
declare module "*.wgsl" {
  const source: string;
  export default source;
}
declare module "*.txt" {
  const text: string;
  export default text;
}
declare module "*.wasm" {
  const base64: string;
  export default base64;
}
