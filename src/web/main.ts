// The page: three views, of which the URL's fragment picks one.
import { startBenchmarkView } from "./benchmark-view.js";
import { byId, element } from "./dom.js";
import { SolverView } from "./solver-view.js";

let toolkit: Promise<{ followLink(): void }> | undefined;

async function showToolkit(): Promise<void> {
  try {
    toolkit ??= import("./toolkit/view.js").then(({ ToolkitView }) => new ToolkitView(byId("toolkit-view")));
    (await toolkit).followLink();
  } catch {
    const message = "The toolkit could not be loaded. Reload the page to try again.";
    byId("toolkit-view").replaceChildren(element("p", { class: "notice", role: "alert" }, message));
  }
}

function showView(): void {
  const current = /^#(benchmark$|toolkit\b)/.exec(location.hash)?.[1] ?? "solver";
  for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a")) {
    const view = link.hash.slice(1);
    link.ariaCurrent = view === current ? "page" : null;
    byId(`${view}-view`).hidden = view !== current;
  }
  if (current === "toolkit") void showToolkit();
}

addEventListener("hashchange", showView);
showView();
new SolverView();
startBenchmarkView();
