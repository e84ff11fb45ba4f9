// Software WebGPU adapters, for machines with no GPU. `node scripts/software-gpu.mjs COMMAND...` runs a command
// with them; vitest.config.mjs gives the tests the same environment.
//
// SwiftShader (Vulkan) is unpacked from the @sparticuz/chromium package, which needs no root. llvmpipe (OpenGL ES)
// is there when Mesa is installed. A real GPU stays visible.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync } from "node:zlib";

const root = fileURLToPath(new URL("..", import.meta.url));
const MANIFEST = "vk_swiftshader_icd.json";

/** Returns the folder that holds SwiftShader and a Vulkan loader. */
function unpackSwiftShader() {
  const folder = join(root, "build", "swiftshader");
  if (existsSync(folder)) return folder;
  mkdirSync(join(root, "build"), { recursive: true });
  const partial = mkdtempSync(`${folder}-`);
  const archive = readFileSync(join(root, "node_modules/@sparticuz/chromium/bin/swiftshader.tar.br"));
  // The archive's libEGL would hide Mesa's, so it stays packed.
  execFileSync("tar", ["-xf", "-", "-C", partial, MANIFEST, "libvk_swiftshader.so", "libvulkan.so.1"], {
    input: brotliDecompressSync(archive),
  });
  try {
    renameSync(partial, folder);
  } catch (error) {
    rmSync(partial, { recursive: true });
    // Another process may have unpacked it first.
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

/** The variables that make the software adapters visible to a process started with them. */
export function softwareGpuEnvironment() {
  if (process.platform !== "linux") return {};
  const { env } = process;
  const mesa = { EGL_PLATFORM: env.EGL_PLATFORM ?? "surfaceless", XDG_RUNTIME_DIR: env.XDG_RUNTIME_DIR ?? tmpdir() };
  // The package holds x86-64 binaries only.
  if (process.arch !== "x64") return mesa;
  const folder = unpackSwiftShader();
  const prepend = (first, list = "") => [...new Set([first, ...list.split(delimiter)])].filter(Boolean).join(delimiter);
  return {
    ...mesa,
    LD_LIBRARY_PATH: prepend(folder, env.LD_LIBRARY_PATH),
    VK_ADD_DRIVER_FILES: prepend(join(folder, MANIFEST), env.VK_ADD_DRIVER_FILES),
  };
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const [command, ...parameters] = process.argv.slice(2);
  if (!command) {
    console.error("usage: node scripts/software-gpu.mjs COMMAND [ARGUMENT...]");
    process.exit(2);
  }
  const env = { ...process.env, ...softwareGpuEnvironment() };
  const { status, error } = spawnSync(command, parameters, { stdio: "inherit", env });
  if (error) console.error(`cannot run ${command}: ${error.message}`);
  process.exit(status ?? 1);
}
