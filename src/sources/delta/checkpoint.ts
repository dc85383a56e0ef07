import { rowsOf } from "../../../runtime/columns/vector.js";
import type { ArrayValue, MapValue, Value } from "../../../runtime/values.js";
import type { DataType } from "../../types/data-type.js";
import { parseSchema } from "../../types/text/parse-type.js";
import type { IoContext } from "../files/format.js";
import { Options } from "../files/options.js";
import type { InputFile } from "../stores/input-file.js";
import type { Action } from "./actions.js";

/** A checkpoint's removals are of files that it does not add, and so are left out. */
const COLUMNS = `
  add STRUCT<path: STRING, deletionVector: STRUCT<storageType: STRING>>,
  sidecar STRUCT<path: STRING>,
  metaData STRUCT<partitionColumns: ARRAY<STRING>, configuration: MAP<STRING, STRING>>,
  protocol STRUCT<minReaderVersion: INT, readerFeatures: ARRAY<STRING>>`;

export async function readCheckpoint(
  file: InputFile,
  { settings, tasks, signal }: IoContext,
): Promise<Action[]> {
  const { PARQUET_READER } = await import("../formats/parquet/read.js");
  const schema = parseSchema(COLUMNS);
  const options = new Options({}, [], "reading a checkpoint");
  const reader = await PARQUET_READER.open({ files: [file], schema, options, settings, tasks, signal });
  const request = { columns: [...schema.fields.keys()], bounds: [], tasks, signal };
  const actions: Action[] = [];
  for await (const piece of reader.pieces(file, request)) {
    for (const row of (await piece.finish()).flatMap(rowsOf)) actions.push(asInJson(row, schema) as Action);
  }
  return actions;
}

function asInJson(value: Value, type: DataType): unknown {
  if (value !== null && type.kind === "struct") {
    const members = value as ArrayValue;
    return Object.fromEntries(
      type.fields.map(({ name, dataType }, at) => [name, asInJson(members[at], dataType)]),
    );
  }
  if (value !== null && type.kind === "map") {
    const { keys, values } = value as MapValue;
    return Object.fromEntries(keys.map((key, at) => [key, values[at]]));
  }
  return value;
}
