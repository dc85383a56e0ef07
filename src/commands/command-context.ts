/** What every command works with. */
import type { Batch } from "../../runtime/columns/vector.js";
import { QueryError } from "../../runtime/errors.js";
import type { Value } from "../../runtime/values.js";
import { type AnalysisEnvironment, type Analyzed, analyzedOf } from "../analyzer/index.js";
import type { RunOptions } from "../execution/resources.js";
import { Attribute, attributesOf, fieldsOf } from "../expressions/attribute.js";
import type { Declaration } from "../expressions/declaration.js";
import { Literal } from "../expressions/literal.js";
import type { TableProvider, WritableTable, WriteMode } from "../plans/table-provider.js";
import { Relation, Values } from "../plans/leaves.js";
import type { IoContext } from "../sources/files/format.js";
import type { CommandSyntax } from "../sql/commands.js";
import type { NamedTable } from "../sql/parser.js";
import type { QuerySyntax } from "../sql/syntax.js";
import { type DataType, StructType } from "../types/data-type.js";
import type { Settings } from "../types/settings.js";
import { type Catalog, keyOf } from "../catalog/catalog.js";
import type { Configuration } from "../catalog/configuration.js";

export type ParameterLookup = AnalysisEnvironment["parameter"];

/** What commands need of their session. */
export interface CommandSession {
  readonly configuration: Configuration;
  readonly options: { readonly fileAccess?: readonly string[] | undefined };
  /** The user's functions, by their names in lower case. */
  readonly functions: ReadonlyMap<string, Declaration>;
  environment(parameter: ParameterLookup): AnalysisEnvironment;
  analyze(syntax: QuerySyntax, parameter: ParameterLookup): Analyzed;
  query(query: Analyzed): ExplainableQuery;
  ioContext(): IoContext;
}

export type ExplainMode = "simple" | "extended" | "codegen" | "cost" | "formatted";

export interface ExplainableQuery {
  explainString(mode: ExplainMode, parsedPlan: string): string;
  analyzeString(options: RunOptions): Promise<string>;
}

/** One attempt at a command. It ends in at most one change; if that conflicts, the whole command runs again. */
export interface Transaction {
  /** All the queries of a command see one snapshot of each table. */
  read(query: Analyzed): AsyncIterable<Batch>;
  write(table: WritableTable, mode: WriteMode, rows: AsyncIterable<Batch>): Promise<void>;
  /** For an entry made from what was read. It overwrites if it may take the place of another. */
  changeCatalog(mode: WriteMode, change: () => void): Promise<void>;
}

export interface StatementContext {
  readonly state: CommandSession;
  readonly catalog: Catalog;
  readonly settings: Settings;
  readonly parameter: ParameterLookup;
  readonly run: RunOptions;
  /** The tables that the statement's query names. */
  readonly tables: readonly NamedTable[];
}

export interface CommandContext extends StatementContext {
  readonly transaction: Transaction;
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

export function schemaOfQuery({ plan }: Analyzed): StructType {
  return new StructType(fieldsOf(plan.output));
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
