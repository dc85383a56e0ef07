/** What every command works with. */
import type { Batch } from "../../runtime/columns/vector.js";
import { QueryError } from "../../runtime/errors.js";
import type { Value } from "../../runtime/values.js";
import { type Analyzed, analyzedOf } from "../analyzer/index.js";
import type { RunOptions } from "../engine/query-execution.js";
import { Attribute, attributesOf } from "../expressions/attribute.js";
import { Literal } from "../expressions/literal.js";
import type { TableProvider } from "../plans/table-provider.js";
import { Relation, Values } from "../plans/leaves.js";
import type { CommandSyntax } from "../sql/commands.js";
import type { NamedTable } from "../sql/parser.js";
import type { DataType } from "../types/data-type.js";
import type { Settings } from "../types/settings.js";
import { gatherBatches } from "../api/frame.js";
import type { ParameterLookup, SessionState } from "../api/session-state.js";
import { type Catalog, keyOf } from "../catalog/catalog.js";

export interface CommandContext {
  readonly state: SessionState;
  readonly catalog: Catalog;
  readonly settings: Settings;
  readonly parameter: ParameterLookup;
  readonly run: RunOptions;
  /** The tables that the statement's query names. */
  readonly tables: readonly NamedTable[];
}

export type CommandOf<Kind extends CommandSyntax["kind"]> = CommandSyntax & { readonly kind: Kind };

/** The rows that a command reports. */
export function report(
  columns: Readonly<Record<string, DataType>>,
  rows: readonly (readonly Value[])[],
): Analyzed {
  const output = Object.entries(columns).map(([name, type]) => new Attribute(name, type, true));
  const literals = rows.map((row) => row.map((value, index) => new Literal(value, output[index].dataType)));
  return analyzedOf(new Values(output, literals), "CommandResult");
}

export function relationOf(source: TableProvider): Analyzed {
  return analyzedOf(new Relation(source, attributesOf(source.lastSeen.schema.fields)), source.description);
}

export function allBatches(query: Analyzed, { state, run }: CommandContext): Promise<Batch[]> {
  return gatherBatches(state.execution(query).batches(run));
}

export function requireDistinctNames(names: readonly string[], settings: Settings): void {
  const seen = new Set<string>();
  for (const name of names) {
    const key = keyOf(name, settings);
    if (seen.has(key)) {
      throw new QueryError("COLUMN_ALREADY_EXISTS", `There are two columns named \`${name}\`.`);
    }
    seen.add(key);
  }
}
