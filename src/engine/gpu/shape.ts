// The shape of an operation's arguments: all that its plan can depend on.
import type { Rows, Storage } from "../engine.js";
import type { PagedStorage } from "./storage.js";

/** Describes `value`, with each storage as its format and its place in `storages`, to which new ones are added. */
export function shapeOf(value: unknown, storages: PagedStorage[]): string {
  if (typeof value !== "object" || value === null) return `${value},`;
  if ("stride" in value) {
    const { storage, offset, stride, length, count } = value as Rows;
    return `${nameOf(storage, storages)}${offset} ${stride} ${length} ${count},`;
  }
  if ("pages" in value) return nameOf(value as PagedStorage, storages);
  let text = "{";
  if (Array.isArray(value)) for (const entry of value) text += shapeOf(entry, storages);
  else for (const key in value) text += `${key}:${shapeOf(value[key as keyof typeof value], storages)}`;
  return `${text}}`;
}

function nameOf(storage: Storage, storages: PagedStorage[]): string {
  const paged = storage as PagedStorage;
  let index = 0;
  while (index < storages.length && storages[index].pages !== paged.pages) index++;
  if (index === storages.length) storages.push(paged);
  return `${index}${storage.field === "real" ? "r" : "c"}${storage.rough ? "~" : "="}`;
}
