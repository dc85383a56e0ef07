/** All that differs between running a query in this process and running it on a cluster. */
import type { Batch } from "../../runtime/columns/vector.js";
import type { Analyzed } from "../analyzer/index.js";
import type { QueryExecution } from "../engine/query-execution.js";
import type { RunOptions } from "../execution/resources.js";
import type { Provenance } from "../execution/query-report.js";
import type { Declaration } from "../expressions/declaration.js";
import type { FileFormat, ReadOptions, SourceInput, WriteOptions } from "../sources/files/format.js";
import type { ParameterLookup } from "../commands/command-context.js";

export interface Execution extends Pick<QueryExecution, "explainString" | "analyzeString" | "codegenString"> {
  batches(options?: RunOptions): AsyncIterable<Batch>;
}

export interface SqlParameters {
  /** Names, or positions from 0. */
  readonly keys: readonly (string | number)[];
  readonly lookup: ParameterLookup;
}

/** Transformations are not here: wherever a query runs, our analyzer checks them and gives their schemas. */
export interface Backend {
  /** Analyses a query; or runs a command, and gives the rows that it reports. */
  sql(text: string, parameters: SqlParameters, run: RunOptions): Promise<Analyzed>;
  table(name: readonly string[]): Analyzed;
  read(format: FileFormat, input: SourceInput, options: ReadOptions, signal?: AbortSignal): Promise<Analyzed>;

  execution(query: Analyzed, provenance?: Provenance): Execution;
  write(
    query: Analyzed,
    format: FileFormat,
    path: string,
    options: WriteOptions,
    run: RunOptions,
  ): Promise<void>;
  /** Runs the query, and gives one over the rows that it kept. */
  cache(query: Analyzed, run: RunOptions): Promise<Analyzed>;

  tableExists(name: readonly string[]): boolean;
  createTempView(name: string, query: Analyzed, replace: boolean): void;
  dropTempView(name: string): boolean;
  registerFunction(name: string, declaration: Declaration): void;

  close(): Promise<void>;
}
