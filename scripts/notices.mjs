// The licences of the packages that are bundled into dist/, which have to travel with them.
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const BUNDLED = ["commander", "fft.js", "h5wasm", "jsep", "pako", "saxen", "uplot"];

function licenceOf(name) {
  const file = ["LICENSE", "LICENSE.txt"].map((each) => `node_modules/${name}/${each}`).find(existsSync);
  if (file) return readFileSync(file, "utf8");
  // fft.js has its licence at the end of its README.
  const readme = readFileSync(`node_modules/${name}/README.md`, "utf8");
  return readme.slice(
    readme.indexOf("This software is licensed"),
    readme.lastIndexOf("SOFTWARE.") + "SOFTWARE.".length,
  );
}

export function writeNotices(folders) {
  const text = BUNDLED.map((name) => `==== ${name}\n\n${licenceOf(name).trim()}\n`).join("\n");
  for (const folder of folders) writeFileSync(`${folder}/THIRD-PARTY-NOTICES.txt`, text);
}
