import type { ValueKind } from "../values.js";
import type { StringPool } from "./string-pool.js";
import type { Vector } from "./vector.js";

/** How the values of a column are made up: they are plain, or nested and have these parts. */
export type Shape = ValueKind | NestedShape;

export interface NestedShape {
  readonly nesting: Nesting;
  readonly children: readonly Shape[];
}

export type Nesting = "array" | "map" | "struct";

/**
 * Arrays, maps or structs, as columns of their parts. A column holds codes into it, as it does for strings, so a
 * nested value passes through a join or a sort as an integer.
 */
export interface NestedPool extends Pick<StringPool, "id" | "size" | "isStored"> {
  readonly nesting: Nesting;
  /** Entry `code` is the rows of the children from `offsets[code]` to `offsets[code + 1]`. A struct's is row `code`. */
  readonly offsets: Int32Array;
  /** An array's elements; a map's keys and values; a struct's fields. */
  readonly children: readonly Vector[];
  /** Equal values may have different codes. */
  readonly distinct: false;
}

export type Pool = StringPool | NestedPool;

export function isNestedPool(pool: Pool | null): pool is NestedPool {
  return pool !== null && "children" in pool;
}

export function isStringPool(pool: Pool | null): pool is StringPool {
  return pool !== null && "bytes" in pool;
}

/** Whether some part is a JavaScript object for each row, which workers cannot share. */
export function holdsObjects(pool: Pool | null): boolean {
  return (
    isNestedPool(pool) &&
    pool.children.some((child) => Array.isArray(child.values) || holdsObjects(child.pool))
  );
}
