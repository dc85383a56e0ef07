import { storageFor } from "../../codegen/columns.js";
import { isInteger } from "../../codegen/operand.js";
import { type ColumnLayout, layoutOf } from "../../runtime/columns/layout.js";
import { PoolBuilder } from "../../runtime/columns/string-pool.js";
import type { Table } from "../../runtime/columns/table.js";
import { vectorOf } from "../../runtime/columns/vector.js";
import type { ValueKind } from "../../runtime/values.js";
import type { Expression } from "../expressions/expression.js";
import { representationOf } from "../expressions/representation.js";
import { valueKindOf } from "../types/data-type.js";

export function kindsOf(columns: readonly Expression[]): ValueKind[] {
  return columns.map((column) => valueKindOf(column.dataType));
}

const UNKNOWN_TEXTS = new PoolBuilder(false).finish();

/** Stands in for rows that have not been computed. Code for it assumes only what the types say. */
export function placeholderTable(columns: readonly Expression[]): Table {
  const layouts = columns.map(({ dataType, nullable }): ColumnLayout => {
    if (dataType.kind === "string") {
      return { ...layoutOf(vectorOf("string", [])), pool: UNKNOWN_TEXTS, nullable };
    }
    const representation = representationOf(dataType);
    const { min, max } = isInteger(representation) ? representation : { min: -Infinity, max: Infinity };
    const storage = storageFor(representation);
    return { kind: valueKindOf(dataType), storage, nullable, pool: null, min: Number(min), max: Number(max) };
  });
  return { layouts, batches: [], rowCount: 0 };
}
