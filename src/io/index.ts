import type { Batch } from "../../runtime/columns/vector.js";
import { unsupported } from "../../runtime/errors.js";
import type { DataSource } from "../plans/data-source.js";
import type { StructType } from "../types/data-type.js";
import type { FileFormat, IoContext, ReadOptions, WriteOptions } from "./format.js";

export { FILE_FORMATS, formatOfPath } from "./format.js";
export type { FileFormat, IoContext, ReadOptions, WriteOptions } from "./format.js";

/** Opens a file, a folder, a glob, several of those, or a file's bytes, reading only enough to know the schema. */
export async function openSource(
  format: FileFormat,
  _input: string | readonly string[] | Uint8Array,
  _options: ReadOptions,
  _context: IoContext,
): Promise<DataSource> {
  throw unsupported(`Reading ${format}`);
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
