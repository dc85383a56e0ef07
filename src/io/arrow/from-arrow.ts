import type { Batch } from "../../../runtime/columns/vector.js";
import { unsupported } from "../../../runtime/errors.js";
import type { StructType } from "../../types/data-type.js";

/** A table of Flechette or of apache-arrow. */
export interface ArrowTable {
  readonly schema: { readonly fields: readonly unknown[] };
  readonly numRows: number;
  getChildAt(index: number): unknown;
}

export function isArrowTable(value: unknown): value is ArrowTable {
  const table = value as Partial<ArrowTable> | null | undefined;
  return typeof table?.getChildAt === "function" && Array.isArray(table.schema?.fields);
}

/** The rows of an Arrow table. Arrays are shared with it where their layouts agree. */
export function fromArrow(_table: ArrowTable): { schema: StructType; batches: Batch[] } {
  throw unsupported("Reading an Arrow table");
}
