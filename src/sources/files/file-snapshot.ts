import type { Batch } from "../../../runtime/columns/vector.js";
import { compareValues } from "../../../runtime/ordering.js";
import type { Value } from "../../../runtime/values.js";
import { withoutLengthLimits } from "../../functions/casts/rules.js";
import { deeplyNullable } from "../../functions/collections/common-types.js";
import { type ColumnBound, mayMeet } from "../../plans/bounds.js";
import type { ScanOrder, ScanRequest, TableSnapshot, TableStatistics } from "../../plans/table-provider.js";
import { type DataType, StructType, valueKindOf } from "../../types/data-type.js";
import { findField } from "../formats/vectors/adapt.js";
import { constantVector } from "../formats/vectors/select.js";
import { checkUnchanged, type InputFile } from "../stores/input-file.js";
import type { Basis } from "../stores/node/basis.js";
import type { Listing } from "./listing.js";
import type { Partitions } from "./partitions.js";
import { byLeaders, type FormatReader, type Piece } from "./reader.js";

/** Enough that a worker has its next piece at hand while the calling thread is busy with the query. */
const SMALL_PIECES_PER_THREAD = 3;

/** A position among the partition columns, or among the reader's. */
interface ColumnOrigin {
  readonly isPartition: boolean;
  readonly index: number;
}

interface PartitionFile {
  readonly file: InputFile;
  /** The values of the partition columns. */
  readonly row: readonly Value[];
}

/** The files of one listing, with the columns that their folders add. */
export class FileSnapshot implements TableSnapshot {
  readonly schema: StructType;
  readonly statistics: TableStatistics;
  private readonly origins: readonly ColumnOrigin[];

  constructor(
    private readonly reader: FormatReader,
    readonly listing: Listing,
    private readonly partitions: Partitions,
    caseSensitive: boolean,
  ) {
    this.origins = originsOf(reader.schema, partitions, caseSensitive);
    const fields = this.origins.map(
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
      // Until a threshold is known, nothing tells which other pieces are worth decoding.
      const awaitsThreshold = request.order !== undefined && request.order.threshold() === undefined;
      yield* drain(
        threads === 1 || awaitsThreshold ? 0 : Math.max(threads, piece.isSmall === true ? lead : 0),
      );
    }
    yield* drain(0);
    request.onProgress?.(1);
  }

  private async *pieces(request: ScanRequest): AsyncIterable<Piece> {
    const { columns, demands, bounds, order, summary, tasks, borrows, signal } = request;
    const { origins } = this;
    const isStored = (column: number): boolean => !origins[column].isPartition;
    const storedColumns = columns.filter(isStored);
    const storedRequest: ScanRequest = {
      columns: storedColumns.map((column) => origins[column].index),
      bounds: bounds
        .filter(({ column }) => isStored(column))
        .map((bound) => ({ ...bound, column: origins[bound.column].index })),
      demands: demands?.filter((_, index) => isStored(columns[index])),
      order: order && isStored(order.column) ? { ...order, column: origins[order.column].index } : undefined,
      summary,
      tasks,
      borrows,
      signal,
    };
    const { listed, checks } = this.listing;
    for (const check of checks) await check(signal);
    const wanted = listed
      .map(({ file }, index) => ({ file, row: this.partitions.rows[index] }))
      .filter(({ row }) =>
        bounds.every((bound) => isStored(bound.column) || meets(row[origins[bound.column].index], bound)),
      );

    // With no file to read, nothing else would show that the folder was replaced.
    for (const { file } of wanted.length === 0 ? listed : []) await checkUnchanged(file, signal);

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
    for (const { file, row } of order === undefined ? wanted : await this.byPromise(wanted, order)) {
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

  private async byPromise(
    files: readonly PartitionFile[],
    { column, ascending }: ScanOrder,
  ): Promise<PartitionFile[]> {
    const { isPartition, index } = this.origins[column];
    const leaders = new Map<PartitionFile, Value>();
    for (const entry of files) {
      const leader = isPartition
        ? entry.row[index]
        : await this.reader.leaderOf?.(entry.file, index, ascending);
      leaders.set(entry, leader ?? null);
    }
    return byLeaders(files, (entry) => leaders.get(entry) ?? null, ascending);
  }
}

export function basisOf(inputs: readonly TableSnapshot[]): Basis {
  const listings = inputs.flatMap((input) => (input instanceof FileSnapshot ? [input.listing] : []));
  return {
    roots: listings.flatMap(({ localRoots }) => localRoots),
    files: listings.flatMap(({ listed }) => listed.map(({ file }) => file)),
  };
}

function originsOf({ fields }: StructType, partitions: Partitions, caseSensitive: boolean): ColumnOrigin[] {
  // A folder's name takes the place of a stored column with the same name.
  const stored = fields.map((field, index): ColumnOrigin => {
    const partition = findField(partitions.fields, field.name, caseSensitive);
    return partition < 0 ? { isPartition: false, index } : { isPartition: true, index: partition };
  });
  const added = partitions.fields
    .map((_, index): ColumnOrigin => ({ isPartition: true, index }))
    .filter(({ index }) => !stored.some((origin) => origin.isPartition && origin.index === index));
  return [...stored, ...added];
}

function meets(value: Value, { operator, values, orNull }: ColumnBound): boolean {
  if (value === null) return orNull === true;
  return values.map((limit) => compareValues(value, limit)).some((order) => mayMeet(operator, order, order));
}

/** A file may hold a NULL anywhere, and a string of any length, whatever a schema says. */
function asNullable(type: DataType): DataType {
  return deeplyNullable(withoutLengthLimits(type));
}
