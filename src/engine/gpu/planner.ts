// Turns jobs into a plan. It cuts a job by rows until each of its views lies in one page, and packs the pieces into as
// few dispatches as the kernel's slots allow.
import type { Field, Rows, Storage } from "../engine.js";
import { rowsOf } from "../rows.js";
import { putWide } from "./constants.js";
import { JOBS_HEADER_BYTES, type Kernel, type KernelName, kernelNamed, MAX_JOBS } from "./kernels.js";
import type { Copy, Dispatch, PageNumber, Plan } from "./plan.js";
import { ASSUMED_RATES, SUBMIT_SECONDS } from "./queue.js";
import { bytesOf, extents, type Format, type PagedStorage, pageLength } from "./storage.js";

/** The same work on each of `count` rows. Names are those of the kernel's `struct Job`; what is left out is zero. */
export interface Job {
  readonly count: number;
  /** No row is longer than a page. */
  readonly views: Readonly<Record<string, Rows | undefined>>;
  readonly numbers: Readonly<Record<string, number | boolean | undefined>>;
  /** A fraction when rows share a workgroup. */
  readonly groupsPerRow: number;
  readonly flopsPerRow: number;
  /** Layers that each row takes in turn. */
  readonly layers?: number;
}

/** Rows inside one page, with their offset counted from there. */
interface View {
  readonly place: PageNumber;
  /** The same for views that can share a slot. */
  readonly key: string;
  readonly rows: Rows;
}

/** Some rows of a job. */
interface Piece {
  readonly job: Job;
  readonly count: number;
  readonly views: Map<string, View>;
}

export type Scratch = (format: Format, length: number, count: number) => Rows;

const MAX_GROUPS = 65535;
/** The same on software adapters, which have no watchdog, so that they count the dispatches that a GPU would get. */
const MAX_DISPATCH_FLOPS = ASSUMED_RATES.hardware.flops * SUBMIT_SECONDS;

const flopsIn = (pieces: Piece[]): number => pieces.reduce((sum, { job, count }) => sum + count * job.flopsPerRow, 0);
const groupsOf = ({ job, count }: Piece): number => Math.ceil(count * job.groupsPerRow);
const viewsOf = (pieces: Piece[]): View[] => pieces.flatMap((piece) => [...piece.views.values()]);
const distinct = (views: View[]): View[] => [...new Map(views.map((view) => [view.key, view])).values()];
const widthOf = ({ rows }: View): number => bytesOf(rows.storage);

export class Planner implements Plan {
  readonly scratch: Storage[] = [];
  readonly commands: (Dispatch | Copy)[] = [];
  private readonly known: PagedStorage["pages"][];
  private readonly idle: Storage[] = [];

  /** `given` are the storages of the operation's arguments. Their pages are never looked at. */
  constructor(
    private readonly pageBytes: number,
    given: readonly Storage[],
  ) {
    this.known = given.map((storage) => (storage as PagedStorage).pages);
  }

  /** No kernel takes a longer row. */
  pageLength(field: Field): number {
    return pageLength(this.pageBytes, field);
  }

  /** Runs `work` with a source of temporary rows, which are not zeroed. */
  withScratch<T>(work: (scratch: Scratch) => T): T {
    const taken: Storage[] = [];
    const result = work(({ field, rough }, length, count) => {
      const fits = (idle: Storage): boolean =>
        idle.field === field && !idle.rough === !rough && idle.length >= length * count;
      let storage = this.idle.find(fits);
      if (storage) this.idle.splice(this.idle.indexOf(storage), 1);
      else {
        const fresh: PagedStorage = { field, rough, length: length * count, pages: [] };
        this.known.push(fresh.pages);
        this.scratch.push(fresh);
        storage = fresh;
      }
      taken.push(storage);
      return rowsOf(storage, length, count);
    });
    this.idle.push(...taken);
    return result;
  }

  /** The jobs must be independent of one another. With `rough`, the arithmetic is plain f32. */
  run(name: KernelName, jobs: readonly Job[], rough = false): void {
    const kernel = kernelNamed(name);
    let packed: Piece[] = [];
    for (const job of jobs) {
      for (let row = 0; row < job.count; ) {
        const count = this.rowsThatFit(job, row);
        if (count === 0) {
          this.runStraddling(kernel, rough, job, row++);
          continue;
        }
        const piece = this.cut(job, row, count);
        const joined = [...packed, piece];
        const fits =
          joined.length <= MAX_JOBS &&
          distinct(viewsOf(joined)).length <= kernel.slots &&
          flopsIn(joined) <= MAX_DISPATCH_FLOPS;
        if (!fits) this.dispatch(kernel, rough, packed);
        packed = fits ? joined : [piece];
        row += count;
      }
    }
    this.dispatch(kernel, rough, packed);
  }

  private pageNumber(storage: Storage, page: number): PageNumber {
    return { storage: this.known.indexOf((storage as PagedStorage).pages), page };
  }

  /** How many rows, from `row` on, one piece can have: none if that row crosses the end of a page. */
  private rowsThatFit(job: Job, row: number): number {
    const affordable = Math.min(MAX_GROUPS / job.groupsPerRow, MAX_DISPATCH_FLOPS / job.flopsPerRow);
    let count = Math.min(job.count - row, Math.max(1, Math.floor(affordable)));
    for (const rows of Object.values(job.views)) {
      if (!rows?.length) continue;
      const page = this.pageLength(rows.storage.field);
      const start = (rows.offset + row * rows.stride) % page;
      if (start + rows.length > page) return 0;
      const room = rows.stride > 0 ? page - start - rows.length : start;
      if (rows.stride !== 0) count = Math.min(count, 1 + Math.floor(room / Math.abs(rows.stride)));
    }
    return count;
  }

  private cut(job: Job, row: number, count: number): Piece {
    const views: Piece["views"] = new Map();
    for (const [name, rows] of Object.entries(job.views)) {
      if (!rows?.length) continue;
      const page = this.pageLength(rows.storage.field);
      const start = rows.offset + row * rows.stride;
      const place = this.pageNumber(rows.storage, Math.floor(start / page));
      const key = `${place.storage} ${place.page} ${bytesOf(rows.storage)}`;
      views.set(name, { place, key, rows: { ...rows, offset: start % page, count } });
    }
    return { job, count, views };
  }

  /** Runs one row, on copies of the views that cross the end of a page. */
  private runStraddling(kernel: Kernel, rough: boolean, job: Job, row: number): void {
    this.withScratch((scratch) => {
      const views: Record<string, Rows> = {};
      const copiesBack: Copy[] = [];
      for (const { name, type } of kernel.fields) {
        const rows = job.views[name];
        if (!rows?.length) continue;
        views[name] = { ...rows, offset: rows.offset + row * rows.stride };
        const parts = extents(this.pageBytes, rows.storage, views[name].offset, rows.length);
        if (parts.length === 1) continue;
        views[name] = scratch(rows.storage, rows.length, 1);
        const copy = this.pageNumber(views[name].storage, 0);
        let at = 0;
        for (const { page, offset, bytes } of parts) {
          const original = this.pageNumber(rows.storage, page);
          this.commands.push({ from: original, fromOffset: offset, to: copy, toOffset: at, bytes });
          if (type === "Target") copiesBack.push({ from: copy, fromOffset: at, to: original, toOffset: offset, bytes });
          at += bytes;
        }
      }
      this.dispatch(kernel, rough, [this.cut({ ...job, views }, 0, 1)]);
      this.commands.push(...copiesBack);
    });
  }

  private dispatch(kernel: Kernel, rough: boolean, pieces: Piece[]): void {
    if (pieces.length === 0) return;
    const views = viewsOf(pieces);
    const slots = fillSlots(kernel.slots, distinct(views));
    const keys = slots.map(({ view }) => view?.key);
    const parameters = new Uint32Array((JOBS_HEADER_BYTES + pieces.length * kernel.jobBytes) / 4);
    for (const [index, piece] of pieces.entries()) {
      encode(kernel, piece, keys, parameters.subarray((JOBS_HEADER_BYTES + index * kernel.jobBytes) / 4));
    }
    this.commands.push({
      variant: { kernel, rough, widths: slots.map(({ width }) => width) },
      slots: slots.map(({ view }) => view?.place),
      parameters,
      groups: Math.max(...pieces.map(groupsOf)),
      jobs: pieces.length,
      flops: flopsIn(pieces),
      bytes: views.reduce((sum, view) => sum + view.rows.count * view.rows.length * widthOf(view), 0),
      layers: Math.max(...pieces.map(({ job }) => job.layers ?? 0)),
    });
  }
}

/**
 * Gives each view a slot of its width. Every arrangement of widths is a shader to compile, so spare slots pad them
 * towards few: a third for each narrower width, and the rest for the widest.
 */
function fillSlots(count: number, views: View[]): { width: number; view?: View }[] {
  const widths = [...new Set(views.map(widthOf))].sort((x, y) => x - y);
  let spare = count - views.length;
  return widths.flatMap((width, index) => {
    const own = views.filter((view) => widthOf(view) === width);
    const wanted = index < widths.length - 1 ? Math.floor(count / 3) - own.length : spare;
    const padding = Math.max(0, Math.min(spare, wanted));
    spare -= padding;
    return Array.from({ length: own.length + padding }, (_, k) => ({ width, view: own[k] }));
  });
}

function encode(kernel: Kernel, piece: Piece, keys: (string | undefined)[], words: Uint32Array): void {
  const floats = new Float32Array(words.buffer, words.byteOffset);
  const numbers: Job["numbers"] = { ...piece.job.numbers, count: piece.count, groups: groupsOf(piece) };
  for (const { name, type, at } of kernel.fields) {
    const view = piece.views.get(name);
    const number = Number(numbers[name] ?? 0);
    if (view) {
      const { storage, offset, stride, length } = view.rows;
      const place = 2 * keys.indexOf(view.key) + (storage.rough && storage.field === "complex" ? 1 : 0);
      words.set([place, offset, stride, length], at);
    } else if (type === "Wide") putWide(floats, at, number);
    else (type === "f32" ? floats : words)[at] = number;
  }
}
