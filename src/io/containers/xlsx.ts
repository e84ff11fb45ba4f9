// An Excel workbook (ECMA-376): a zip archive with a list of sheets, a table of shared texts, and XML for each sheet.
import { InputError } from "../../errors.js";
import { quote } from "../text/scanner.js";
import { checkEntryCount, damaged, type Entry, OVER_BUDGET, type Unpacking } from "./entry.js";
import { hasNumbers, readSheet } from "./sheet.js";
import { type Handlers, parseXml, WORKBOOK } from "./xml.js";
import type { Member } from "./zip.js";

export async function listSheets(members: Member[], unpacking: Unpacking): Promise<Entry[]> {
  const part = (path: string): Member => {
    const member = members.find(({ name }) => name === (path.startsWith("/") ? path.slice(1) : `xl/${path}`));
    if (!member) throw damaged(WORKBOOK, `${quote(path)} is missing`);
    if (!unpacking.budget.take(member.size, member.packed)) throw new InputError(`${WORKBOOK} ${OVER_BUDGET}.`);
    return member;
  };
  const parse = async (path: string, handlers: Handlers): Promise<void> => {
    for (const _ of parseXml(part(path), handlers)) await unpacking.control.checkpoint();
  };

  const paths = new Map<string | undefined, string>();
  let stringsPath: string | undefined;
  await parse("_rels/workbook.xml.rels", {
    open(name, attribute) {
      if (name !== "Relationship") return;
      const type = attribute("Type") ?? "";
      if (type.endsWith("/worksheet")) paths.set(attribute("Id"), attribute("Target") ?? "");
      if (type.endsWith("/sharedStrings")) stringsPath = attribute("Target");
      checkEntryCount(paths.size);
    },
  });

  const sheets = new Map<string, string>();
  let isFromPython = false;
  await parse("workbook.xml", {
    open(name, attribute) {
      // Both of pandas' engines, openpyxl and XlsxWriter, leave this mark. Saving in a spreadsheet program removes it.
      if (name === "calcPr") isFromPython = attribute("calcId") === "124519" && attribute("fullCalcOnLoad") === "1";
      const path = name === "sheet" ? paths.get(attribute("id")) : undefined;
      if (path === undefined) return;
      sheets.set(attribute("name") ?? "", path);
      paths.delete(attribute("id"));
    },
  });
  if (new Set(sheets.values()).size < sheets.size) throw damaged(WORKBOOK, "two sheets share their cells");

  const strings: string[] = [];
  // `rPh` holds the pronunciation of a text.
  let [inText, inHint] = [false, false];
  if (stringsPath !== undefined) {
    await parse(stringsPath, {
      open(name) {
        if (name === "si") strings.push("");
        inHint ||= name === "rPh";
        inText = name === "t" && !inHint && strings.length > 0;
      },
      text(text) {
        if (inText) strings[strings.length - 1] += text;
      },
      close(name) {
        inHint &&= name !== "rPh";
        inText = false;
      },
    });
  }

  const entries: Entry[] = [];
  for (const [name, path] of sheets) {
    const sheet = part(path);
    // "Sheet" is the one that a new workbook of openpyxl has, and pandas removes.
    const about = { name, mayBePandas: isFromPython && name !== "Sheet" };
    if (!(await hasNumbers(sheet, strings, unpacking))) entries.push({ name, refusal: "is a sheet without numbers" });
    else entries.push({ name, read: (limit) => readSheet(about, sheet, strings, limit, unpacking) });
  }
  return entries;
}
