// Zooming and panning a plot, by button, key, pinch and double click.
import { element } from "./dom.js";
import type { Panel, Range } from "./worker/plots.js";

/** Multiplies the width of the range by `factor`, and moves its centre by `shift` times the old width. */
type Move = (factor: number, shift: number) => void;

const STEPS = [
  { sign: "+", name: "Zoom in", keys: ["+", "="], factor: 1 / 3, shift: 0 },
  { sign: "−", name: "Zoom out", keys: ["-"], factor: 3, shift: 0 },
  { sign: "←", name: "Pan left", keys: ["ArrowLeft"], factor: 1, shift: -0.25 },
  { sign: "→", name: "Pan right", keys: ["ArrowRight"], factor: 1, shift: 0.25 },
  { sign: "Reset", name: "Reset zoom", keys: ["0", "Escape"], factor: Infinity, shift: 0 },
];

const NARROWEST = { x: 1e-10, t: 1e-10, index: 4 };

/** The range after a move, kept inside the domain. */
export function zoomed({ axis, domain }: Panel, [from, to]: Range, factor: number, shift: number): Range {
  const width = Math.max(NARROWEST[axis], factor * (to - from));
  if (width >= domain[1] - domain[0]) return domain;
  const start = (from + to - width) / 2 + shift * (to - from);
  const inside = Math.max(domain[0], Math.min(domain[1] - width, start));
  return [inside, inside + width];
}

/** The plot itself takes the same steps by key, so these stay out of the tab order. */
export function zoomButtons(title: string, move: Move): HTMLElement {
  const buttons = STEPS.map(({ sign, name, factor, shift }) => {
    const button = element(
      "button",
      { type: "button", tabindex: "-1", title: name, "aria-label": `${name}: ${title}` },
      sign,
    );
    button.addEventListener("click", () => move(factor, shift));
    return button;
  });
  return element("span", { class: "zoom" }, ...buttons);
}

/** `box` takes the focus, and `area` spans the range. */
export function listenForZoom(box: HTMLElement, area: HTMLElement, move: Move): void {
  box.addEventListener("keydown", (event) => {
    const step = STEPS.find(({ keys }) => keys.includes(event.key));
    if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    move(step.factor, step.shift);
  });
  area.addEventListener("dblclick", () => move(Infinity, 0));
  // A pinch on a trackpad arrives as the wheel with Ctrl held. The wheel alone scrolls the page.
  area.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    const factor = Math.exp(Math.max(-0.5, Math.min(0.5, event.deltaY / 100)));
    move(factor, (1 - factor) * (event.offsetX / area.clientWidth - 0.5));
  });
}
