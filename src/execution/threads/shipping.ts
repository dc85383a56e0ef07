/** Prepares a stage and its rows for a worker, moving to shared memory what is not there yet. */
import type { Reference } from "../../../codegen/builder.js";
import { countTowardCollection, isNewTemporary, Lease } from "../../../runtime/columns/lease.js";
import { isShared, storageOf, toShared, type TypedArray } from "../../../runtime/columns/storage.js";
import type { StringPool } from "../../../runtime/columns/string-pool.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import type { Morsel, Part, StateSpec } from "../../../runtime/stages/runner.js";
import type { GeneratedStage } from "../stages/generate-stage.js";
import type { Cursor } from "./cursor.js";
import type { WorkerLink } from "./pool.js";
import type { ShippedReference } from "./protocol.js";

/** JavaScript objects are copied one by one, which beyond this many costs more than a worker gains. */
const MAX_COPIED_OBJECTS = 20_000;
/** A smaller array is simply copied with the message. */
const MIN_SHARED_BYTES = 4096;

export function canShip(stage: GeneratedStage<unknown>, sample: Batch): boolean {
  return stage.references.every(isPortable) && sample.columns.every(({ values }) => !Array.isArray(values));
}

function isPortable({ value, recipe }: Reference): boolean {
  if (recipe !== undefined) return true;
  return typeof value !== "function" && !(Array.isArray(value) && value.length > MAX_COPIED_OBJECTS);
}

/** For references, which every chunk of a file is run with. */
const sharedCopies = new WeakMap<TypedArray, TypedArray>();

export class StageShipment {
  private readonly lease = new Lease();
  private readonly temporaries = new Set<ArrayBufferLike>();

  constructor(
    private readonly stage: GeneratedStage<StateSpec>,
    private readonly morsels: readonly Morsel[],
    private readonly stateBytes: number,
  ) {}

  /** Has the worker run the cursor's morsels, and gives what its state holds at the end. */
  async send(worker: WorkerLink, cursor: Cursor): Promise<Part[]> {
    const { source, references, spec } = this.stage;
    const { start, end } = cursor.range;
    const batches = new Map<Batch, Batch>();
    const morsels = this.morsels.slice(start, end).map((morsel) => {
      if (!batches.has(morsel.batch)) batches.set(morsel.batch, this.shareBatch(morsel.batch));
      return { ...morsel, batch: batches.get(morsel.batch) as Batch };
    });
    const reply = await worker.request({
      kind: "stage",
      source,
      references: references.map((reference) => this.shareReference(reference)),
      spec: this.shareSpec(spec),
      morsels,
      firstMorsel: start,
      cursor: cursor.words,
      stateBytes: this.stateBytes,
      temporaries: [...this.temporaries],
    });
    return reply as Part[];
  }

  /** For when every worker has replied. */
  end(): void {
    this.lease.end();
  }

  private shareReference({ value, recipe }: Reference): ShippedReference {
    if (recipe !== undefined) return { recipe };
    if (ArrayBuffer.isView(value)) return { value: this.shareArray(value as TypedArray) };
    return { value: isPool(value) ? this.sharePool(value) : value };
  }

  private shareSpec(spec: StateSpec): StateSpec {
    const share = <Column extends { readonly pool: StringPool | null }>(column: Column): Column => ({
      ...column,
      pool: column.pool && this.sharePool(column.pool),
    });
    return spec.kind === "rows"
      ? { ...spec, columns: spec.columns.map(share) }
      : { ...spec, outputs: spec.outputs.map(share) };
  }

  /** Generated code finds a column's pool among its references, so the batch goes without. */
  private shareBatch({ length, columns }: Batch): Batch {
    const shared = columns.map(({ values, nulls }) => ({
      values: this.shareColumn(values as TypedArray),
      nulls: nulls && this.shareColumn(nulls),
    }));
    return { length, columns: shared } as unknown as Batch;
  }

  private sharePool(pool: StringPool): StringPool {
    return { ...pool, bytes: this.shareArray(pool.bytes), offsets: this.shareArray(pool.offsets) };
  }

  private shareColumn(array: TypedArray): TypedArray {
    if (isShared(array)) return array;
    const copy = this.lease.uninitialized(storageOf(array) as "uint8", array.length);
    copy.set(array as Uint8Array);
    return copy;
  }

  private shareArray<A extends TypedArray>(array: A): A {
    if (array.buffer.byteLength < MIN_SHARED_BYTES) return array;
    const shared = (sharedCopies.get(array) as A | undefined) ?? toShared(array);
    if (shared !== array) {
      sharedCopies.set(array, shared);
      countTowardCollection(shared.buffer);
    }
    const { buffer } = shared;
    if (isNewTemporary(buffer)) this.temporaries.add(buffer);
    return shared;
  }
}

function isPool(value: unknown): value is StringPool {
  return typeof value === "object" && value !== null && "offsets" in value && "distinct" in value;
}
