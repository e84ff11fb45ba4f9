// Streams a workbook's XML part through handlers. No entity is declared or fetched.
import { Parser } from "saxen";
import { quote } from "../text/scanner.js";
import { damaged } from "./entry.js";
import type { Member } from "./zip.js";

export const WORKBOOK = "The workbook";
/** Far above Excel's longest cell. The parser would hold and rescan a longer stretch without tags. */
const LONGEST_TEXT = 1 << 20;

/** Names come without their namespace's prefix. */
export interface Handlers {
  open(name: string, attribute: (name: string) => string | undefined): void;
  close?(name: string): void;
  text?(text: string): void;
}

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Pauses after each chunk. */
export function* parseXml(member: Member, handlers: Handlers): Generator<void> {
  const fault = (): Error => damaged(WORKBOOK, `${quote(member.name)} is not well-formed XML`);
  let sinceTag = 0;
  const parser = new Parser()
    .on("openTag", (name, attributes, decode) => {
      sinceTag = 0;
      handlers.open(local(name), (wanted) => {
        const all = attributes() || {};
        const value = all[wanted] ?? Object.entries(all).find(([key]) => local(key) === wanted)?.[1];
        return value && decode(value);
      });
    })
    .on("closeTag", (name) => handlers.close?.(local(name)))
    .on("text", (text, decode) => handlers.text?.(decode(text)))
    .on("cdata", (text) => handlers.text?.(text))
    .on("error", () => {
      throw fault();
    });
  const decoder = new TextDecoder();
  for (const chunk of member.chunks()) {
    sinceTag += chunk.length;
    if (sinceTag > LONGEST_TEXT) throw fault();
    parser.write(decoder.decode(chunk, { stream: true }));
    yield;
  }
  parser.end();
}
