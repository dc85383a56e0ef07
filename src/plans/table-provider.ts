import type { Table } from "../../runtime/columns/table.js";
import type { Batch } from "../../runtime/columns/vector.js";
import type { StructType } from "../types/data-type.js";
import type { ColumnBound, Comparison } from "./bounds.js";

/** A table as queries see it, wherever its rows are kept. */
export interface TableProvider {
  /** What `explain` calls it. */
  readonly description: string;
  /** The snapshot that was taken last. Analysis and estimates use it, since they cannot wait. */
  readonly lastSeen: TableSnapshot;
  /** The table as it is now: the same object until it changes. A statement asks once, before it reads a row. */
  snapshot(context: ProviderContext): TableSnapshot | Promise<TableSnapshot>;
  /** For REFRESH TABLE: looks again at whatever `snapshot` takes for granted, such as a list of files. */
  refresh?(context: ProviderContext): Promise<void>;
  /** Stores rows where no reader sees them yet. A table without this method cannot be written to. */
  stage?(rows: AsyncIterable<Batch>, context: ProviderContext): Promise<StagedWrite>;
}

export type WritableTable = TableProvider & Required<Pick<TableProvider, "stage">>;

/** Gives the snapshot that the running statement has taken of a table. */
export type SnapshotLookup = (table: TableProvider) => TableSnapshot;

export interface ProviderContext {
  readonly tasks: TaskRunner;
  readonly signal?: AbortSignal | undefined;
}

/** One version of a table. Every scan of it gives the same rows, or fails. */
export interface TableSnapshot {
  readonly schema: StructType;
  readonly statistics: TableStatistics;
  /** All the rows, if they are in memory. Stages then read them in place, and estimates sample them. */
  readonly chunks?: readonly Table[] | undefined;
  /** Batches of any length, in the table's order, each with the requested columns. */
  scan(request: ScanRequest): AsyncIterable<Batch>;
}

/** For planning only, so guesses will do. */
export interface TableStatistics {
  readonly rowCount: number;
}

export interface StagedWrite {
  /** Shows all the rows at once. Gives false, and changes nothing, if the table is no longer at the basis. */
  commit(request: CommitRequest): boolean | Promise<boolean>;
  /** Removes what was stored for a write that is not committed. */
  discard?(): Promise<void>;
}

export type WriteMode = "append" | "overwrite";

export interface CommitRequest {
  readonly mode: WriteMode;
  /** The snapshot of this table that the rows were computed from, if there is one. */
  readonly basis: TableSnapshot | undefined;
}

/** A table that has only ever one version. */
export function fixedTable(description: string, snapshot: TableSnapshot): TableProvider {
  return { description, lastSeen: snapshot, snapshot: () => snapshot };
}

export interface ScanRequest extends ProviderContext {
  /** Positions in the schema. With none, batches have only a length. */
  readonly columns: readonly number[];
  /** Conditions that every wanted row meets. A source may use them to skip data; the query checks them again. */
  readonly bounds: readonly ColumnBound[];
  /** The query wants no more rows than this. A source may use it to read less. */
  readonly limit?: number | undefined;
  /** For each of the columns, what is read of it. A source may give NULL for the other fields of a struct. */
  readonly demands?: readonly Demand[] | undefined;
  /** Set if made-up rows will do that have each column's least and greatest value, and perhaps its number of values. */
  readonly summary?: Summary | undefined;
  /** Set if batches may come in any order, and those that are likely to lead in this one should come first. */
  readonly order?: ScanOrder | undefined;
  /** Lets the source use a batch's `values` and `nulls` again once the next batch is asked for. Its pools last. */
  readonly borrows?: boolean | undefined;
  /** Reports the share of the source, from 0 to 1, that has been read. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** What is read of a value: all of it, or what is read of the parts with these positions or keys. */
export type Demand = "all" | ReadonlyMap<string, Demand>;

export type Summary = "extremes" | "extremesAndCounts";

export interface ScanOrder {
  /** A position in the schema. */
  readonly column: number;
  readonly ascending: boolean;
  /** What the column's values must meet from now on, which tightens as the scan runs. */
  threshold(): Comparison | undefined;
}

/** Work that any thread can do: its input and output are plain data. A worker finds it by its name. */
export interface PortableTask<Input, Output> {
  readonly name: string;
  run(input: Input): Output | Promise<Output>;
}

export interface TaskRunner {
  /** How many tasks can run at once. */
  readonly threads: number;
  /** Runs the task on a worker that is free, or else on this thread. */
  run<Input, Output>(task: PortableTask<Input, Output>, input: Input): Promise<Output>;
}
