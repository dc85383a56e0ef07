import { QueryError, internalError } from "../../runtime/errors.js";
import { abortable } from "../../runtime/scheduling/signals.js";
import type { Relation } from "../plans/leaves.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import { relationsIn } from "../plans/relations-in.js";
import type {
  ProviderContext,
  SnapshotLookup,
  TableProvider,
  TableSnapshot,
} from "../plans/table-provider.js";
import { sameType } from "../types/type-traits.js";

/** The one snapshot of each table that a statement reads, however many scans and queries it has. */
export class Snapshots {
  readonly pinned = new Map<TableProvider, TableSnapshot>();

  /** All the tables are asked at one moment, so those in memory are seen as they stood together. */
  async pin(plan: LogicalPlan, context: ProviderContext): Promise<void> {
    const relations = relationsIn(plan);
    const tables = [...new Set(relations.map(({ source }) => source))].filter(
      (table) => !this.pinned.has(table),
    );
    const asked = Promise.all(tables.map(async (table) => table.snapshot(context)));
    const snapshots = await abortable(asked, context.signal);
    tables.forEach((table, index) => this.pinned.set(table, snapshots[index]));
    for (const relation of relations) requireAnalyzedColumns(relation, this.of(relation.source));
  }

  readonly of: SnapshotLookup = (table) => {
    const snapshot = this.pinned.get(table);
    if (snapshot === undefined) throw internalError(`No snapshot of ${table.description} was taken.`);
    return snapshot;
  };
}

/** A table may have gained columns at its end since the query was analysed. */
function requireAnalyzedColumns({ source, output, ordinals }: Relation, { schema }: TableSnapshot): void {
  const changed = output.find(({ name, dataType, nullable }, index) => {
    const field = schema.fields.at(ordinals[index]);
    return field?.name !== name || !sameType(field.dataType, dataType) || (field.nullable && !nullable);
  });
  if (changed === undefined) return;
  throw new QueryError(
    "INCOMPATIBLE_TABLE_CHANGE_AFTER_ANALYSIS.COLUMNS_MISMATCH",
    `The column \`${changed.name}\` of ${source.description} has changed since the query was made. Make the query again.`,
  );
}
