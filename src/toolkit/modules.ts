// The list of modules. Naming one costs nothing: its code loads when `load` is called.
import type { Module } from "./tool.js";

export const MODULES: readonly { name: string; summary: string; load(): Promise<Module> }[] = [
  {
    name: "scattering",
    summary: "nonlinear Fourier transforms, reflectometry and imaging",
    load: async () => (await import("./scattering/module.js")).scattering,
  },
  {
    name: "waves",
    summary: "time stepping of nonlinear waves, to a tolerance",
    load: async () => (await import("./waves/module.js")).waves,
  },
];
