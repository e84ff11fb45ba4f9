// Brings a fresh clone to a built state, so that `npm start` and `npm test` need no step before them.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// `npm ci` builds too, through the `prepare` script.
execSync(existsSync("node_modules/esbuild") ? "npm run --silent build" : "npm ci --include=dev", {
  stdio: ["ignore", process.stderr, "inherit"],
});
