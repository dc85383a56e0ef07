/** Prepares a stage and its rows for a worker, moving to shared memory what is not there yet. */
import type { Reference } from "../../../codegen/builder.js";
import { Lease } from "../../../runtime/columns/lease.js";
import { holdsObjects, isNestedPool, isStringPool, type Pool } from "../../../runtime/columns/nested-pool.js";
import { allocate, isShared, storageOf, type TypedArray } from "../../../runtime/columns/storage.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import type { Steps } from "../../../runtime/scheduling/steps.js";
import type { Morsel, StateSpec } from "../../../runtime/stages/runner.js";
import type { GeneratedStage } from "../stages/generate-stage.js";
import type { Cursor } from "./cursor.js";
import type { ShippedReference, StageRequest } from "./protocol.js";

/** JavaScript objects are copied one by one, which beyond this many costs more than a worker gains. */
const MAX_COPIED_OBJECTS = 20_000;
/** A smaller array is simply copied with the message. */
const MIN_SHARED_BYTES = 4096;
/** The calling thread cannot pause while it takes in a reply, nor in the collection that a large one starts. */
const MAX_REPLY_BYTES = 2 ** 23;
const ELEMENTS_PER_STEP = 2 ** 20;

export function canShip(stage: GeneratedStage<StateSpec>, sample: Batch): boolean {
  if (poolsOf(stage.spec).some(holdsObjects)) return false;
  return (
    stage.references.every(isPortable) &&
    sample.columns.every(({ values, pool }) => !Array.isArray(values) && !holdsObjects(pool))
  );
}

function poolsOf(spec: StateSpec): (Pool | null)[] {
  return (spec.kind === "rows" ? spec.columns : spec.outputs).map(({ pool }) => pool);
}

function isPortable({ value, recipe }: Reference): boolean {
  if (recipe !== undefined) return true;
  if (isPool(value)) return !holdsObjects(value);
  return typeof value !== "function" && !(Array.isArray(value) && value.length > MAX_COPIED_OBJECTS);
}

/** For references, which every chunk of a file is run with. */
const sharedCopies = new WeakMap<TypedArray, TypedArray>();

export class StageShipment {
  private readonly lease = new Lease();
  /** By the original. A later request needs no second copy. */
  private readonly batches = new Map<Batch, Batch>();

  constructor(
    private readonly stage: GeneratedStage<StateSpec>,
    private readonly morsels: readonly Morsel[],
    private readonly stateBytes: number,
  ) {}

  /** A request to run the cursor's morsels. It pauses while it copies, and no morsel may be taken meanwhile. */
  *requestFor(cursor: Cursor): Steps<StageRequest> {
    const { source, references, spec } = this.stage;
    const { start, end } = cursor.range;
    const values = references.flatMap(({ value, recipe }) => (recipe === undefined ? [value] : []));

    for (const array of [...values, ...poolsOf(spec)].flatMap(arraysOf)) yield* copyToShared(array);

    const { batches } = this;

    const morsels: Morsel[] = [];
    for (const morsel of this.morsels.slice(start, end)) {
      const batch = batches.get(morsel.batch) ?? (yield* this.shareBatch(morsel.batch));
      batches.set(morsel.batch, batch);
      morsels.push({ ...morsel, batch });
    }
    return {
      kind: "stage",
      source,
      references: references.map(shareReference),
      spec: shareSpec(spec),
      morsels,
      firstMorsel: start,
      cursor: cursor.words,
      stateBytes: spec.kind === "rows" ? Math.min(this.stateBytes, MAX_REPLY_BYTES) : this.stateBytes,
    };
  }

  /** For when every worker has replied. */
  end(): void {
    this.lease.end();
  }

  /** Generated code finds a column's pool among its references, so the batch goes without. */
  private *shareBatch({ length, columns }: Batch): Steps<Batch> {
    const shared = columns.map(({ values, nulls }) => ({
      values: this.lease.shared(values as TypedArray),
      nulls: nulls && this.lease.shared(nulls),
    }));
    if (shared.some(({ values }, ordinal) => values !== columns[ordinal].values)) yield;
    return { length, columns: shared } as unknown as Batch;
  }
}

function* copyToShared(array: TypedArray): Steps<void> {
  if (array.buffer.byteLength < MIN_SHARED_BYTES || isShared(array) || sharedCopies.has(array)) return;
  const copy = allocate(storageOf(array), array.length, true) as Uint8Array;
  for (let start = 0; start < array.length; start += ELEMENTS_PER_STEP) {
    if (start > 0) yield;
    copy.set(array.subarray(start, start + ELEMENTS_PER_STEP) as Uint8Array, start);
  }
  sharedCopies.set(array, copy);
}

function arraysOf(value: unknown): TypedArray[] {
  if (ArrayBuffer.isView(value)) return [value as TypedArray];
  if (!isPool(value)) return [];
  if (isStringPool(value)) return [value.bytes, value.offsets];
  return [
    value.offsets,
    ...value.children.flatMap(({ values, nulls, pool }) => [values, nulls, pool].flatMap(arraysOf)),
  ];
}

function sharedCopyOf<A extends TypedArray>(array: A): A {
  return (sharedCopies.get(array) as A | undefined) ?? array;
}

function shareReference({ value, recipe }: Reference): ShippedReference {
  if (recipe !== undefined) return { recipe };
  if (ArrayBuffer.isView(value)) return { value: sharedCopyOf(value as TypedArray) };
  return { value: isPool(value) ? sharePool(value) : value };
}

function shareSpec(spec: StateSpec): StateSpec {
  const share = <Column extends { readonly pool: Pool | null }>(column: Column): Column => ({
    ...column,
    pool: column.pool && sharePool(column.pool),
  });
  return spec.kind === "rows"
    ? { ...spec, columns: spec.columns.map(share) }
    : { ...spec, outputs: spec.outputs.map(share) };
}

function sharePool(pool: Pool): Pool {
  const offsets = sharedCopyOf(pool.offsets);
  if (!isNestedPool(pool)) return { ...pool, bytes: sharedCopyOf(pool.bytes), offsets };
  const children = pool.children.map((child) => ({
    ...child,
    values: sharedCopyOf(child.values as TypedArray),
    nulls: child.nulls && sharedCopyOf(child.nulls),
    pool: child.pool && sharePool(child.pool),
  }));
  return { ...pool, offsets, children };
}

function isPool(value: unknown): value is Pool {
  return typeof value === "object" && value !== null && "offsets" in value && "distinct" in value;
}
