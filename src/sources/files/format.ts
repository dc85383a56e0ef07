import { QueryError } from "../../../runtime/errors.js";
import type { TableSnapshot, TaskRunner } from "../../plans/table-provider.js";
import type { ObjectStore } from "../stores/object-store.js";
import type { StructType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";

/** @internal */
export const FILE_FORMATS = ["parquet", "csv", "json", "arrow"] as const;

/** @internal */
export type FileFormat = (typeof FILE_FORMATS)[number];

/** @internal A file, a folder or a glob; several of those; or the bytes of one file. */
export type SourceInput = string | readonly string[] | Uint8Array;

/** Spark's reader options, in any letter case. A value may also be given as text, as in SQL. */
export interface ReadOptions {
  /** The columns, in place of those that the files declare or suggest: DDL or a `StructType`. */
  readonly schema?: StructType | string | undefined;
  readonly [option: string]: unknown;
}

/** Spark's writer options, in any letter case. */
export interface WriteOptions {
  /** What to do when the path exists: `error` (the default), `overwrite`, `append` or `ignore`. */
  readonly mode?: string | undefined;
  /** Columns that become `name=value` folders. */
  readonly partitionBy?: string | readonly string[] | undefined;
  readonly [option: string]: unknown;
}

/** @internal */
export interface IoContext {
  readonly settings: Settings;
  readonly tasks: TaskRunner;
  readonly signal?: AbortSignal | undefined;
  /** For a path that came from SQL text: the only folders that it may lead to. */
  readonly permittedFolders?: readonly string[] | undefined;
  /** The stores that URLs lead to, by their scheme. */
  readonly stores?: ReadonlyMap<string, ObjectStore> | undefined;
}

/** @internal */
export interface WriteContext extends IoContext {
  /** What the rows are computed from. */
  readonly inputs?: readonly TableSnapshot[] | undefined;
}

/** @internal */
export function accessDenied(path: string): QueryError {
  const reason = `The path \`${path}\` leads outside the folders that the session's fileAccess option allows.`;
  return new QueryError("FILE_ACCESS_DENIED", reason);
}

const FORMATS_BY_EXTENSION: ReadonlyMap<string, FileFormat> = new Map([
  ["parquet", "parquet"],
  ["csv", "csv"],
  ["tsv", "csv"],
  ["json", "json"],
  ["jsonl", "json"],
  ["ndjson", "json"],
  ["arrow", "arrow"],
  ["arrows", "arrow"],
  ["feather", "arrow"],
  ["ipc", "arrow"],
]);

/** @internal The format that a file's extension stands for. */
export function formatOfPath(path: string): FileFormat | undefined {
  const extension = /\.(\w+)(\.gz)?$/.exec(path.toLowerCase())?.[1];
  return FORMATS_BY_EXTENSION.get(extension ?? "");
}
