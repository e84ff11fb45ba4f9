// The page: two views, of which the URL's fragment picks one.
import { startBenchmarkView } from "./benchmark-view.js";
import { byId } from "./dom.js";
import { SolverView } from "./solver-view.js";

function showView(): void {
  const current = location.hash === "#benchmark" ? "benchmark" : "solver";
  for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a")) {
    const view = link.hash.slice(1);
    link.ariaCurrent = view === current ? "page" : null;
    byId(`${view}-view`).hidden = view !== current;
  }
}

addEventListener("hashchange", showView);
showView();
new SolverView();
startBenchmarkView();
