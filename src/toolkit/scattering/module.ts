// The module's tools, in the order of the help and the page.
import { anyTool, type Module } from "../tool.js";
import { impedanceProfileTool } from "./impedance-profile/tool.js";
import { inverseNftTool } from "./inverse-nft/tool.js";
import { kdvSolitonsTool } from "./kdv-solitons/tool.js";
import { mediumImageTool } from "./medium-image/tool.js";
import { mediumScatteringTool } from "./medium-scattering/tool.js";
import { nftTool } from "./nft/tool.js";
import { reflectometryTool } from "./reflectometry/tool.js";

export const scattering: Module = {
  name: "scattering",
  tools: [
    anyTool(nftTool),
    anyTool(inverseNftTool),
    anyTool(kdvSolitonsTool),
    anyTool(reflectometryTool),
    anyTool(impedanceProfileTool),
    anyTool(mediumScatteringTool),
    anyTool(mediumImageTool),
  ],
};
