import { allocateIn, type Arena, copyIn } from "../columns/arena.js";
import { arrayBytes } from "../columns/footprint.js";
import type { Lease } from "../columns/lease.js";
import { allocate, resized, sliced, type Storage, type StorageArray } from "../columns/storage.js";
import type { Value } from "../values.js";
import { createStore, type GroupStore, type GroupStoreSpec } from "./group-store.js";
import { uniformList } from "./shapes.js";

/** A sum below this, plus a value below it, is still exact in a double. */
export const CARRY_LIMIT = 2 ** 52;

/** A value for each group: a key, a NULL flag or an accumulator. */
export interface GroupArray {
  readonly storage: Storage;
  readonly initial: Value | undefined;
  /** Set for a double that has no array of its own, but this place among its group's `cells`. */
  readonly lane?: number;
  /** Set for a sum in a lane that is carried between calls of the stage, none of which can add `CARRY_LIMIT`. */
  readonly isSwept?: boolean;
  /** Set if the array serves a store, which holds the states themselves. */
  readonly store?: GroupStoreSpec;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** What a table holds for each group. A group's doubles lie side by side, so that a row misses the cache once. */
export class Accumulators {
  readonly arrays: StorageArray[];
  /** By array. */
  readonly stores: (GroupStore | null)[];
  cells: Float64Array = new Float64Array(0);
  capacity = 0;
  private readonly laneCount: number;
  private readonly swept: readonly number[];
  /** What sums have handed over before they could lose a digit: by array, then by group. */
  private readonly carried = new Map<number, bigint[]>();

  constructor(
    private readonly specs: readonly GroupArray[],
    /** Where the output goes. */
    protected readonly arena: Arena | undefined,
  ) {
    this.arrays = uniformList(specs.map(({ storage }) => allocate(storage, 0)));
    this.stores = uniformList(specs.map(({ store }) => (store === undefined ? null : createStore(store))));
    this.laneCount = specs.filter(({ lane }) => lane !== undefined).length;
    this.swept = specs.flatMap(({ isSwept }, array) => (isSwept === true ? [array] : []));
  }

  protected get accumulatorBytes(): number {
    let bytes = this.cells.byteLength;
    for (const array of this.arrays) bytes += arrayBytes(array);
    for (const store of this.stores) bytes += store?.byteLength ?? 0;
    return bytes;
  }

  protected moveTo(lease: Lease, capacity: number): void {
    const cells = lease.zeros("float64", capacity * this.laneCount);
    cells.set(this.cells);
    this.cells = cells;
    this.specs.forEach(({ storage, initial, lane }, index) => {
      if (lane !== undefined) {
        if (initial !== 0) this.fillLane(lane, initial as number);
        return;
      }
      const old = this.arrays[index];
      const array = storage === "object" ? resized(old, capacity) : lease.zeros(storage, capacity);
      if (storage !== "object") (array as Uint8Array).set(old as Uint8Array);
      this.arrays[index] = initial === 0 ? array : (array as Value[]).fill(initial as Value, this.capacity);
    });
    this.capacity = capacity;
  }

  private fillLane(lane: number, initial: number): void {
    const { cells, laneCount } = this;
    for (let cell = this.capacity * laneCount + lane; cell < cells.length; cell += laneCount) {
      cells[cell] = initial;
    }
  }

  /** Takes over a sum that is about to outgrow a double, and returns what it starts again from. */
  carry(array: number, group: number, sum: number): number {
    const totals = this.carried.get(array) ?? [];
    totals[group] = (totals[group] ?? 0n) + BigInt(sum);
    this.carried.set(array, totals);
    return 0;
  }

  protected sweep(groupCount: number): void {
    const { cells, laneCount } = this;
    for (const array of this.swept) {
      const lane = this.specs[array].lane as number;
      for (let group = 0; group < groupCount; group++) {
        const cell = group * laneCount + lane;
        if (Math.abs(cells[cell]) >= CARRY_LIMIT) cells[cell] = this.carry(array, group, cells[cell]);
      }
    }
  }

  /** A copy of some groups' values. */
  protected valuesOf(array: number, { start, end }: Span): StorageArray {
    const { lane } = this.specs[array];
    if (lane === undefined) return copyIn(this.arena, sliced(this.arrays[array], start, end));
    const { cells, laneCount } = this;
    if (laneCount === 1) return copyIn(this.arena, cells.subarray(start, end));
    const values = allocateIn(this.arena, "float64", end - start);
    for (let index = 0; index < values.length; index++) {
      values[index] = cells[(start + index) * laneCount + lane];
    }
    return values;
  }

  protected hasCarried(array: number): boolean {
    return this.carried.has(array);
  }

  /** Some groups' sums, with what they have carried. */
  protected totalsOf(array: number, groups: Span): bigint[] {
    const carried = this.carried.get(array);
    return Array.from(
      this.valuesOf(array, groups) as Float64Array,
      (sum, index) => BigInt(sum) + (carried?.[groups.start + index] ?? 0n),
    );
  }
}
