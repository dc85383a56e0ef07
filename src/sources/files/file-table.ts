import { QueryError } from "../../../runtime/errors.js";
import { JobQueue } from "../../../runtime/scheduling/job-queue.js";
import {
  fixedTable,
  type ProviderContext,
  type TableProvider,
  type TableSnapshot,
} from "../../plans/table-provider.js";
import { type StructField, StructType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { parseSchema } from "../../types/text/parse-type.js";
import { sameType } from "../../types/type-traits.js";
import { adapterOf, findField } from "../formats/vectors/adapt.js";
import { FileSnapshot } from "./file-snapshot.js";
import type { FileFormat, IoContext, ReadOptions, SourceInput } from "./format.js";
import { listInput } from "./listing.js";
import { invalidOption, Options } from "./options.js";
import { discoverPartitions } from "./partitions.js";
import type { ReadFormat } from "./reader.js";

const COMMON_OPTIONS = ["schema", "path", "basePath", "pathGlobFilter", "recursiveFileLookup"];

interface FileSet {
  readonly name: FileFormat;
  readonly format: ReadFormat;
  readonly input: SourceInput;
  readonly options: Options;
}

export async function openFileTable(
  name: FileFormat,
  format: ReadFormat,
  input: SourceInput,
  given: ReadOptions,
  context: IoContext,
): Promise<TableProvider> {
  const options = new Options(given, [...COMMON_OPTIONS, ...format.optionNames], `reading ${name}`);
  const files = { name, format, input, options };
  const snapshot = await takeSnapshot(files, declaredSchema(options, context.settings), context);
  const description = `${name} ${labelOf(input)}`;
  if (input instanceof Uint8Array) return fixedTable(description, snapshot);
  return new FileTable(description, snapshot, files, { ...context, signal: undefined });
}

/** As in Spark, its files are listed when it is opened and when it is refreshed, and not for each statement. */
class FileTable implements TableProvider {
  /** A slow refresh must not undo a later one. */
  private readonly refreshes = new JobQueue();

  constructor(
    readonly description: string,
    public lastSeen: TableSnapshot,
    private readonly files: FileSet,
    private readonly context: IoContext,
  ) {}

  snapshot(): TableSnapshot {
    return this.lastSeen;
  }

  /** Queries were made with the old columns, so those are kept where they can hold the new data. */
  refresh({ signal }: ProviderContext): Promise<void> {
    return this.refreshes.run(async () => {
      const context = { ...this.context, signal };
      const { schema: old } = this.lastSeen;
      const fresh = await takeSnapshot(
        this.files,
        declaredSchema(this.files.options, context.settings),
        context,
      );
      const fits = (field: StructField): boolean => canHold(field, fresh.schema, context.settings);
      const needsOld = !sameType(fresh.schema, old) && old.fields.every(fits);
      this.lastSeen = needsOld ? await takeSnapshot(this.files, old, context) : fresh;
    }, signal);
  }
}

function canHold(
  { name, dataType }: StructField,
  { fields }: StructType,
  { caseSensitive }: Settings,
): boolean {
  const position = findField(fields, name, caseSensitive);
  if (position < 0) return false;
  return (
    dataType.kind === "string" || adapterOf(fields[position].dataType, dataType, caseSensitive) !== undefined
  );
}

async function takeSnapshot(
  { name, format, input, options }: FileSet,
  declared: StructType | undefined,
  context: IoContext,
): Promise<FileSnapshot> {
  const { settings, tasks, signal } = context;
  const listing = await listInput(name, input, options, context);
  const { listed } = listing;
  if (listed.length === 0 && declared === undefined) {
    const reason = `There is no data in ${labelOf(input)} to take a schema from. Give one with the option \`schema\`.`;
    throw new QueryError("UNABLE_TO_INFER_SCHEMA", reason);
  }

  const partitions = discoverPartitions(listed, declared, settings);
  const isStored = ({ name }: { name: string }): boolean =>
    findField(partitions.fields, name, settings.caseSensitive) < 0;
  const files = listed.map(({ file }) => file);
  const schema = declared && new StructType(declared.fields.filter(isStored));
  const reader = await format.open({ files, schema, options, settings, tasks, signal });
  return new FileSnapshot(reader, listing, partitions, settings.caseSensitive);
}

function labelOf(input: SourceInput): string {
  return input instanceof Uint8Array ? `${input.length} bytes` : [input].flat().join(", ");
}

function declaredSchema(options: Options, settings: Settings): StructType | undefined {
  const given = options.raw("schema");
  if (given === undefined || given instanceof StructType) return given;
  if (typeof given === "string") return parseSchema(given, settings);
  throw invalidOption("schema", String(given), "DDL text or a StructType");
}
