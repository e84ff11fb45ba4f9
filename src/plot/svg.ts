// A tool's figure as one SVG document. The core's pictures use chart.ts alone, and load none of this.
import { drawCurves } from "./curves.js";
import type { Figure, Panel } from "./figure.js";
import { type Drawn, documentOf } from "./frame.js";
import { drawHeatMap } from "./heat.js";
import { drawPlane } from "./plane.js";

function drawPanel(panel: Panel, top: number): Drawn {
  switch (panel.kind) {
    case "curves":
      return drawCurves(panel, top);
    case "plane":
      return drawPlane(panel, top);
    case "heat":
      return drawHeatMap(panel, top);
  }
}

export const figureSvg = ({ title, notes = [], panels }: Figure): string => documentOf(title, notes, panels, drawPanel);
