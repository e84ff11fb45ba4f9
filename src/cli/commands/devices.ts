// `phasewright devices`: what there is to run on.
import type { Command } from "commander";
import type { AdapterReport } from "../../engine/gpu/index.js";
import { BackendError } from "../../errors.js";
import { printReport } from "../output.js";
import { formatLines, type Line } from "../summary.js";

export function define(program: Command): void {
  program
    .command("devices")
    .summary("list the CPU and the WebGPU adapters")
    .description("Lists the CPU and every WebGPU adapter, each with the outcome of its precision self-test.")
    .action(run);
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

/** Having no GPU is an answer, not a failure. */
async function findAdapters(): Promise<{ adapters: AdapterReport[]; problem?: string }> {
  const { describeAdapters } = await import("../../engine/gpu/index.js");
  try {
    const adapters = await describeAdapters();
    return adapters.length > 0 ? { adapters } : { adapters, problem: "no WebGPU adapter was found" };
  } catch (error) {
    if (error instanceof BackendError) return { adapters: [], problem: error.message };
    throw error;
  }
}

async function run(): Promise<void> {
  const { availableParallelism, cpus } = await import("node:os");
  const cpu = { name: cpus()[0]?.model.trim() ?? process.arch, threads: availableParallelism() };
  const { adapters, problem } = await findAdapters();
  await printReport({ cpu, adapters, problem }, () =>
    formatLines([
      ["cpu", `${cpu.name}, ${cpu.threads} threads`],
      ...adapters.flatMap(adapterLines),
      ["no GPU", problem],
    ]),
  );
}
