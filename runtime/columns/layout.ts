import type { ValueKind } from "../values.js";
import type { Pool } from "./nested-pool.js";
import { type Storage, storageOf } from "./storage.js";
import type { Vector } from "./vector.js";

/** All that generated code assumes about a column. A stage runs only on vectors that fit its layouts. */
export interface ColumnLayout {
  readonly kind: ValueKind;
  readonly storage: Storage;
  readonly nullable: boolean;
  readonly pool: Pool | null;
  readonly min: number;
  readonly max: number;
}

export function layoutOf({ kind, values, nulls, pool, min, max }: Vector): ColumnLayout {
  return { kind, storage: storageOf(values), nullable: nulls !== null, pool, min, max };
}

export function fitsLayout(vector: Vector, layout: ColumnLayout): boolean {
  return (
    storageOf(vector.values) === layout.storage &&
    vector.pool?.id === layout.pool?.id &&
    (vector.nulls === null || layout.nullable) &&
    vector.min >= layout.min &&
    vector.max <= layout.max
  );
}
