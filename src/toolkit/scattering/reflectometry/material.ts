// A layer's material, as the four constants of the telegrapher's equations.
import type { Control } from "../../../control.js";
import { InputError } from "../../../errors.js";
import { figure } from "../../../parameters/wording.js";
import type { Callable } from "../../function.js";
import { LIGHT_SPEED, VACUUM_IMPEDANCE } from "../vacuum.js";
import type { Layer } from "./types.js";

/** At some points. A metre has the series impedance R + sL and the shunt admittance G + sC. */
export type Constants = Record<"R" | "L" | "G" | "C", Float64Array>;

export const CONSTANT_NAMES = ["R", "L", "G", "C"] as const;

const PROPERTIES = ["permittivity", "conductivity", "impedance", "resistance"] as const;

export class Material {
  readonly length: number;
  readonly isUniform: boolean;

  constructor(
    private readonly layer: Layer,
    readonly index: number,
    /** The depth of its front face. */
    readonly front: number,
  ) {
    this.length = layer.length;
    this.isUniform = PROPERTIES.every((name) => !layer[name] || (layer[name] as Callable).constant !== undefined);
  }

  /** At shares of its length. Those at a face are moved just inside, since a function may jump there. */
  async at(control: Control, shares: Float64Array): Promise<Constants> {
    const { front, length } = this;
    const inset = Math.min(length / 2, 8 * Number.EPSILON * (front + length));
    const z = shares.map((share) => front + Math.max(inset, Math.min(length - inset, share * length)));
    const values: (Float64Array | undefined)[] = [];
    for (const name of PROPERTIES) values.push(await this.property(control, name, z));
    const [permittivity, conductivity, impedance, resistance] = values as [
      Float64Array,
      ...(Float64Array | undefined)[],
    ];
    const [L, G, C] = [0, 1, 2].map(() => new Float64Array(z.length));
    for (let k = 0; k < z.length; k++) {
      const index = Math.sqrt(permittivity[k]);
      const Z = impedance ? impedance[k] : VACUUM_IMPEDANCE / index;
      L[k] = (Z * index) / LIGHT_SPEED;
      C[k] = index / (Z * LIGHT_SPEED);
      // G / C is conductivity / (vacuum permittivity * permittivity), whatever the cross-section.
      if (conductivity) G[k] = (conductivity[k] * VACUUM_IMPEDANCE) / (Z * index);
    }
    return { R: resistance ?? new Float64Array(z.length), L, G, C };
  }

  /** The impedance without the losses, at the front (0) or the back (1). */
  async impedanceAt(control: Control, face: 0 | 1): Promise<number> {
    const { L, C } = await this.at(control, Float64Array.of(face));
    return Math.sqrt(L[0] / C[0]);
  }

  private async property(
    control: Control,
    name: (typeof PROPERTIES)[number],
    z: Float64Array,
  ): Promise<Float64Array | undefined> {
    const given = this.layer[name] as Callable | undefined;
    if (!given) return undefined;
    const refusal = (message: string): InputError => new InputError(`layers[${this.index}]: ${message}`, "layers");
    const { re } =
      given.constant !== undefined
        ? { re: new Float64Array(z.length).fill(given.constant) }
        : await given.at(control, z).catch((error) => {
            throw error instanceof InputError ? refusal(error.message) : error;
          });
    const isLoss = name === "conductivity" || name === "resistance";
    const k = re.findIndex((value) => (isLoss ? value < 0 : value <= 0));
    if (k < 0) return re;
    const place = given.constant === undefined ? ` at z = ${figure(z[k], 6)}` : "";
    throw refusal(`${name} must be ${isLoss ? "at least" : "above"} 0, and is ${figure(re[k], 6)}${place}.`);
  }
}

export function materialsOf(layers: readonly Layer[]): Material[] {
  let depth = 0;
  return layers.map((layer, index) => {
    const material = new Material(layer, index, depth);
    depth += layer.length;
    return material;
  });
}
