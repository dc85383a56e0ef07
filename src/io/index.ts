import type { Batch } from "../../runtime/columns/vector.js";
import { unsupported } from "../../runtime/errors.js";
import type { DataSource } from "../plans/data-source.js";
import type { StructType } from "../types/data-type.js";
import type { FileFormat, IoContext, ReadOptions, SourceInput, WriteOptions } from "./format.js";
import type { ReadFormat } from "./reader.js";

export { FILE_FORMATS, formatOfPath } from "./format.js";
export type { FileFormat, IoContext, ReadOptions, WriteOptions } from "./format.js";

const READERS: Readonly<Partial<Record<FileFormat, () => Promise<ReadFormat>>>> = {
  parquet: async () => (await import("./parquet/read.js")).PARQUET_READER,
  csv: async () => (await import("./csv/read.js")).CSV_READER,
  json: async () => (await import("./json/read.js")).JSON_READER,
};

/** Opens files, reading only enough of them to know the schema. */
export async function openSource(
  format: FileFormat,
  input: SourceInput,
  options: ReadOptions,
  context: IoContext,
): Promise<DataSource> {
  const [{ openFileSource }, reader] = await Promise.all([import("./source.js"), READERS[format]?.()]);
  if (reader === undefined) throw unsupported(`Reading ${format}`);
  return openFileSource(format, reader, input, options, context);
}

/** Writes rows to `path`, which changes only once all of them are written. */
export async function writeBatches(
  format: FileFormat,
  _path: string,
  _schema: StructType,
  _batches: AsyncIterable<Batch>,
  _options: WriteOptions,
  _context: IoContext,
): Promise<void> {
  throw unsupported(`Writing ${format}`);
}
