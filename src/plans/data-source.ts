import type { Table } from "../../runtime/columns/table.js";
import type { Batch } from "../../runtime/columns/vector.js";
import type { NonNullValue } from "../../runtime/values.js";
import type { StructType } from "../types/data-type.js";

/** Rows that are held in memory, in the order of the schema's fields. */
export interface MemorySource {
  readonly kind: "memory";
  /** What `explain` calls it. */
  readonly description: string;
  readonly schema: StructType;
  /** The rows as they are now: a query sees what was inserted before it started. */
  table(): Table;
}

/** Rows that are decoded each time that they are read. */
export interface FileSource {
  readonly kind: "file";
  readonly description: string;
  readonly schema: StructType;
  /** For planning only, so a guess will do. */
  readonly estimatedRows: number;
  /** Batches of any length, in the order of the files, each with the requested columns. */
  scan(request: ScanRequest): AsyncIterable<Batch>;
}

export type DataSource = MemorySource | FileSource;

export interface ScanRequest {
  /** Positions in the schema. With none, batches have only a length. */
  readonly columns: readonly number[];
  /** Conditions that every wanted row meets. A source may use them to skip data; the query checks them again. */
  readonly bounds: readonly ColumnBound[];
  readonly tasks: TaskRunner;
  /** Lets the source use a batch's `values` and `nulls` again once the next batch is asked for. Its pools last. */
  readonly borrows?: boolean | undefined;
  /** Reports the share of the source, from 0 to 1, that has been read. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

export interface ColumnBound {
  /** A position in the schema. */
  readonly column: number;
  readonly operator: "=" | "<" | "<=" | ">" | ">=";
  readonly value: NonNullValue;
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
