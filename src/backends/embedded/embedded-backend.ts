/** Runs a session's queries in this process. The readers and writers of files load on first use. */
import type { Analyzed } from "../../analyzer/index.js";
import { relationOf, schemaOfQuery } from "../../commands/command-context.js";
import type { Engine } from "../../engine/engine.js";
import { runStatement } from "../../engine/run-statement.js";
import type { Provenance } from "../../execution/query-report.js";
import type { RunOptions } from "../../execution/resources.js";
import type { Declaration } from "../../expressions/declaration.js";
import { relationsIn } from "../../plans/relations-in.js";
import type { FileFormat, ReadOptions, SourceInput, WriteOptions } from "../../sources/files/format.js";
import { cachedRows } from "../../sources/memory/fixed-rows.js";
import type { Backend, Execution, SqlParameters } from "../backend.js";

export class EmbeddedBackend implements Backend {
  constructor(private readonly engine: Engine) {}

  sql(text: string, { lookup }: SqlParameters, run: RunOptions): Promise<Analyzed> {
    return runStatement(text, this.engine, lookup, run);
  }

  table(name: readonly string[]): Analyzed {
    return this.engine.analyze({ kind: "table", name });
  }

  async read(
    format: FileFormat,
    input: SourceInput,
    options: ReadOptions,
    signal?: AbortSignal,
  ): Promise<Analyzed> {
    const { openSource } = await import("../../sources/files/index.js");
    const source = await openSource(format, input, options, { ...this.engine.ioContext(), signal });
    return relationOf(source);
  }

  execution(query: Analyzed, provenance?: Provenance): Execution {
    return this.engine.query(query, provenance);
  }

  async write(
    query: Analyzed,
    format: FileFormat,
    path: string,
    options: WriteOptions,
    run: RunOptions,
  ): Promise<void> {
    const batches = this.engine.query(query).batches(run);
    const { writeBatches } = await import("../../sources/files/index.js");
    await writeBatches(format, path, schemaOfQuery(query), batches, options, {
      ...this.engine.ioContext(),
      signal: run.signal,
      inputs: relationsIn(query.plan).map(({ source }) => source.lastSeen),
    });
  }

  async cache(query: Analyzed, run: RunOptions): Promise<Analyzed> {
    const rows = this.engine.query(query).batches(run);
    return relationOf(await cachedRows(schemaOfQuery(query), rows, run.signal));
  }

  tableExists(name: readonly string[]): boolean {
    return this.engine.environment().lookupTable(name) !== undefined;
  }

  createTempView(name: string, query: Analyzed, replace: boolean): void {
    this.engine.catalog.createTempView(name, query, replace, this.engine.settings());
  }

  dropTempView(name: string): boolean {
    return this.engine.catalog.dropTempView(name, this.engine.settings());
  }

  registerFunction(name: string, declaration: Declaration): void {
    this.engine.functions.set(name.toLowerCase(), declaration);
  }

  /** The session closes its engine, and nothing else here outlives a query. */
  async close(): Promise<void> {}
}
