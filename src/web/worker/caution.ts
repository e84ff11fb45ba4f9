// Which jobs a link may start unasked.
import { listAdapters } from "../../engine/gpu/index.js";
import type { Method, SolveOptions } from "../../types.js";
import { grouped } from "../format.js";

/** Above this degree a solve takes more memory than a phone gives a page. */
const LARGE = 2 ** 21;

// The degrees above which each of these takes more than some seconds.
const SLOW_METHODS: Partial<Record<Method, number>> = {
  "layer-stripping": 2 ** 16,
  "half-cholesky": 2 ** 16,
  "riemann-hilbert": 2 ** 12,
  ffpi: 2 ** 18,
  fpi: 2 ** 14,
  newton: 2 ** 12,
  lbfgs: 2 ** 12,
};
const SLOW_REFERENCE = 2 ** 17;
const SLOW_SOFTWARE_ADAPTER = 2 ** 16;

/** Why to ask before solving at this degree, if there is a reason. */
export async function caution(degree: number, { method = "auto", backend }: SolveOptions): Promise<string | undefined> {
  const because = (cost: string): string => `This link asks for a degree of about ${grouped(degree)}, ${cost}.`;
  if (degree > LARGE) return because("which may take minutes and gigabytes of memory");
  if (degree > (SLOW_METHODS[method] ?? LARGE)) return because(`where the method ${method} is slow`);
  if (backend === "reference" && degree > SLOW_REFERENCE) return because("where the reference backend is slow");
  if ((backend === "gpu" || backend === "hybrid") && degree > SLOW_SOFTWARE_ADAPTER) {
    const adapters = await listAdapters();
    if (adapters.length > 0 && adapters.every(({ software }) => software)) {
      return because("where this browser's software WebGPU adapter is slow");
    }
  }
  return undefined;
}
