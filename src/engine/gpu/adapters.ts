// Finding adapters, and telling hardware from software.
import { requestAdapters } from "#webgpu";

export interface AdapterInfo {
  name: string;
  /** Runs on the CPU: good for checking, never for speed. */
  software: boolean;
  /** Offers only WebGPU's compatibility feature level. */
  compatibility: boolean;
  driver: string;
  limits: { maxBufferBytes: number; maxBindingBytes: number; workgroupBytes: number };
}

export interface FoundAdapter {
  readonly adapter: GPUAdapter;
  readonly info: AdapterInfo;
}

/** Not all of these flag themselves as fallback adapters. */
const SOFTWARE = /swiftshader|llvmpipe|lavapipe|softpipe|basic.render|\bwarp\b/i;

const PCI_NUMBER = /^(0x[\da-f]+|\d+)$/i;

/** Dawn writes names in lower case with dashes; people copy them from tools that do not. */
const simplify = (name: string): string => (name.toLowerCase().match(/[a-z0-9]+/g) ?? []).join("-");

export function matchesName(info: AdapterInfo, part: string): boolean {
  return simplify(info.name).includes(simplify(part));
}

export function inspect(adapter: GPUAdapter): FoundAdapter {
  const { info, limits, features } = adapter;
  // Browsers leave `device` empty or give a PCI number. Deno gives such numbers, in decimal, for `vendor` too.
  const [device, vendor] = [info.device, info.vendor].map((text) => (PCI_NUMBER.test(text) ? "" : text));
  const model = device || `${vendor} ${info.architecture}`;
  const name = simplify(model) || simplify(info.description) || "unnamed";
  return {
    adapter,
    info: {
      name,
      software: Boolean(info.isFallbackAdapter) || SOFTWARE.test(`${name} ${info.description}`),
      // Browsers from before the compatibility level lack the first feature, but all their adapters are core.
      compatibility: !features.has("core-features-and-limits") && /OpenGL|D3D11/i.test(info.description),
      driver: info.description,
      limits: {
        maxBufferBytes: limits.maxBufferSize,
        maxBindingBytes: limits.maxStorageBufferBindingSize,
        workgroupBytes: limits.maxComputeWorkgroupStorageSize,
      },
    },
  };
}

/** Each adapter once, core ones first. An adapter gives out one device, so these are requested anew on every call. */
export async function* findAdapters(): AsyncGenerator<FoundAdapter> {
  const seen = new Set<string>();
  for await (const adapter of requestAdapters()) {
    const found = adapter && inspect(adapter);
    if (!found || seen.has(found.info.name)) continue;
    seen.add(found.info.name);
    yield found;
  }
}

/** Core adapters first, compatibility ones second. Throws a BackendError where there is no WebGPU at all. */
export async function listAdapters(): Promise<AdapterInfo[]> {
  const all: AdapterInfo[] = [];
  for await (const { info } of findAdapters()) all.push(info);
  return all;
}
