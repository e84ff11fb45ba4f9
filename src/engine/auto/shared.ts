// The choosers of a process: one for each source of devices and each value of the `adapter` option.
import type { BackendOptions } from "../../types.js";
import type { DeviceSource } from "../device-source.js";
import { Chooser } from "./chooser.js";

interface Choosers {
  readonly byName: Map<string | undefined, Chooser>;
  /** A caller's GPUAdapter gives out one device, which is kept for as long as the caller keeps the adapter. */
  readonly byObject: WeakMap<object, Chooser>;
}

const bySource = new WeakMap<DeviceSource, Choosers>();

export function sharedChooser(source: DeviceSource, adapter: BackendOptions["adapter"]): Chooser {
  const { byName, byObject } = kept(bySource, source, (): Choosers => ({ byName: new Map(), byObject: new WeakMap() }));
  const create = (): Chooser => new Chooser(source, adapter);
  return adapter && typeof adapter === "object" ? kept(byObject, adapter, create) : kept(byName, adapter, create);
}

function kept<K, V>(map: { get(key: K): V | undefined; set(key: K, value: V): unknown }, key: K, create: () => V): V {
  const value = map.get(key) ?? create();
  map.set(key, value);
  return value;
}
