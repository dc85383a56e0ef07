/** Reads and writes of the cluster's files. */
import { unsupported } from "../../../runtime/errors.js";
import type { FileFormat, ReadOptions, SourceInput, WriteOptions } from "../../sources/files/format.js";
import type { StructType } from "../../types/data-type.js";
import { requireChoice } from "../../../runtime/argument-errors.js";
import { typeDdl } from "../../types/text/type-ddl.js";
import type { Message } from "./messages.js";

const SAVE_MODES = { append: 1, overwrite: 2, error: 3, errorifexists: 3, default: 3, ignore: 4 };

export function readMessage(format: FileFormat, input: SourceInput, given: ReadOptions): Message {
  if (input instanceof Uint8Array) throw unsupported("Reading this process's bytes on a cluster");
  const { schema, ...options } = withLowerCaseKeys(format, given);
  if (format === "csv") {
    // An embedded session detects a header, which Spark would silently take for a row.
    if (options.header === undefined) {
      throw unsupported("On a cluster, reading CSV without the `header` option");
    }
    options.inferschema ??= schema === undefined;
  }
  const ddl = typeof schema === "object" ? typeDdl(schema as StructType) : schema;
  return { read: { files: { format, schema: ddl, options: asText(options), paths: [input].flat() } } };
}

export function writeMessage(input: Message, format: FileFormat, path: string, given: WriteOptions): Message {
  const { mode = "error", partitionby = [], ...options } = withLowerCaseKeys(format, given);
  // As an embedded session does, and Spark does not.
  if (format === "csv") options.header ??= true;
  const modes = Object.keys(SAVE_MODES) as (keyof typeof SAVE_MODES)[];
  const saveMode = SAVE_MODES[requireChoice("`mode`", String(mode).toLowerCase(), modes)];
  return {
    write: {
      input,
      format,
      path,
      mode: saveMode,
      partitionBy: [partitionby].flat(),
      options: asText(options),
    },
  };
}

function withLowerCaseKeys(format: FileFormat, options: object): Record<string, unknown> {
  if (format === "arrow") throw unsupported("The Arrow file format on a cluster");
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([key, value]) => [key.toLowerCase(), value]));
}

function asText(options: Record<string, unknown>): Record<string, string> {
  return Object.fromEntries(Object.entries(options).map(([key, value]) => [key, String(value)]));
}
