import { splitBatch } from "../../../runtime/columns/table.js";
import { type Batch, BATCH_ROWS } from "../../../runtime/columns/vector.js";
import { QueryError } from "../../../runtime/errors.js";
import { remembered } from "../../../runtime/memo.js";
import { Pacer } from "../../../runtime/scheduling/task.js";
import type { DataType, StructType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { childTypesOf } from "../../types/type-traits.js";
import type { Existing, Placement } from "../stores/node/staging.js";
import { basisOf } from "./file-snapshot.js";
import { type FileFormat, formatOfPath, type WriteContext, type WriteOptions } from "./format.js";
import { invalidOption, Options } from "./options.js";
import { Partitioner } from "./partitioner.js";
import { refuseWriteIntoTable } from "./table-formats.js";
import { type ByteParts, type Encoder, NO_BYTES, type WriteFormat } from "./writer.js";

const COMMON_OPTIONS = ["mode", "partitionBy", "partitionOverwriteMode", "path"];
const MODES = ["error", "errorifexists", "default", "overwrite", "append", "ignore"] as const;
/** For all the partitions of a write together. */
const MAX_HELD_BYTES = 2 ** 27;

interface SaveRequest extends WriteContext {
  readonly name: FileFormat;
  readonly format: WriteFormat;
  readonly path: string;
  readonly schema: StructType;
  readonly options: WriteOptions;
}

/** Writes one file if the path has the format's extension, and otherwise, as Spark always does, a folder. */
export async function save(request: SaveRequest, batches: AsyncIterable<Batch>): Promise<void> {
  const { name, format, path, schema, settings, tasks } = request;
  const options = new Options(request.options, [...COMMON_OPTIONS, ...format.optionNames], `writing ${name}`);
  const mode = options.choice("mode", MODES) ?? "error";
  if (path === "") throw invalidOption("path", path, "the path of a file or a folder");
  checkNames(schema, settings);
  const partitioner = new Partitioner(schema, partitionNames(options), settings);
  const kind = await format.prepare({ path, schema: partitioner.storedSchema, options, settings, tasks });

  const { LocalStore } = await import("../stores/node/local-store.js");
  const { localPath, pathCheck } = await import("../stores/node/paths.js");
  const { Staging } = await import("../stores/node/staging.js");
  const store = new LocalStore(pathCheck(path, request.permittedFolders));
  const target = localPath(path);
  // This undoes what a killed writer left half done, before anything is concluded from it.
  await store.head(target, request.signal);
  const staging = new Staging(target);
  // The time makes the order of the files' names the order in which they were written.
  const fileName = `part-${nextStamp()}-${staging.id}${kind.extension}`;
  const { isPartitioned } = partitioner;
  const isSingleFile = formatOfPath(path) === name && !isPartitioned && !/[\\/]$/.test(path);
  const intent: Intent = {
    path,
    mode,
    isPartitioned,
    overwritesPartitions: isPartitioned && overwriteMode(options, settings) === "dynamic",
    singleFile: isSingleFile ? fileName : undefined,
  };
  const decide = (existing: Existing): Placement => {
    const placement = placementOf(intent, existing);
    if (placement.kind === "replace") staging.checkReplaceable();
    return placement;
  };
  // Another writer may come between, so the commit decides again.
  if (decide(staging.existing()).kind === "skip") return;
  await refuseWriteIntoTable(store, target);

  const pacer = new Pacer(request.signal);
  const write = async (folder: string, parts: ByteParts): Promise<void> => {
    for await (const bytes of parts) {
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
        for (const [folder, encoder] of fullest(encoders)) await write(folder, encoder.flush?.() ?? []);
      }
    }
    for (const [folder, encoder] of encoders) await write(folder, encoder.finish());
    staging.append("_SUCCESS", NO_BYTES);
    await pacer.race(staging.flushToDisk());
    await staging.commit(decide, basisOf(request.inputs ?? []), request.signal);
  } finally {
    await staging.discard();
  }
}

/** The encoders that must let go of their rows, so that the rest hold no more than the limit. */
function fullest(encoders: ReadonlyMap<string, Encoder>): [string, Encoder][] {
  if (encoders.size === 1) return [];
  const heldBy = ([, encoder]: [string, Encoder]): number => encoder.heldBytes ?? 0;
  let held = 0;
  return [...encoders]
    .sort((left, right) => heldBy(left) - heldBy(right))
    .filter((entry) => (held += heldBy(entry)) > MAX_HELD_BYTES);
}

interface Intent {
  readonly path: string;
  readonly mode: (typeof MODES)[number];
  readonly isPartitioned: boolean;
  readonly overwritesPartitions: boolean;
  /** The only data file, if it should stand for the whole folder. */
  readonly singleFile: string | undefined;
}

function placementOf(intent: Intent, existing: Existing): Placement {
  const { path, mode, isPartitioned, overwritesPartitions, singleFile } = intent;
  if (existing !== undefined && mode === "ignore") return { kind: "skip" };
  if (existing !== undefined && mode !== "overwrite" && mode !== "append") {
    const reason = `${path} already exists. Set \`mode\` to overwrite, append or ignore.`;
    throw new QueryError("PATH_ALREADY_EXISTS", reason);
  }
  if (existing === "folder" && (mode === "append" || overwritesPartitions)) {
    return { kind: "merge", replacesFolders: mode === "overwrite" };
  }
  if (existing !== "file" || mode !== "append") return { kind: "replace", file: singleFile };
  if (isPartitioned) {
    throw new QueryError(
      "PATH_ALREADY_EXISTS",
      `${path} is a single file, so partitions cannot be added to it.`,
    );
  }
  return { kind: "adopt", name: `part-00000${/(\.\w+)?(\.gz)?$/i.exec(path)?.[0]}` };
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
