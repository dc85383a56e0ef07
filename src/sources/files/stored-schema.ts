import type { Batch, Vector } from "../../../runtime/columns/vector.js";
import { QueryError } from "../../../runtime/errors.js";
import { type StructType, valueKindOf } from "../../types/data-type.js";
import { typeSql } from "../../types/type-traits.js";
import { adapterOf, adaptVector, matchFields, mergeTypes } from "../formats/vectors/adapt.js";
import { constantVector } from "../formats/vectors/select.js";
import type { InputFile } from "../stores/input-file.js";
import type { OpenRequest } from "./reader.js";

/** The schema of files that declare their own: the user's, the first file's, or with `mergeSchema` that of all. */
export async function chooseSchema(
  { files, schema, options, settings }: OpenRequest,
  schemaOf: (file: InputFile) => Promise<StructType>,
): Promise<StructType> {
  if (schema !== undefined) return schema;
  let merged = await schemaOf(files[0]);
  for (const file of options.boolean("mergeSchema") === true ? files.slice(1) : []) {
    const own = await schemaOf(file);
    const next = mergeTypes(merged, own, settings.caseSensitive);
    if (next === undefined) {
      const reason = `The file ${file.name} has ${typeSql(own)}, which does not merge with ${typeSql(merged)}.`;
      throw new QueryError("CANNOT_MERGE_SCHEMAS", reason);
    }
    merged = next as StructType;
  }
  return merged;
}

/** Reads each file's metadata when it is first needed, and only then. */
export function perFile<Metadata>(read: (file: InputFile) => Promise<Metadata>): typeof read {
  const known = new Map<InputFile, Metadata>();
  return async (file) => {
    const metadata = known.get(file) ?? (await read(file));
    known.set(file, metadata);
    return metadata;
  };
}

/** Takes all the files to be as dense as the largest. */
export async function estimateRows(
  files: readonly InputFile[],
  metadataOf: (file: InputFile) => Promise<{ readonly rowCount: number }>,
): Promise<number> {
  if (files.length === 0) return 0;
  const largest = files.reduce((best, file) => (file.size > best.size ? file : best));
  const rowsPerByte = (await metadataOf(largest)).rowCount / largest.size;
  return Math.round(files.reduce((sum, file) => sum + file.size * rowsPerByte, 0));
}

interface Projection {
  /** The positions in the file's own schema to decode. */
  readonly stored: readonly number[];
  /** From a batch of the stored columns to one of the wanted columns. */
  apply(batch: Batch): Batch;
}

/** Finds some columns of the schema in a file by name. One that it lacks is NULL, and a narrower one is widened. */
export function projectFile(
  file: InputFile,
  own: StructType,
  schema: StructType,
  columns: readonly number[],
  caseSensitive: boolean,
): Projection {
  const stored: number[] = [];
  const positions = matchFields(own.fields, schema.fields, caseSensitive);
  const makers = columns.map((column): ((batch: Batch) => Vector) => {
    const { name, dataType } = schema.fields[column];
    const position = positions[column];
    if (position < 0) return ({ length }) => constantVector(valueKindOf(dataType), null, length);
    const storedType = own.fields[position].dataType;
    const adapter = adapterOf(storedType, dataType, caseSensitive);
    if (adapter === undefined) {
      throw new QueryError(
        "FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH",
        `Cannot read ${file.name}: its column \`${name}\` is ${typeSql(storedType)}, not ${typeSql(dataType)}.`,
      );
    }
    const index = stored.push(position) - 1;
    return ({ columns }) => adaptVector(columns[index], dataType, adapter);
  });
  return {
    stored,
    apply: (batch) => ({ length: batch.length, columns: makers.map((make) => make(batch)) }),
  };
}
