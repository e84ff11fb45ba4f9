// The HDF5 library in WebAssembly: 4 MB, which the build keeps in one file for all entry points.
// This is h5wasm's build for browsers, also in Node: it sees only files in its own memory, so that no link in a file
// can reach the disk. Its package exports one shared instance. The factory gives each file a fresh one, whose memory
// is returned afterwards and whose failure harms no later reading.
import type { Module } from "h5wasm";
// @ts-expect-error The factory's types are not beside it.
import factory from "../../../node_modules/h5wasm/dist/esm/hdf5_util.js";

export type Library = typeof Module;

export const startLibrary = (): Promise<Library> => factory({ noInitialRun: true, print() {}, printErr() {} });
