// The form's fields: what each one is, and the control that shows it.
import { CONVENTIONS } from "../qsp/conventions/table.js";
import { FAMILIES, type Parameter } from "../targets/index.js";
import { BACKENDS, METHODS } from "../types.js";
import { byId, element } from "./dom.js";
import { compact } from "./format.js";
import { flagName, type Settings } from "./settings.js";

type Choice = [value: string, label: string];

export interface Field {
  readonly name: string;
  readonly hint?: string;
  readonly placeholder?: string;
  /** The value that a first visit finds. */
  readonly initial?: string;
  readonly choices?: readonly Choice[];
  /** Most jobs leave it alone, so it may be folded away. */
  readonly rare?: boolean;
  readonly size?: "wide" | "tall";
}

export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** The empty choice leaves the setting out. */
function optional(unset: string, values: readonly string[]): Choice[] {
  return [["", unset], ...values.filter((value) => value !== unset).map((value): Choice => [value, value])];
}

const NO_OR_YES: readonly Choice[] = [
  ["", "no"],
  ["true", "yes"],
];

export const FAMILY_FIELD: Field = {
  name: "target",
  choices: FAMILIES.filter(({ name }) => name !== "function").map(({ name, summary }) => [name, `${name}: ${summary}`]),
};

export const COEFFICIENT_FIELDS: readonly Field[] = [
  {
    name: "coefficients",
    size: "tall",
    placeholder: "0, 0.5, 0, 0.3",
    hint: "in ascending order: JSON, CSV, or a list from Python, MATLAB, Julia or Mathematica; a file may also be .npy, .npz, .mat, .h5, .xlsx or .gz",
  },
  { name: "key", hint: "which of the lists in the file to read" },
  { name: "basis", choices: optional("default", ["chebyshev", "monomial"]), hint: "the file's own, or else Chebyshev" },
  { name: "parity", choices: optional("all terms", ["even", "odd"]), hint: "if the list has only these terms" },
  { name: "gqsp", choices: NO_OR_YES, hint: "complex coefficients of powers of z" },
  { name: "lowestPower", rare: true, placeholder: "0", hint: "for GQSP, the power of the first coefficient" },
  { name: "scale", rare: true, placeholder: "1", hint: "solve for this multiple of the polynomial" },
];

export const BACKEND_FIELD: Field = { name: "backend", choices: optional("auto", BACKENDS) };

export const SOLVER_FIELDS: readonly Field[] = [
  {
    name: "convention",
    choices: optional(
      "default",
      CONVENTIONS.flatMap(({ name, aliases }) => [name, ...aliases]),
    ),
  },
  { name: "tolerance", placeholder: "1e-12" },
  BACKEND_FIELD,
  { name: "method", choices: optional("auto", METHODS) },
];

export const MORE_FIELDS: readonly Field[] = [
  {
    name: "bits",
    placeholder: "not rounded",
    hint: "round each angle to a multiple of 2π / 2^bits; auto finds the fewest bits that meet the tolerance",
  },
  { name: "threads", placeholder: "all cores", hint: "on a cross-origin isolated page" },
  { name: "maxIterations", hint: "cap on an iterative method" },
  { name: "adapter", hint: "part of a GPU's name" },
  { name: "hostBelow", placeholder: "16384", hint: "on hybrid, shorter subtrees run on the CPU" },
];

const RARE_PARAMETERS = ["degree", "scale", "peak", "weight", "parity", "part"];

export function parameterField(parameter: Parameter): Field {
  const { name, kind, description, required, example, choices, default: unset } = parameter;
  const rare = !required && RARE_PARAMETERS.includes(name);
  if (kind === "boolean") return { name, hint: description, choices: NO_OR_YES, rare };
  const text = (value: number | string): string => (typeof value === "number" ? compact(value, 15) : value);
  const spare = parameter.unless ? `; or leave it out, and give ${parameter.unless.join(" and ")}` : "";
  return {
    name,
    hint: description + spare,
    placeholder: unset === undefined ? undefined : text(unset),
    initial: required ? text(example) : undefined,
    choices: choices && optional(unset === undefined ? "default" : text(unset), choices),
    rare,
    size: kind === "text" && required ? "wide" : undefined,
  };
}

/** The settings that are either on or off. */
export const SWITCHES: ReadonlySet<string> = new Set([
  "gqsp",
  ...FAMILIES.flatMap(({ parameters }) => parameters.filter(({ kind }) => kind === "boolean").map(({ name }) => name)),
]);

function createControl({ choices, size, placeholder = "" }: Field, value: string): Control {
  if (!choices) {
    const attributes = { placeholder, spellcheck: "false", autocapitalize: "off" };
    return size === "tall" ? element("textarea", { ...attributes, rows: "5" }) : element("input", attributes);
  }
  // A link may name any value. An unknown one is offered as it is, so that it is refused and never replaced.
  const all: readonly Choice[] = choices.some(([each]) => each === value) ? choices : [...choices, [value, value]];
  return element("select", {}, ...all.map(([each, label]) => element("option", { value: each }, label)));
}

/** The label, the control, its hint, and a place for a message. The control's name is the command's flag. */
export function renderField(field: Field, given: string | undefined, prefix = "field"): HTMLElement {
  const flag = flagName(field.name);
  const id = `${prefix}-${flag}`;
  // Naming the default, as in `backend=auto`, is choosing the empty value.
  const value = field.choices?.[0][0] === "" && field.choices[0][1] === given ? "" : (given ?? "");
  const control = Object.assign(createControl(field, value), { id, name: flag, value });
  control.dataset.setting = field.name;
  control.setAttribute("aria-describedby", `${id}-message ${id}-hint`);
  return element(
    "div",
    { class: `field ${field.size ?? ""}` },
    element("label", { for: id }, flag),
    control,
    element("p", { id: `${id}-message`, class: "message", role: "alert" }),
    element("p", { id: `${id}-hint`, class: "hint" }, field.hint ?? ""),
  );
}

/** A text box slows the whole page with more characters than this, so a longer paste is kept as a file. */
export const LONGEST_PASTE = 100_000;

export function settingsIn(container: HTMLElement): Settings {
  const controls = [...container.querySelectorAll<Control>("[data-setting]:enabled")];
  const given = controls.filter(({ value }) => value.trim() !== "");
  return Object.fromEntries(given.map(({ dataset, value }) => [dataset.setting, value]));
}

/** Shows a message beside a control, and moves there. */
export function showMessageAt(control: HTMLElement, message: string): void {
  control.setAttribute("aria-invalid", "true");
  control.parentElement?.removeAttribute("hidden");
  control.closest("details")?.setAttribute("open", "");
  byId(`${control.id}-message`).textContent = message;
  control.focus();
  control.parentElement?.scrollIntoView({ block: "nearest" });
}

export function clearMessagesIn(form: HTMLElement): void {
  for (const control of form.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    byId(`${control.id}-message`).textContent = "";
  }
}
