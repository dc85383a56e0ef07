import type { Batch } from "../../../runtime/columns/vector.js";
import { QueryError } from "../../../runtime/errors.js";
import type { TaskRunner } from "../../plans/table-provider.js";
import type { DataType, StructType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { typeSql } from "../../types/type-traits.js";
import type { Options } from "./options.js";

/** What each format gives the code that handles save modes, partitions and files. */
export interface WriteFormat {
  readonly optionNames: readonly string[];
  /** Checks the options and the types, before anything is written. */
  prepare(request: WriteRequest): FileKind | Promise<FileKind>;
}

export interface WriteRequest {
  readonly path: string;
  /** Without the partition columns. */
  readonly schema: StructType;
  readonly options: Options;
  readonly settings: Settings;
  readonly tasks: TaskRunner;
}

export interface FileKind {
  readonly extension: string;
  createEncoder(): Encoder;
}

/**
 * Makes one file. Each call gives the bytes that come next, in parts that are each valid until the next is asked
 * for. The event loop may turn between parts, so long work gives empty ones.
 */
export interface Encoder {
  add(batch: Batch): ByteParts;
  /** The memory that `flush` would free. */
  readonly heldBytes?: number;
  flush?(): ByteParts;
  finish(): ByteParts;
}

export type ByteParts = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export const NO_BYTES = new Uint8Array(0);

export function refuseColumns(
  { fields }: StructType,
  format: string,
  isRefused: (type: DataType) => boolean,
): void {
  const field = fields.find(({ dataType }) => isRefused(dataType));
  if (field === undefined) return;
  const reason = `${format} cannot hold the column \`${field.name}\`, which is ${typeSql(field.dataType)}.`;
  throw new QueryError("UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE", reason);
}
