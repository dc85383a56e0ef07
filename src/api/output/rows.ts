/** Builds result rows from batches, a slice at a time, so that the event loop keeps turning. */
import { splitBatch } from "../../../runtime/columns/table.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import { suggestion } from "../../../runtime/suggest.js";
import { Pacer } from "../../../runtime/scheduling/task.js";
import type { StructType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { invalidArgument, requireChoice } from "../arguments.js";
import { ColumnReader } from "./column-reader.js";
import type { CollectOptions } from "./options.js";
import { recordShapeOf } from "./record-shape.js";

/** A few milliseconds of work. */
const CELLS_PER_SLICE = 16_384;

const OPTION_NAMES = ["rows", "values", "signal", "onProgress"];

export async function* rowSlices(
  batches: AsyncIterable<Batch>,
  schema: StructType,
  options: CollectOptions,
  settings: Settings,
): AsyncGenerator<unknown[]> {
  const buildRows = rowBuilder(schema, options, settings);
  const rowsPerSlice = Math.ceil(CELLS_PER_SLICE / Math.max(1, schema.fields.length));
  const pacer = new Pacer(options.signal);
  for await (const batch of batches) {
    for (const slice of splitBatch(batch, rowsPerSlice)) {
      await pacer.checkpoint();
      yield buildRows(slice);
    }
  }
}

function checkOptionNames(options: CollectOptions): void {
  const stray = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (stray === undefined) return;
  throw invalidArgument(`Reading rows has no option \`${stray}\`.${suggestion(stray, OPTION_NAMES)}`);
}

function rowBuilder(
  { fields }: StructType,
  options: CollectOptions,
  settings: Settings,
): (batch: Batch) => unknown[] {
  checkOptionNames(options);
  const form = requireChoice("`rows`", options.rows ?? "objects", ["objects", "arrays"]);
  const mode = requireChoice("`values`", options.values ?? "exact", ["exact", "plain", "json", "text"]);
  const columns = fields.map((field) => new ColumnReader(field.dataType, mode, settings));
  const { keys, blank } = recordShapeOf(fields.map((field) => field.name));

  return (batch) => {
    const readers = columns.map((column, ordinal) => column.open(batch.columns[ordinal]));
    const rows = new Array<unknown>(batch.length);
    for (let row = 0; row < rows.length; row++) {
      if (form === "arrays") {
        rows[row] = readers.map((read) => read(row));
        continue;
      }
      const record = { ...blank };
      for (let ordinal = 0; ordinal < keys.length; ordinal++) record[keys[ordinal]] = readers[ordinal](row);
      rows[row] = record;
    }
    return rows;
  };
}
