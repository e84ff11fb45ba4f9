// `phasewright devices`: what there is to run on.
import { type Command, Option } from "commander";
import { platform } from "#platform";
import type { AdapterReport } from "../../engine/gpu/index.js";
import { BackendError } from "../../errors.js";
import { printReport } from "../output.js";
import { formatLines, type Line } from "../summary.js";

export function define(program: Command): void {
  program
    .command("devices")
    .summary("list the CPU and the WebGPU adapters")
    .description("Lists the CPU and every WebGPU adapter, each with the outcome of its precision self-test.")
    .option("--verbose", "let the drivers print their own warnings")
    .addOption(new Option("--for-parent").hideHelp())
    .action(async ({ verbose, forParent }: { verbose?: boolean; forParent?: boolean }) =>
      forParent && process.send ? (await import("../fresh-process.js")).answerParent(describeHere) : run(verbose),
    );
}

function adapterLines({ name, software, driver, selfTestError, fusedProducts, problem }: AdapterReport): Line[] {
  return [
    ["adapter", name],
    ["  kind", software ? "software: runs on the CPU, and --backend auto never picks it" : "hardware"],
    ["  driver", driver || undefined],
    ["  self-test", problem ? `unusable: ${problem}` : `passed, with error ${selfTestError?.toExponential(1)}`],
    ["  products", problem ? undefined : fusedProducts ? "fused" : "split, as fma is not fused here"],
  ];
}

const describeHere = async (): Promise<AdapterReport[]> =>
  (await import("../../engine/gpu/index.js")).describeAdapters();

/** Drivers write straight to the descriptor of stderr, so only another process can keep them quiet. */
const describeQuietly = async (): Promise<AdapterReport[]> =>
  (await import("../fresh-process.js")).askFreshProcess(["devices", "--for-parent"], {});

/** Having no GPU is an answer, not a failure. */
async function findAdapters(verbose?: boolean): Promise<{ adapters: AdapterReport[]; problem?: string }> {
  try {
    const adapters = await (verbose ? describeHere() : describeQuietly());
    return adapters.length > 0 ? { adapters } : { adapters, problem: "no WebGPU adapter was found" };
  } catch (error) {
    if (error instanceof BackendError) return { adapters: [], problem: error.message };
    throw error;
  }
}

async function run(verbose?: boolean): Promise<void> {
  const { cpus } = await import("node:os");
  const cpu = { name: cpus()[0]?.model.trim() ?? process.arch, threads: platform.cores() };
  const { adapters, problem } = await findAdapters(verbose);
  await printReport({ cpu, adapters, problem }, () =>
    formatLines([
      ["cpu", `${cpu.name}, ${cpu.threads} threads`],
      ...adapters.flatMap(adapterLines),
      ["no GPU", problem],
    ]),
  );
}
