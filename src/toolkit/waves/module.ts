// The module's tools, in the order of the help and the page.
import { anyTool, type Module } from "../tool.js";
import { evolveTool } from "./evolve/tool.js";
import { painleveWaveTool } from "./painleve-wave/tool.js";
import { sineGordonTool } from "./sine-gordon/tool.js";

export const waves: Module = {
  name: "waves",
  tools: [anyTool(evolveTool), anyTool(painleveWaveTool), anyTool(sineGordonTool)],
};
