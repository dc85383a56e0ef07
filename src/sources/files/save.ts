import { splitBatch } from "../../../runtime/columns/table.js";
import { type Batch, BATCH_ROWS } from "../../../runtime/columns/vector.js";
import { QueryError } from "../../../runtime/errors.js";
import { remembered } from "../../../runtime/memo.js";
import { Pacer } from "../../../runtime/scheduling/task.js";
import type { DataType, StructType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { childTypesOf } from "../../types/type-traits.js";
import { type FileFormat, formatOfPath, type IoContext, type WriteOptions } from "./format.js";
import { invalidOption, Options } from "./options.js";
import { Partitioner } from "./partitioner.js";
import { type Encoder, NO_BYTES, type WriteFormat } from "./writer.js";

const COMMON_OPTIONS = ["mode", "partitionBy", "partitionOverwriteMode", "path"];
const MODES = ["error", "errorifexists", "default", "overwrite", "append", "ignore"] as const;

interface SaveRequest extends IoContext {
  readonly name: FileFormat;
  readonly format: WriteFormat;
  readonly path: string;
  readonly schema: StructType;
  readonly options: WriteOptions;
}

/** Writes one file if the path has the format's extension, and otherwise, as Spark always does, a folder. */
export async function save(request: SaveRequest, batches: AsyncIterable<Batch>): Promise<void> {
  const { name, format, path, schema, settings } = request;
  const options = new Options(request.options, [...COMMON_OPTIONS, ...format.optionNames], `writing ${name}`);
  const mode = options.choice("mode", MODES) ?? "error";
  if (path === "") throw invalidOption("path", path, "the path of a file or a folder");
  checkNames(schema, settings);
  const partitioner = new Partitioner(schema, partitionNames(options), settings);
  const kind = await format.prepare({ path, schema: partitioner.storedSchema, options, settings });

  const { Staging } = await import("../stores/node/staging.js");
  const staging = new Staging(path, request.permittedFolders);
  const { existing } = staging;
  if (existing !== undefined && mode === "ignore") return;
  if (existing !== undefined && mode !== "overwrite" && mode !== "append") {
    throw new QueryError(
      "PATH_ALREADY_EXISTS",
      `${path} already exists. Set \`mode\` to overwrite, append or ignore.`,
    );
  }
  const overwritesPartitions = partitioner.isPartitioned && overwriteMode(options, settings) === "dynamic";
  const keepsOld =
    existing === "folder"
      ? mode === "append" || overwritesPartitions
      : existing === "file" && mode === "append";
  if (!keepsOld) staging.checkReplaceable();
  if (existing === "file" && keepsOld && partitioner.isPartitioned) {
    throw new QueryError(
      "PATH_ALREADY_EXISTS",
      `${path} is a single file, so partitions cannot be added to it.`,
    );
  }
  const isSingleFile =
    formatOfPath(path) === name && !partitioner.isPartitioned && !keepsOld && !/[\\/]$/.test(path);
  // The time makes the order of the files' names the order in which they were written.
  const fileName = isSingleFile ? "" : `part-${nextStamp()}-${staging.id}${kind.extension}`;

  const pacer = new Pacer(request.signal);
  const write = async (folder: string, parts: Iterable<Uint8Array>): Promise<void> => {
    for (const bytes of parts) {
      staging.append(folder + fileName, bytes);
      await pacer.checkpoint();
    }
  };

  try {
    const encoders = new Map<string, Encoder>(partitioner.isPartitioned ? [] : [["", kind.createEncoder()]]);
    for await (const batch of batches) {
      for (const slice of splitBatch(batch, BATCH_ROWS)) {
        for (const [folder, rows] of partitioner.split(slice)) {
          const encoder = remembered(encoders, folder, () => kind.createEncoder());
          await write(folder, encoder.add(rows));
        }
      }
    }
    for (const [folder, encoder] of encoders) await write(folder, encoder.finish());
    if (!isSingleFile) staging.append("_SUCCESS", NO_BYTES);
    if (keepsOld && existing === "file") {
      await staging.adoptExisting(`part-00000${/(\.\w+)?(\.gz)?$/i.exec(path)?.[0]}`);
    }
    await pacer.race(staging.flushToDisk());
    if (keepsOld && existing === "folder") staging.merge(mode === "overwrite");
    else staging.replace();
  } finally {
    await staging.discard();
  }
}

function nextStamp(): number {
  return Math.floor((performance.timeOrigin + performance.now()) * 1000);
}

function overwriteMode(options: Options, { entries }: Settings): string | undefined {
  const chosen = options.choice("partitionOverwriteMode", ["static", "dynamic"]);
  return chosen ?? entries.get("spark.sql.sources.partitionOverwriteMode")?.toLowerCase();
}

function partitionNames(options: Options): string[] {
  return [options.raw("partitionBy") ?? []].flat().map(String);
}

function checkNames(type: DataType, settings: Settings): void {
  const seen = new Set<string>();
  for (const { name } of type.kind === "struct" ? type.fields : []) {
    const key = settings.caseSensitive ? name : name.toLowerCase();
    if (seen.has(key)) {
      throw new QueryError("COLUMN_ALREADY_EXISTS", `A file cannot have two columns named \`${name}\`.`);
    }
    seen.add(key);
  }
  for (const child of childTypesOf(type)) checkNames(child, settings);
}
