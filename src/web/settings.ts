// What the visitor has asked for, and its form in a URL.
import { camelCase, kebabCase } from "../parameters/names.js";

/** Text as it was typed, by library name. What is left empty is absent. With no `target`, coefficients are given. */
export type Settings = Record<string, string>;

export interface Job {
  settings: Settings;
  /** Stands in for the `coefficients` setting. */
  file?: File;
}

/** The page opens on this. */
const EXAMPLE: Settings = { target: "cos", tau: "30" };

/** Servers refuse much longer URLs. */
const LONGEST_LINKED_LIST = 4000;

/**
 * In a link typed by hand a plus is a sign, as in 1e+6 or 0.1+0.2j. It is a space only where a program wrote the link,
 * which shows in other escapes than that of a space, or in a plus beside a star.
 */
const FORM_ENCODED = /%(?!20)|\+\*|\*\+/;

/** `hostBelow` is `host-below`, as on the command line. */
export const flagName = kebabCase;

/** One of the `switches` is on if it is merely named. */
export function readQuery(query: string, switches: ReadonlySet<string>): Settings {
  const signed = query.replace(/[^&]+/g, (pair) => (FORM_ENCODED.test(pair) ? pair : pair.replaceAll("+", "%2B")));
  const given = Object.fromEntries([...new URLSearchParams(signed)].map(([flag, text]) => [camelCase(flag), text]));
  for (const name of switches) {
    if (given[name] === "" || given[name] === "1") given[name] = "true";
    if (given[name] === "0") given[name] = "false";
  }
  return given;
}

export function writeQuery(settings: Settings): string {
  const pairs = Object.entries(settings).map(([name, text]) => `${flagName(name)}=${encodeURIComponent(text)}`);
  return `?${pairs.join("&")}`;
}

export const ignoredWarning = (names: string[]): string =>
  `These settings in the link do not apply, and were ignored: ${names.map(flagName).join(", ")}.`;

export function fromQuery(query: string, switches: ReadonlySet<string>): Settings {
  const given = readQuery(query, switches);
  for (const name of switches) if (given[name] === "false") delete given[name];
  if (given.target || "coefficients" in given) return given;
  return { ...("expr" in given ? {} : EXAMPLE), ...given, target: "expr" in given ? "function" : EXAMPLE.target };
}

/** A file or a long list is left out, and an empty `coefficients` marks its place. */
export function toQuery({ settings }: Job): string {
  const { target, coefficients = "" } = settings;
  const linked = target
    ? settings
    : { ...settings, coefficients: coefficients.length > LONGEST_LINKED_LIST ? "" : coefficients };
  return writeQuery(linked);
}

export function isSameJob(first: Job, second: Job): boolean {
  return first.file === second.file && JSON.stringify(first.settings) === JSON.stringify(second.settings);
}
