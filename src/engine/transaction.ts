/** How a command's reads and its one change take effect at a single moment. */
import type { Batch } from "../../runtime/columns/vector.js";
import { QueryError } from "../../runtime/errors.js";
import type { Analyzed } from "../analyzer/index.js";
import type { Transaction } from "../commands/command-context.js";
import type { RunOptions } from "../execution/resources.js";
import type { TableProvider, WritableTable, WriteMode } from "../plans/table-provider.js";
import type { Engine } from "./engine.js";
import { Snapshots } from "./snapshots.js";

/** Only a writer outside the session, or a DROP, can overtake any attempt but the first. */
const MAX_ATTEMPTS = 10;

class WriteConflict extends QueryError {
  constructor(table: TableProvider) {
    super(
      "CONCURRENT_WRITE",
      `Other statements kept changing ${table.description}, so this one changed nothing. Run it again.`,
    );
  }
}

/**
 * The first attempt holds nobody up. If another write overtakes it, the command runs again while the session's other
 * commits wait, so that it cannot starve.
 */
export async function transact<Result>(
  engine: Engine,
  run: RunOptions,
  command: (transaction: Transaction) => Promise<Result>,
): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      if (attempt === 1) return await command(new Attempt(engine, run, false));
      return await engine.commits.run(() => command(new Attempt(engine, run, true)), run.signal);
    } catch (error) {
      if (!(error instanceof WriteConflict) || attempt === MAX_ATTEMPTS) throw error;
    }
  }
}

class Attempt implements Transaction {
  private readonly snapshots = new Snapshots();
  private readonly catalogVersion: number;

  constructor(
    private readonly engine: Engine,
    private readonly run: RunOptions,
    private readonly holdsCommitQueue: boolean,
  ) {
    this.catalogVersion = engine.catalog.version;
  }

  read(query: Analyzed): AsyncIterable<Batch> {
    return this.engine.query(query).batches(this.run, this.snapshots);
  }

  async write(table: WritableTable, mode: WriteMode, rows: AsyncIterable<Batch>): Promise<void> {
    const { catalog, resources } = this.engine;
    const staged = await table.stage(rows, { tasks: resources.tasks, signal: this.run.signal });
    try {
      await this.committing(async () => {
        // An append loses nobody's rows, so it does not mind what has become of the other tables that it read.
        if (mode === "overwrite") this.requireCurrentReads();
        this.requireInCatalog(table);
        const basis = this.snapshots.pinned.get(table);
        if (!(await staged.commit({ mode, basis }))) throw new WriteConflict(table);
        catalog.changed();
      });
    } catch (error) {
      await staged.discard?.();
      throw error;
    }
  }

  changeCatalog(mode: WriteMode, change: () => void): Promise<void> {
    return this.committing(async () => {
      if (mode === "overwrite") this.requireCurrentReads();
      change();
    });
  }

  private async committing(commit: () => Promise<void>): Promise<void> {
    const { signal } = this.run;
    signal?.throwIfAborted();
    return this.holdsCommitQueue ? commit() : this.engine.commits.run(commit, signal);
  }

  private requireCurrentReads(): void {
    for (const [table, snapshot] of this.snapshots.pinned) {
      if (table.stage !== undefined && table.lastSeen !== snapshot) throw new WriteConflict(table);
      this.requireInCatalog(table);
    }
  }

  private requireInCatalog(table: TableProvider): void {
    if (this.engine.catalog.hasDroppedSince(this.catalogVersion, table)) throw new WriteConflict(table);
  }
}
