import { arrayBytes } from "../columns/footprint.js";
import { Lease } from "../columns/lease.js";
import type { NestedPool, Pool } from "../columns/nested-pool.js";
import { appendOffsets, partsOf } from "../columns/nesting.js";
import { allocate, type NumberArray, resized, type StorageArray, storageOf } from "../columns/storage.js";
import { newPoolId, PoolBuilder } from "../columns/string-pool.js";
import { createVector, type Vector, withNumbersIfSafe } from "../columns/vector.js";
import { type Lists, longestList, repeatsOften, withoutRepeats } from "../kernels/lists/repeats.js";
import { checkDistinctCount } from "../scalars/collections/limits.js";
import type { ValueKind } from "../values.js";
import { uniformList } from "./shapes.js";
import type { OutputColumn } from "./state.js";

/**
 * Which of a group's values its list keeps: "all", in order, or the first of each that are equal, which makes it
 * "distinct". With "counts" a second list tells how often each came. A "sample" has that list too, but may name a
 * value more than once, since it is counted only where that saves memory.
 */
export type Keeping = "all" | "distinct" | "counts" | "sample";

export function hasCounts(keeps: Keeping): boolean {
  return keeps === "counts" || keeps === "sample";
}

export interface GroupListsSpec {
  readonly store: "lists";
  readonly keeps: Keeping;
  /** What each row adds. `isText` marks a computed string. */
  readonly columns: readonly (Omit<OutputColumn, "pool"> & { readonly isText: boolean })[];
  /** Set if each row adds whole lists, whose elements are of these kinds. */
  readonly mergedKinds: readonly ValueKind[] | undefined;
}

const INITIAL_ROWS = 64;
const GROWTH = 4;
const MAX_ROWS = 2 ** 21;

/**
 * Lists of values for each group. Rows are appended to columns as they come, with their group's number, and each
 * group's are brought together once, at the end, as arrays of a `NestedPool`.
 */
export class GroupLists {
  readonly values: StorageArray[];
  readonly nulls: Uint8Array[];
  readonly texts: (PoolBuilder | null)[];
  private groups: Int32Array = new Int32Array(0);
  private count = 0;
  private lease = new Lease();

  constructor(private readonly spec: GroupListsSpec) {
    const { columns, keeps } = spec;
    this.values = uniformList(columns.map(({ storage }) => allocate(storage, 0)));
    this.nulls = uniformList(columns.map(() => new Uint8Array(0)));
    this.texts = uniformList(columns.map(({ isText }) => (isText ? new PoolBuilder(keeps !== "all") : null)));
  }

  get byteLength(): number {
    const arrays = [this.groups, ...this.values, ...this.nulls];
    const textBytes = this.texts.reduce((bytes, text) => bytes + (text?.byteLength ?? 0), 0);
    return arrays.reduce((bytes, array) => bytes + arrayBytes(array), textBytes);
  }

  /** A merge has to end with one list for each group. */
  get isFull(): boolean {
    return this.count >= MAX_ROWS && this.spec.mergedKinds === undefined;
  }

  /** Returns the new row, whose values the caller must write. It may replace every array. */
  add(group: number): number {
    if (this.count === this.groups.length) this.grow();
    this.groups[this.count] = group;
    return this.count++;
  }

  private grow(): void {
    const outgrown = this.lease;
    const lease = (this.lease = new Lease());
    const capacity = Math.max(INITIAL_ROWS, Math.min(GROWTH * this.count, this.count + MAX_ROWS + 2 ** 16));
    const longer = <A extends StorageArray>(array: A): A => {
      if (Array.isArray(array)) return resized(array, capacity);
      const copy = lease.uninitialized(storageOf(array) as "uint8", capacity);
      copy.set(array as Uint8Array);
      return copy as A;
    };
    this.groups = longer(this.groups);
    this.spec.columns.forEach(({ nullable }, index) => {
      this.values[index] = longer(this.values[index]);
      if (nullable) this.nulls[index] = longer(this.nulls[index]);
    });
    outgrown.end();
  }

  finish(zeros: Int32Array, pools: readonly (Pool | null)[]): Vector[] {
    const { keeps, mergedKinds } = this.spec;
    let lists = this.byGroup(zeros, pools);
    this.lease.end();
    if (mergedKinds !== undefined) lists = flattened(lists, mergedKinds);
    else if (hasCounts(keeps)) lists = countedOnce(lists);
    if (keeps === "sample" ? repeatsOften(lists) : keeps !== "all") lists = withoutRepeats(lists);
    if (keeps === "distinct" || keeps === "counts") checkDistinctCount(longestList(lists.offsets).length);
    const codes = new Int32Array(zeros.length);
    for (let group = 0; group < codes.length; group++) codes[group] = group;
    return lists.columns.map((elements) =>
      createVector("object", codes, null, arraysOf(elements, lists.offsets)),
    );
  }

  private byGroup(lengths: Int32Array, pools: readonly (Pool | null)[]): Lists {
    const places = this.groups.subarray(0, this.count);
    countRows(places, lengths);
    const offsets = new Int32Array(lengths.length + 1);
    appendOffsets(offsets, 0, lengths);
    lengths.set(offsets.subarray(0, -1));
    assignPlaces(places, lengths);

    const columns = this.spec.columns.map(({ kind, nullable }, index) => {
      const nulls = nullable ? scattered(this.nulls[index], places) : null;
      const pool = this.texts[index]?.finish() ?? pools[index];
      return withNumbersIfSafe(createVector(kind, scattered(this.values[index], places), nulls, pool));
    });
    return { offsets, columns };
  }
}

function arraysOf(elements: Vector, offsets: Int32Array): NestedPool {
  const size = offsets.length - 1;
  return {
    id: newPoolId(),
    size,
    nesting: "array",
    offsets,
    children: [elements],
    distinct: false,
    isStored: false,
  };
}

function countRows(groups: Int32Array, lengths: Int32Array): void {
  for (let row = 0; row < groups.length; row++) lengths[groups[row]]++;
}

/** Replaces each row's group by the next free place of that group. */
function assignPlaces(groups: Int32Array, nextPlaces: Int32Array): void {
  for (let row = 0; row < groups.length; row++) groups[row] = nextPlaces[groups[row]]++;
}

function scattered<A extends StorageArray>(source: A, places: Int32Array): A {
  const target = allocate(storageOf(source), places.length);
  if (source instanceof BigInt64Array) scatterLongs(source, places, target as BigInt64Array);
  else if (Array.isArray(source)) places.forEach((place, row) => (target[place] = source[row]));
  else scatterNumbers(source, places, target as NumberArray);
  return target as A;
}

// Two functions, so that neither loop meets more array types than V8 keeps fast.
function scatterNumbers(source: NumberArray, places: Int32Array, target: NumberArray): void {
  for (let row = 0; row < places.length; row++) target[places[row]] = source[row];
}

function scatterLongs(source: BigInt64Array, places: Int32Array, target: BigInt64Array): void {
  for (let row = 0; row < places.length; row++) target[places[row]] = source[row];
}

function countedOnce({ offsets, columns: [vector] }: Lists): Lists {
  const ones = new Uint8Array(vector.values.length).fill(1);
  return {
    offsets,
    columns: [vector, { kind: "long", values: ones, nulls: null, pool: null, min: 1, max: 1 }],
  };
}

/** Joins the arrays of each list into one. Those of a row are equally long in every column. */
function flattened({ offsets, columns }: Lists, kinds: readonly ValueKind[]): Lists {
  const parts = columns.map((arrays, index) =>
    partsOf(arrays, { nesting: "array", children: [kinds[index]] }),
  );
  const starts = new Int32Array(parts[0].lengths.length + 1);
  appendOffsets(starts, 0, parts[0].lengths);
  return { offsets: offsets.map((row) => starts[row]), columns: parts.map(({ children }) => children[0]) };
}
