// Builds an earlier commit of the project under build/, with the packages of the working tree.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { note } from "./findings.js";

/** The folder that holds the commit's `dist/`. A finished build is used again. */
export function buildCommit(name: string): string {
  const hash = execFileSync("git", ["rev-parse", "--verify", "--end-of-options", `${name}^{commit}`], {
    encoding: "utf8",
  }).trim();
  const root = resolve("build/commits", hash);
  const finished = join(root, "finished");
  if (existsSync(finished)) return root;

  note(`building ${name} in ${root}`);
  rmSync(root, { recursive: true, force: true });
  mkdirSync(root, { recursive: true });
  const archive = execFileSync("git", ["archive", hash], { maxBuffer: 2 ** 30 });
  execFileSync("tar", ["-x", "-C", root], { input: archive });
  symlinkSync(resolve("node_modules"), join(root, "node_modules"), "junction");
  execFileSync(process.execPath, ["esbuild.config.mjs"], { cwd: root, stdio: ["ignore", "ignore", "inherit"] });
  writeFileSync(finished, "");
  return root;
}
