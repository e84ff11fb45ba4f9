// `npm run test:python [-- PYTEST_ARGUMENT...]`: installs python/ and its peers in build/venv, then lints and tests it.
import { execSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { softwareGpuEnvironment } from "./software-gpu.mjs";

const windows = process.platform === "win32";
const venv = resolve("build/venv");
const bin = join(venv, windows ? "Scripts" : "bin");
const python = join(bin, "python");

function run(command, parameters, env = {}) {
  const options = { cwd: "python", stdio: "inherit", env: { ...process.env, ...env } };
  const { status, error } = spawnSync(command, parameters, options);
  if (error) console.error(`cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

// The software adapter comes with the development packages.
if (!existsSync("node_modules/@sparticuz/chromium")) execSync("npm ci --include=dev", { stdio: "inherit" });

if (!existsSync(join(bin, windows ? "uv.exe" : "uv"))) {
  run(process.env.PYTHON ?? (windows ? "python" : "python3"), ["-m", "venv", venv]);
  run(python, ["-m", "pip", "install", "--quiet", "uv>=0.8"]);
}

// With nothing else on the path, the package has to build as it would on a machine without Node.
const install = ["pip", "install", "--quiet", "--python", venv, "--reinstall-package", "phasewright"];
run(join(bin, "uv"), [...install, "--requirements", "requirements-test.txt", "."], { PATH: bin });

run(python, ["-m", "ruff", "check"]);
run(python, ["-m", "ruff", "format", "--check"]);
run(python, ["-m", "mypy"]);
run(python, ["-m", "pytest", ...process.argv.slice(2)], softwareGpuEnvironment());
