// A convention that a file names beside its angles: in an entry, an attribute or a column.
import { InputError } from "../../errors.js";
import { findConvention } from "../../qsp/conventions/index.js";
import type { Convention } from "../../types.js";
import type { Request } from "../document.js";
import { quote } from "../text/scanner.js";

/** Whether `text` is a convention whose angles can have these names. */
function suits(text: string, names: string[]): text is Convention {
  try {
    const { name, kind } = findConvention(text);
    if (names.includes("qrisp_phi")) return name === "qrisp";
    if (!names.includes("phi")) return true;
    if (names.includes("psi")) return name === "gqsp";
    return !names.includes("theta") || (kind === "gqsp" && name !== "gqsp");
  } catch {
    return false;
  }
}

/**
 * The convention that all `texts` name, where "" stands for one that cannot be read. If they name none for angles with
 * these `names`, the caller has to.
 */
export function statedConvention(
  texts: string[],
  names: string[],
  { convention, onWarning }: Pick<Request, "convention" | "onWarning">,
): Convention | undefined {
  const distinct = [...new Set(texts.map((text) => text.trim().toLowerCase()))];
  if (distinct.length === 0) return undefined;
  const [first] = distinct;
  if (distinct.length === 1 && suits(first, names)) return first;
  const stated = distinct.includes("")
    ? "a convention that is not plain text"
    : `the convention ${distinct.slice(0, 4).map(quote).join(" and ")}`;
  const fault = `The file states ${stated}, which does not settle how to read these angles.`;
  if (!convention) throw new InputError(`${fault} Name their convention yourself.`, "convention");
  onWarning?.(`${fault} They were read as ${convention}.`);
  return undefined;
}
