// --key, and which of a subcommand's two files it is for.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import type { Command } from "commander";
import { HEAD_BYTES, kindOf } from "../io/kinds.js";

export interface KeyFlags {
  /** For the polynomial's file. */
  key?: string;
  anglesKey?: string;
  /** The flag that reaches the angles' file, for messages. */
  anglesKeyFlag?: "--key" | "--angles-key";
  /** The option that names the convention which the angles are in. */
  sourceOption?: "from" | "convention";
}

export const KEY_HELP = "the array, sheet or column to read, in a file that has several";

/** A pipe cannot be looked into without using it up. A file that cannot be read is reported when it is needed. */
function isContainer(path: string): boolean {
  try {
    if (!statSync(path).isFile()) return false;
    const [descriptor, head] = [openSync(path, "r"), new Uint8Array(HEAD_BYTES)];
    const kind = kindOf(head.subarray(0, readSync(descriptor, head)));
    closeSync(descriptor);
    return kind !== "text" && kind !== "npy";
  } catch {
    return false;
  }
}

/** --key is for the angles if theirs is the only file, or the only container. */
function settleKeys(command: Command): void {
  const [angles, polynomial] = command.processedArgs as [string, string?];
  const { key, anglesKey } = command.opts<KeyFlags>();
  const isForAngles =
    anglesKey === undefined && (polynomial === undefined || (isContainer(angles) && !isContainer(polynomial)));
  command.setOptionValue("anglesKeyFlag", isForAngles ? "--key" : "--angles-key");
  command.setOptionValue("sourceOption", command.options.some(({ long }) => long === "--from") ? "from" : "convention");
  if (isForAngles) command.setOptionValue("anglesKey", key).setOptionValue("key", undefined);
}

/** For a subcommand whose first argument is a file of angles. With a second file, it has --key already. */
export function addAnglesKey(command: Command): Command {
  if (command.registeredArguments.length === 1) command.option("--key <name>", KEY_HELP);
  else command.option("--angles-key <name>", "like --key, for the angles, where both files need one");
  return command.hook("preAction", settleKeys);
}
