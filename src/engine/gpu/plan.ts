// A plan: the commands of one operation as plain data. It names memory by number, so that it serves every call of the
// same shape, and it is made, counted and tested without a device.
import type { Storage } from "../engine.js";
import type { Variant } from "./kernels.js";

/** Storages are numbered: first the operation's arguments, then the plan's own scratch memory. */
export interface PageNumber {
  readonly storage: number;
  readonly page: number;
}

export interface Cost {
  /** f32 additions and multiplications. */
  flops: number;
  /** Read from and written to device memory. */
  bytes: number;
  /** Layers that are stripped or stacked one after another, which no width speeds up. */
  layers: number;
}

export interface Dispatch extends Cost {
  readonly variant: Variant;
  /** What is bound to each slot; nothing where a slot is spare. */
  readonly slots: readonly (PageNumber | undefined)[];
  /** The uniform block: a header, and the kernel's `struct Job` for each job. */
  readonly parameters: Uint32Array;
  readonly groups: number;
  readonly jobs: number;
}

export interface Copy {
  readonly from: PageNumber;
  readonly fromOffset: number;
  readonly to: PageNumber;
  readonly toOffset: number;
  readonly bytes: number;
}

export interface Plan {
  readonly scratch: readonly Storage[];
  readonly commands: readonly (Dispatch | Copy)[];
}
