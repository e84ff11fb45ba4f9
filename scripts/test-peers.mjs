// `npm run test:peers [-- PEER...]`: runs our angles in the circuits of packages that are too heavy for CI.
// Their pins conflict, so each gets an environment of its own under build/peers.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";

const PEERS = ["qrisp", "pyliqtr", "cudaq"];
const windows = process.platform === "win32";
const environmentOf = (name) => resolve("build/peers", name);
const programOf = (name, program) =>
  windows ? join(environmentOf(name), "Scripts", `${program}.exe`) : join(environmentOf(name), "bin", program);

function succeeds(command, parameters, cwd = ".") {
  const { status, error } = spawnSync(command, parameters, { cwd, stdio: "inherit" });
  if (error) console.error(`cannot run ${command}: ${error.message}`);
  return status === 0;
}

function run(command, parameters) {
  if (!succeeds(command, parameters)) process.exit(1);
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : PEERS;
const unknown = chosen.find((name) => !PEERS.includes(name));
if (unknown !== undefined) {
  console.error(`Unknown peer "${unknown}". Choose from: ${PEERS.join(", ")}.`);
  process.exit(2);
}

run(process.execPath, ["scripts/setup.mjs"]);

const [uv, base] = [programOf("uv", "uv"), programOf("uv", "python")];
if (!existsSync(uv)) {
  run(process.env.PYTHON ?? (windows ? "python" : "python3"), ["-m", "venv", "--clear", environmentOf("uv")]);
  run(base, ["-m", "pip", "install", "--quiet", "uv>=0.8"]);
}

function passes(name) {
  console.log(`\n${name}`);
  const python = programOf(name, "python");
  return (
    (existsSync(python) || succeeds(uv, ["venv", "--quiet", "--clear", "--python", base, environmentOf(name)])) &&
    succeeds(uv, ["pip", "install", "--quiet", "--python", python, "--requirements", `python/peers/${name}.txt`]) &&
    succeeds(python, ["-m", "pytest", "--quiet", `test_${name}.py`], "python/peers")
  );
}

const failed = chosen.filter((name) => !passes(name));
console.log(failed.length > 0 ? `\nFailed: ${failed.join(", ")}.` : `\nPassed: ${chosen.join(", ")}.`);
process.exitCode = failed.length > 0 ? 1 : 0;
