import type { Batch } from "../../../runtime/columns/vector.js";
import type { TableProvider } from "../../plans/table-provider.js";
import type { StructType } from "../../types/data-type.js";
import type {
  FileFormat,
  IoContext,
  ReadOptions,
  SourceInput,
  WriteContext,
  WriteOptions,
} from "./format.js";
import type { ReadFormat } from "./reader.js";
import type { WriteFormat } from "./writer.js";

export { FILE_FORMATS, formatOfPath } from "./format.js";
export type { FileFormat, IoContext, ReadOptions, WriteOptions } from "./format.js";

const READERS: Readonly<Record<FileFormat, () => Promise<ReadFormat>>> = {
  parquet: async () => (await import("../formats/parquet/read.js")).PARQUET_READER,
  csv: async () => (await import("../formats/csv/read.js")).CSV_READER,
  json: async () => (await import("../formats/json/read.js")).JSON_READER,
  arrow: async () => (await import("../formats/arrow/read.js")).ARROW_READER,
};

const WRITERS: Readonly<Record<FileFormat, () => Promise<WriteFormat>>> = {
  parquet: async () => (await import("../formats/parquet/write.js")).PARQUET_WRITER,
  csv: async () => (await import("../formats/csv/write.js")).CSV_WRITER,
  json: async () => (await import("../formats/json/write.js")).JSON_WRITER,
  arrow: async () => (await import("../formats/arrow/write.js")).ARROW_WRITER,
};

/** Opens files, reading only enough of them to know the schema. */
export async function openSource(
  format: FileFormat,
  input: SourceInput,
  options: ReadOptions,
  context: IoContext,
): Promise<TableProvider> {
  const [{ openFileTable }, reader] = await Promise.all([import("./file-table.js"), READERS[format]()]);
  return openFileTable(format, reader, input, options, context);
}

/** Writes rows to `path`, which changes only once all of them are written. */
export async function writeBatches(
  format: FileFormat,
  path: string,
  schema: StructType,
  batches: AsyncIterable<Batch>,
  options: WriteOptions,
  context: WriteContext,
): Promise<void> {
  const [{ save }, writer] = await Promise.all([import("./save.js"), WRITERS[format]()]);
  return save({ ...context, name: format, format: writer, path, schema, options }, batches);
}
