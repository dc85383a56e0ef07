import { allocateIn, type Arena } from "../columns/arena.js";
import { Lease } from "../columns/lease.js";
import {
  type Batch,
  BATCH_ROWS,
  createVector,
  sliceVector,
  type Vector,
  vectorOf,
  withNumbersIfSafe,
} from "../columns/vector.js";
import { Interner } from "../kernels/hash-tables/interner.js";
import { createSlots, enlarged, type Slots } from "../kernels/hash-tables/slots.js";
import { Accumulators, type GroupArray, type Span } from "./accumulators.js";
import { MORSEL_ROWS, type OutputColumn, type StageState } from "./state.js";

export interface GroupOutput extends Pick<OutputColumn, "kind" | "pool"> {
  /** The array that holds it. A sum of 64-bit values has two: of the low words, and of the high words. */
  readonly arrays: readonly number[];
  /** The interner whose pool takes the place of `pool`. */
  readonly interner?: number | undefined;
  /** An array that is 1 where the output is NULL. */
  readonly nulls?: number | undefined;
  /** An array that is 0 where the output is NULL. */
  readonly count?: number | undefined;
}

export interface GroupTableSpec {
  readonly kind: "groups";
  /** 0 without keys, when there is exactly one group. */
  readonly keyWords: number;
  /** Set when the key is one word below this bound, and indexes the directory without hashing. */
  readonly domain: number | undefined;
  /** Set when the key is one word that never exceeds the count of groups, and indexes a directory that grows with it. */
  readonly isNumbered: boolean;
  /** An estimate, which the table grows toward in large steps, but does not rely on. */
  readonly expectedGroups: number;
  /** With this many groups the table takes no further morsel. A new one does, and a merge joins them. */
  readonly mostGroups: number;
  /** An estimate, in rows of the stage, of the work on one thread that sharing the stage would add. */
  readonly handOverCost: number;
  readonly internerCount: number;
  readonly arrays: readonly GroupArray[];
  readonly outputs: readonly GroupOutput[];
  /** Where the output goes, if not to new arrays. */
  readonly arena?: Arena;
}

const MAX_INITIAL_GROUPS = 2 ** 15;
const MAX_GROWTH = 8;

/** One thread's groups, numbered in the order in which they were first seen. */
export class GroupTable extends Accumulators implements StageState {
  count: number;
  /** Group plus one, by key. */
  directory: Int32Array;
  slots: Slots;
  readonly interners: Interner[];
  private readonly directoryLease = new Lease();
  /** Holds what growing replaces. */
  private lease = new Lease();

  constructor(private readonly spec: GroupTableSpec) {
    super(spec.arrays, spec.arena);
    this.count = spec.keyWords === 0 ? 1 : 0;
    this.directory = this.directoryLease.zeros("int32", spec.domain ?? 0);
    this.slots = createSlots(spec.keyWords, 0, this.lease);
    this.interners = Array.from(
      { length: spec.internerCount },
      () => new Interner(Math.min(spec.expectedGroups, spec.mostGroups)),
    );
    this.grow(Math.max(1, Math.min(spec.expectedGroups, MAX_INITIAL_GROUPS)));
  }

  get isOutgrown(): boolean {
    return this.count >= this.spec.mostGroups || this.stores.some((store) => store?.isFull);
  }

  get byteLength(): number {
    let bytes = this.accumulatorBytes + this.directory.byteLength + this.slots.entries.byteLength;
    for (const interner of this.interners) bytes += interner.byteLength;

    return bytes;
  }

  reserve(rows: number): void {
    const { keyWords, domain } = this.spec;
    this.sweep(this.count);
    if (keyWords === 0) return;
    const needed = Math.min(this.count + rows, domain ?? Infinity);
    if (needed <= this.capacity) return;
    // A morsel may start just below `mostGroups`.
    const limit = this.spec.mostGroups + MORSEL_ROWS;
    const mostNeeded = Math.min(domain ?? Infinity, needed <= limit ? limit : Infinity);
    const likely = Math.min(this.spec.expectedGroups, MAX_GROWTH * this.count);
    this.grow(Math.min(2 ** Math.ceil(Math.log2(Math.max(needed, likely))), mostNeeded));
  }

  protected grow(capacity: number): void {
    const outgrown = this.lease;
    this.lease = new Lease();
    this.moveTo(this.lease, capacity);
    const { keyWords, domain, isNumbered } = this.spec;
    if (isNumbered) {
      const directory = this.lease.zeros("int32", capacity + 1);
      directory.set(this.directory);
      this.directory = directory;
    } else if (keyWords > 0 && domain === undefined) {
      this.slots = enlarged(this.slots, capacity, this.lease);
    }
    outgrown.end();
  }

  drain(): Batch[] {
    return [];
  }

  finish(): Batch[] {
    const batches: Batch[] = [];
    const stored = this.finishStores();
    for (let start = 0; start < this.count; start += BATCH_ROWS) {
      const groups = { start, end: Math.min(this.count, start + BATCH_ROWS) };
      const columns = this.spec.outputs.map((output) => {
        const whole = stored.get(output);
        if (whole === undefined) return this.outputVector(output, groups);
        return withNulls(sliceVector(whole, start, groups.end), this.nullsOf(output, groups));
      });
      batches.push({ length: groups.end - start, columns });
    }
    this.lease.end();
    this.directoryLease.end();
    return batches;
  }

  /** A store gives a column for each output that names its array. */
  private finishStores(): Map<GroupOutput, Vector> {
    const columns = new Map<GroupOutput, Vector>();
    this.stores.forEach((store, array) => {
      if (store === null) return;
      const outputs = this.spec.outputs.filter(({ arrays }) => arrays[0] === array);
      if (outputs.length === 0) return;
      const groupArray = (this.arrays[array] as Int32Array).subarray(0, this.count);
      const vectors = store.finish(
        groupArray,
        outputs.map(({ pool }) => pool),
      );
      outputs.forEach((output, index) => columns.set(output, vectors[index]));
    });
    return columns;
  }

  private outputVector(output: GroupOutput, groups: Span): Vector {
    const { kind, interner, arrays } = output;
    const pool = interner === undefined ? output.pool : this.interners[interner].finish().pool;
    const nulls = this.nullsOf(output, groups);
    const isWide = arrays.length > 1 || this.hasCarried(arrays[0]);
    const values = isWide ? this.wideSums(arrays, groups) : this.valuesOf(arrays[0], groups);
    if (Array.isArray(values)) {
      if (kind === "object") return createVector(kind, values, nulls);
      return vectorOf(
        kind,
        nulls === null ? values : values.map((value, group) => (nulls[group] ? null : value)),
      );
    }
    return withNumbersIfSafe(createVector(kind, values, nulls, pool));
  }

  private nullsOf({ nulls, count }: GroupOutput, groups: Span): Uint8Array | null {
    if (nulls !== undefined) return this.valuesOf(nulls, groups) as Uint8Array;
    if (count === undefined) return null;
    const counts = this.valuesOf(count, groups) as Float64Array;
    const flags = allocateIn(this.arena, "uint8", counts.length);
    for (let index = 0; index < flags.length; index++) flags[index] = counts[index] === 0 ? 1 : 0;
    return flags;
  }

  private wideSums(arrays: readonly number[], groups: Span): bigint[] {
    return arrays
      .map((array) => this.totalsOf(array, groups))
      .reduceRight((high, low) => low.map((total, index) => total + (high[index] << 32n)));
  }
}

/** The code of a NULL is 0. */
function withNulls({ kind, values, pool }: Vector, nulls: Uint8Array | null): Vector {
  for (let row = 0; nulls !== null && row < nulls.length; row++) if (nulls[row] !== 0) values[row] = 0;
  return createVector(kind, values, nulls, pool);
}
