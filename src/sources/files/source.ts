import type { Batch } from "../../../runtime/columns/vector.js";
import { QueryError } from "../../../runtime/errors.js";
import { compareValues } from "../../../runtime/ordering.js";
import type { Value } from "../../../runtime/values.js";
import {
  type ColumnBound,
  fixedTable,
  type ScanRequest,
  type TableProvider,
  type TableSnapshot,
  type TableStatistics,
} from "../../plans/table-provider.js";
import { type DataType, StructType, valueKindOf } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { parseSchema } from "../../types/text/parse-type.js";
import { mayMeet } from "./bounds.js";
import { checkUnchanged, type InputFile } from "../stores/input-file.js";
import type { FileFormat, IoContext, ReadOptions, SourceInput } from "./format.js";
import { listInput } from "./listing.js";
import { invalidOption, Options } from "./options.js";
import { discoverPartitions, type Partitions } from "./partitions.js";
import type { FormatReader, Piece, ReadFormat } from "./reader.js";
import { findField } from "../formats/vectors/adapt.js";
import { constantVector } from "../formats/vectors/select.js";
import { withoutLengthLimits } from "../../functions/casts/rules.js";
import { deeplyNullable } from "../../functions/collections/common-types.js";

const COMMON_OPTIONS = ["schema", "path", "basePath", "pathGlobFilter", "recursiveFileLookup"];
/** Enough that a worker has its next piece at hand while the calling thread is busy with the query. */
const SMALL_PIECES_PER_THREAD = 3;

export async function openFileSource(
  name: FileFormat,
  format: ReadFormat,
  input: SourceInput,
  given: ReadOptions,
  context: IoContext,
): Promise<TableProvider> {
  const { settings, tasks, signal } = context;
  const options = new Options(given, [...COMMON_OPTIONS, ...format.optionNames], `reading ${name}`);
  const declared = declaredSchema(options, settings);
  const listed = await listInput(input, options, context);
  const label = input instanceof Uint8Array ? `${input.length} bytes` : [input].flat().join(", ");
  if (listed.length === 0 && declared === undefined) {
    const reason = `There is no data in ${label} to take a schema from. Give one with the option \`schema\`.`;
    throw new QueryError("UNABLE_TO_INFER_SCHEMA", reason);
  }

  const partitions = discoverPartitions(listed, declared, settings);
  const isStored = ({ name }: { name: string }): boolean =>
    findField(partitions.fields, name, settings.caseSensitive) < 0;
  const files = listed.map(({ file }) => file);
  const schema = declared && new StructType(declared.fields.filter(isStored));
  const reader = await format.open({ files, schema, options, settings, tasks, signal });

  // A folder's name takes the place of a stored column with the same name.
  const stored = reader.schema.fields.map((field, index): ColumnOrigin => {
    const partition = findField(partitions.fields, field.name, settings.caseSensitive);
    return partition < 0 ? { isPartition: false, index } : { isPartition: true, index: partition };
  });
  const added = partitions.fields
    .map((_, index): ColumnOrigin => ({ isPartition: true, index }))
    .filter(({ index }) => !stored.some((origin) => origin.isPartition && origin.index === index));
  return fixedTable(`${name} ${label}`, new FolderSnapshot(reader, files, partitions, [...stored, ...added]));
}

function declaredSchema(options: Options, settings: Settings): StructType | undefined {
  const given = options.raw("schema");
  if (given === undefined || given instanceof StructType) return given;
  if (typeof given === "string") return parseSchema(given, settings);
  throw invalidOption("schema", String(given), "DDL text or a StructType");
}

/** A position among the partition columns, or among the reader's. */
interface ColumnOrigin {
  readonly isPartition: boolean;
  readonly index: number;
}

class FolderSnapshot implements TableSnapshot {
  readonly schema: StructType;
  readonly statistics: TableStatistics;

  constructor(
    private readonly reader: FormatReader,
    private readonly files: readonly InputFile[],
    private readonly partitions: Partitions,
    private readonly origins: readonly ColumnOrigin[],
  ) {
    const fields = origins.map(
      ({ isPartition, index }) => (isPartition ? partitions : reader.schema).fields[index],
    );
    this.schema = asNullable(new StructType(fields)) as StructType;
    this.statistics = { rowCount: reader.estimatedRows };
  }

  /** Decoding runs ahead of the query by a few pieces for each thread, and no further, which bounds memory. */
  async *scan(request: ScanRequest): AsyncIterable<Batch> {
    const started: Piece[] = [];
    async function* drain(keep: number): AsyncIterable<Batch> {
      for (const piece of started.splice(0, Math.max(0, started.length - keep))) {
        const batches = await piece.finish();
        request.onProgress?.(piece.progress);
        yield* batches.filter((batch) => batch.length > 0);
        piece.lease?.end();
      }
    }
    const { threads } = request.tasks;
    let count = 0;
    for await (const piece of this.pieces(request)) {
      started.push(piece);
      // The lead grows slowly, since a query with a limit may want no more than the first piece.
      const lead = Math.min(Math.ceil(++count / 2), threads * SMALL_PIECES_PER_THREAD);
      yield* drain(threads === 1 ? 0 : Math.max(threads, piece.isSmall === true ? lead : 0));
    }
    yield* drain(0);
    request.onProgress?.(1);
  }

  private async *pieces({ columns, bounds, tasks, borrows, signal }: ScanRequest): AsyncIterable<Piece> {
    const { origins } = this;
    const isStored = (column: number): boolean => !origins[column].isPartition;
    const storedColumns = columns.filter(isStored);
    const storedRequest: ScanRequest = {
      columns: storedColumns.map((column) => origins[column].index),
      bounds: bounds
        .filter(({ column }) => isStored(column))
        .map((bound) => ({ ...bound, column: origins[bound.column].index })),
      tasks,
      borrows,
      signal,
    };
    const wanted = this.files
      .map((file, index) => ({ file, row: this.partitions.rows[index] }))
      .filter(({ row }) =>
        bounds.every((bound) => isStored(bound.column) || meets(row[origins[bound.column].index], bound)),
      );

    // With no file to read, nothing else would show that the folder was replaced.
    for (const file of wanted.length === 0 ? this.files : []) await checkUnchanged(file, signal);

    const withPartitions = ({ length, columns: vectors }: Batch, row: readonly Value[]): Batch => ({
      length,
      columns: columns.map((column) =>
        isStored(column)
          ? vectors[storedColumns.indexOf(column)]
          : constantVector(
              valueKindOf(this.schema.fields[column].dataType),
              row[origins[column].index],
              length,
            ),
      ),
    });
    const totalBytes = wanted.reduce((sum, { file }) => sum + file.size, 0);
    let bytesDone = 0;
    for (const { file, row } of wanted) {
      await checkUnchanged(file, signal);
      for await (const piece of this.reader.pieces(file, storedRequest)) {
        const progress = (bytesDone + piece.progress * file.size) / Math.max(1, totalBytes);
        yield {
          ...piece,
          progress,
          finish: async () => (await piece.finish()).map((batch) => withPartitions(batch, row)),
        };
      }
      bytesDone += file.size;
    }
  }
}

function meets(value: Value, bound: ColumnBound): boolean {
  if (value === null) return false;
  const order = compareValues(value, bound.value);
  return mayMeet(bound.operator, order, order);
}

/** A file may hold a NULL anywhere, and a string of any length, whatever a schema says. */
function asNullable(type: DataType): DataType {
  return deeplyNullable(withoutLengthLimits(type));
}
