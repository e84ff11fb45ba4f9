// Stands for the `webgpu` package in the wheel, and loads the copy that `python -m phasewright install-gpu` fetched.
import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";

const entry = `${process.env.PHASEWRIGHT_WEBGPU}/node_modules/webgpu/index.js`;
if (!existsSync(entry)) throw new Error("it is not installed; run `python -m phasewright install-gpu`");

export const { create } = await import(pathToFileURL(entry).href);
