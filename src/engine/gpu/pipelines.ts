// Compiles each variant of a kernel once.
import { assemble, FIRST_SLOT_BINDING, type Variant } from "./kernels.js";

export interface Pipeline {
  readonly pipeline: GPUComputePipeline;
  readonly layout: GPUBindGroupLayout;
}

const COMPUTE_STAGE = 4;

export class Pipelines {
  /** Rounding errors of products come from `fma`. */
  fused = false;
  private readonly compiled = new Map<string, Pipeline>();

  constructor(private readonly device: GPUDevice) {}

  get(variant: Variant): Pipeline {
    const { kernel, rough, widths } = variant;
    const label = `${kernel.name} ${rough ? "rough" : this.fused ? "fused" : "split"} ${widths.join()}`;
    const known = this.compiled.get(label);
    if (known) return known;
    const { device } = this;
    const entries = Array.from({ length: FIRST_SLOT_BINDING + widths.length }, (_, binding) => {
      const type = (["uniform", "read-only-storage"] as const)[binding] ?? "storage";
      return { binding, visibility: COMPUTE_STAGE, buffer: { type } };
    });
    const layout = device.createBindGroupLayout({ entries });
    const module = device.createShaderModule({ label, code: assemble(variant, this.fused) });
    const pipeline = device.createComputePipeline({
      label,
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      compute: { module, entryPoint: "main" },
    });
    this.compiled.set(label, { pipeline, layout });
    return { pipeline, layout };
  }
}
