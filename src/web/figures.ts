// The figures of a result. `#error` holds only the number and `#backend` only the name, for scripts to read.
import { byId } from "./dom.js";
import { compact, duration, grouped } from "./format.js";
import type { Summary } from "./worker/solve.js";

function figuresOf({ result, processor, preparation, isUnbound }: Summary): Record<string, string> {
  const { approximationError, method, stats } = result;
  const how = stats.iterations > 0 ? `${method}, ${stats.iterations} iterations` : method;
  return {
    error: result.error.toExponential(2),
    "error-note": isUnbound ? "of the rounded angles" : `tolerance ${compact(result.tolerance, 3)}`,
    degree: grouped(result.degree),
    "degree-note": `${result.convention} angles${result.bits ? `, ${result.bits} bits` : ""}`,
    scale: compact(result.scale),
    "scale-note": "times the target",
    approximation: approximationError ? approximationError.toExponential(2) : "",
    "approximation-note": approximationError ? "from the function" : "",
    time: duration(preparation.seconds + stats.seconds),
    "time-note": `${how}; ${preparation.name} ${duration(preparation.seconds)}`,
    backend: result.backend,
    adapter: processor,
  };
}

export function showFigures(summary: Summary | undefined): void {
  const figures = summary && figuresOf(summary);
  for (const node of document.querySelectorAll("#result .figures dd")) node.textContent = figures?.[node.id] ?? "";
  byId("error-label").textContent = summary?.miss ? "Error, above tolerance" : "Verified error";
  byId("error").classList.toggle("unbound", summary?.isUnbound === true);
  byId("approximation").classList.toggle("doubtful", summary?.isFitDoubtful === true);
  byId("backend").title = summary?.result.reason ?? "";
  byId("listing").hidden = !summary;
  byId<HTMLTextAreaElement>("listing-text").value = summary?.listing ?? "";
}
