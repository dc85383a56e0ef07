/** Spark's responses as batches, checked against what the DataFrame promised. */
import { tableFromIPC } from "@uwdata/flechette";
import type { Batch } from "../../../runtime/columns/vector.js";
import { QueryError } from "../../../runtime/errors.js";
import { fromArrow } from "../../sources/formats/arrow/from-arrow.js";
import type { DataType, StructType } from "../../types/data-type.js";
import { childTypesOf, isNested } from "../../types/type-traits.js";
import { typeFrom, type TypeMessage } from "./data-types.js";
import type { Message } from "./messages.js";

export interface ExecuteResponse {
  readonly id?: string;
  readonly schema?: TypeMessage;
  readonly arrow?: { readonly data: Uint8Array; readonly rowCount?: string; readonly startOffset?: string };
  readonly sqlResult?: { readonly relation: Message };
  readonly checkpoint?: { readonly cached: Message };
  readonly complete?: Message;
}

export async function* resultBatches(
  responses: AsyncIterable<ExecuteResponse>,
  expected: StructType,
): AsyncGenerator<Batch> {
  let received = 0;
  for await (const { schema, arrow } of responses) {
    if (schema !== undefined) requireSameTypes(typeFrom(schema), expected);
    if (arrow === undefined) continue;
    const { data, rowCount = 0, startOffset = received } = arrow;
    const length = Number(rowCount);
    const batches = expected.fields.length === 0 ? [{ length, columns: [] }] : arrowBatches(data);
    if (
      Number(startOffset) !== received ||
      batches.reduce((rows, batch) => rows + batch.length, 0) !== length
    ) {
      throw new QueryError(
        "REMOTE_ERROR",
        `After ${received} rows, Spark's result has a gap or a repetition.`,
      );
    }
    received += length;
    yield* batches.filter((batch) => batch.length > 0);
  }
}

export function arrowBatches(data: Uint8Array): Batch[] {
  // Typed arrays need an aligned start, which a field inside a message lacks.
  return fromArrow(tableFromIPC(new Uint8Array(data), { useBigInt: true, useBigIntTimestamp: true })).batches;
}

function requireSameTypes(actual: DataType, expected: DataType): void {
  if (layoutOf(actual) === layoutOf(expected)) return;
  throw new QueryError(
    "REMOTE_SCHEMA_CHANGED",
    `Spark gives ${actual.simpleString()} for a DataFrame of ${expected.simpleString()}. ` +
      "A table or a setting may have changed since the DataFrame was made.",
  );
}

function layoutOf(type: DataType): string {
  return isNested(type) ? `${type.kind}<${childTypesOf(type).map(layoutOf).join()}>` : type.simpleString();
}
