/** Runs a session's queries in this process. The readers and writers of files load on first use. */
import type { Analyzed } from "../../analyzer/index.js";
import { QueryExecution, type RunOptions } from "../../engine/query-execution.js";
import type { Provenance } from "../../execution/query-report.js";
import { paced } from "../../../runtime/scheduling/task.js";
import type { Declaration } from "../../expressions/declaration.js";
import type { FileFormat, ReadOptions, SourceInput, WriteOptions } from "../../sources/files/format.js";
import type { Backend, Execution, SqlParameters } from "../backend.js";
import { runStatement } from "../../engine/run-statement.js";
import { Frame, gatherBatches, schemaOfQuery } from "../../api/frame.js";
import type { SessionState } from "../../api/session-state.js";

export class EmbeddedBackend implements Backend {
  constructor(private readonly state: SessionState) {}

  sql(text: string, { lookup }: SqlParameters, run: RunOptions): Promise<Analyzed> {
    return runStatement(text, this.state, lookup, run);
  }

  table(name: readonly string[]): Analyzed {
    return this.state.analyze({ kind: "table", name });
  }

  async read(
    format: FileFormat,
    input: SourceInput,
    options: ReadOptions,
    signal?: AbortSignal,
  ): Promise<Analyzed> {
    const { openSource } = await import("../../sources/files/index.js");
    const source = await openSource(format, input, options, { ...this.state.ioContext(), signal });
    return Frame.ofSource(this.state, source).analyzed;
  }

  execution({ plan }: Analyzed, provenance?: Provenance): Execution {
    return new QueryExecution(plan, this.state.settings(), this.state.engine, provenance);
  }

  async write(
    query: Analyzed,
    format: FileFormat,
    path: string,
    options: WriteOptions,
    run: RunOptions,
  ): Promise<void> {
    const batches = this.state.execution(query).batches(run);
    const { writeBatches } = await import("../../sources/files/index.js");
    await writeBatches(format, path, schemaOfQuery(query), batches, options, {
      ...this.state.ioContext(),
      signal: run.signal,
    });
  }

  async cache(query: Analyzed, run: RunOptions): Promise<Analyzed> {
    const batches = await gatherBatches(this.state.execution(query).batches(run));
    const stored = await paced(Frame.ofBatchesInSteps(this.state, schemaOfQuery(query), batches), run.signal);
    return stored.analyzed;
  }

  tableExists(name: readonly string[]): boolean {
    return this.state.environment().lookupTable(name) !== undefined;
  }

  createTempView(name: string, query: Analyzed, replace: boolean): void {
    this.state.catalog.createTempView(name, query, replace, this.state.settings());
  }

  dropTempView(name: string): boolean {
    return this.state.catalog.dropTempView(name, this.state.settings());
  }

  registerFunction(name: string, declaration: Declaration): void {
    this.state.functions.set(name.toLowerCase(), declaration);
  }

  /** The session closes its engine, and nothing else here outlives a query. */
  async close(): Promise<void> {}
}
