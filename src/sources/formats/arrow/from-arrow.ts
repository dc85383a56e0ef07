import { type Batch, sliceVector, type Vector } from "../../../../runtime/columns/vector.js";
import { mapInSteps, type Steps, withoutPause } from "../../../../runtime/scheduling/steps.js";
import type { StructType } from "../../../types/data-type.js";
import { check, unreadable } from "../../stores/input-file.js";
import { vectorOfChunk } from "./chunks.js";
import type { ArrowColumn, ArrowField } from "./layout.js";
import { checkSupported, schemaOfArrow } from "./types.js";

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
export function fromArrow(table: ArrowTable): { schema: StructType; batches: Batch[] } {
  try {
    const schema = schemaOfArrow(table.schema.fields as ArrowField[]);
    return { schema, batches: withoutPause(batchesOfArrow(table, [...schema.fields.keys()])) };
  } catch (error) {
    throw unreadable({ name: "the Arrow table" }, error);
  }
}

/** Some of a table's columns. */
export function* batchesOfArrow(table: ArrowTable, positions: readonly number[]): Steps<Batch[]> {
  if (positions.length === 0) return [{ length: table.numRows, columns: [] }];
  const columns = yield* mapInSteps(positions, (position) => {
    const field = table.schema.fields[position] as ArrowField;
    checkSupported(field);
    const { data } = table.getChildAt(position) as ArrowColumn;
    return data.filter(({ length }) => length > 0).map((chunk) => vectorOfChunk(chunk, field.type));
  });

  // Flechette lets each column be cut into chunks of its own.
  const batches: Batch[] = [];
  while (columns.some((chunks) => chunks.length > 0)) {
    check(
      columns.every((chunks) => chunks.length > 0),
      "its columns differ in length",
    );
    const length = columns.reduce((least, [{ values }]) => Math.min(least, values.length), Infinity);
    batches.push({ length, columns: columns.map((chunks) => takeRows(chunks, length)) });
  }
  return batches;
}

function takeRows(chunks: Vector[], length: number): Vector {
  const [first] = chunks;
  if (first.values.length === length) chunks.shift();
  else chunks[0] = sliceVector(first, length, first.values.length);
  return sliceVector(first, 0, length);
}
