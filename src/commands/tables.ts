/** CREATE TABLE and DROP. */
import { QueryError, unsupported } from "../../runtime/errors.js";
import type { Analyzed } from "../analyzer/index.js";
import { fieldsOf } from "../expressions/attribute.js";
import type { ColumnDefinition, CreateTableSyntax } from "../sql/commands.js";
import { StructType } from "../types/data-type.js";
import { namesMatch, type Settings } from "../types/settings.js";
import { nameSql } from "../types/text/quoting.js";
import { alreadyExists, type Entry, isTemporary } from "../catalog/catalog.js";
import { type CommandContext, type CommandOf, relationOf, requireDistinctNames } from "./command-context.js";
import { analyzeSql, fileFormatNamed, openPermitted } from "./files.js";
import { defaultValueOf, insertQuery } from "./insert.js";
import { MemoryTable, storedType } from "../sources/memory/memory-table.js";

export async function createTable(command: CreateTableSyntax, context: CommandContext): Promise<void> {
  const { catalog, settings } = context;
  const place = catalog.placeFor(command.name, command.scope, settings);
  if (catalog.entryAt(place) !== undefined) {
    if (command.ifExists === "ignore") return;
    if (command.ifExists === "fail") throw alreadyExists(place);
  }
  const path = command.options.get("path");
  const entry =
    path === undefined ? await tableInMemory(command, context) : await tableOfFiles(command, path, context);
  const replaces = command.ifExists === "replace";
  await context.transaction.changeCatalog(replaces ? "overwrite" : "append", () => {
    if (command.ifExists !== "ignore" || catalog.entryAt(place) === undefined) {
      catalog.put(place, entry, replaces);
    }
  });
}

async function tableInMemory(command: CreateTableSyntax, context: CommandContext): Promise<Entry> {
  if (command.query !== undefined && command.columns !== undefined) {
    const reason = "CREATE TABLE ... AS takes its columns from the query, and cannot also list them.";
    throw new QueryError("INVALID_STATEMENT_OR_CLAUSE", reason);
  }
  const query = command.query && (await analyzeSql(command.query, context));
  const given = query ? nullableColumns(fieldsOf(query.plan.output)) : declaredColumns(command, context);
  const columns = withPartitionsLast(given, command, context.settings).map((column) => ({
    ...column,
    dataType: storedType(column.dataType),
  }));
  for (const column of columns) defaultValueOf(column, context);

  const table = new MemoryTable(nameSql(command.name), columns, command.partitionedBy.length);
  if (query !== undefined) {
    const targets = given.map(({ name }) => columns.findIndex((column) => column.name === name));
    const rows = context.transaction.read(insertQuery(table, query, targets, new Map(), context));
    const staged = await table.stage(rows, context.run);
    await staged.commit({ mode: "overwrite", basis: undefined });
  }
  return { kind: "table", table, relation: () => relationOf(table) };
}

function nullableColumns(fields: readonly ColumnDefinition[]): ColumnDefinition[] {
  return fields.map((field) => ({ ...field, nullable: true }));
}

function declaredColumns(
  { name, columns, like }: CreateTableSyntax,
  { catalog, settings }: CommandContext,
): readonly ColumnDefinition[] {
  if (columns !== undefined) return columns;
  if (like === undefined) {
    throw new QueryError(
      "UNABLE_TO_INFER_SCHEMA",
      `The table ${nameSql(name)} needs columns, a query or a location.`,
    );
  }
  const { entry } = catalog.require(like, settings);
  return entry.table?.columns ?? nullableColumns(fieldsOf(entry.relation(settings).plan.output));
}

function withPartitionsLast(
  columns: readonly ColumnDefinition[],
  { partitionedBy }: CreateTableSyntax,
  settings: Settings,
): ColumnDefinition[] {
  const partitions = partitionedBy.map((partition) => {
    if (typeof partition !== "string") return partition;
    const column = columns.find(({ name }) => namesMatch(name, partition, settings));
    if (column !== undefined) return column;
    throw new QueryError(
      "COLUMN_NOT_DEFINED_IN_TABLE",
      `There is no column \`${partition}\` to partition by.`,
    );
  });
  const ordered = [...columns.filter((column) => !partitions.includes(column)), ...partitions];
  requireDistinctNames(
    ordered.map(({ name }) => name),
    settings,
  );
  return ordered;
}

async function tableOfFiles(
  command: CreateTableSyntax,
  path: string,
  context: CommandContext,
): Promise<Entry> {
  const { provider = "parquet", columns, query, like } = command;
  const format = fileFormatNamed(provider);
  if (format === undefined) throw unsupported(`The format ${provider}`);
  if (query !== undefined || like !== undefined) throw unsupported("Writing files from SQL");
  const schema =
    columns && new StructType(nullableColumns(withPartitionsLast(columns, command, context.settings)));
  const options = Object.fromEntries([...command.options].filter(([key]) => key !== "path"));
  const open = async (): Promise<Analyzed> =>
    relationOf(await openPermitted(format, path, schema ? { ...options, schema } : options, context));

  let relation = await open();
  const refresh = async (): Promise<void> => {
    relation = await open();
  };
  return { kind: "table", relation: () => relation, refresh };
}

export function drop(
  { kind, name, ifExists }: CommandOf<"dropTable" | "dropView">,
  { catalog, settings }: CommandContext,
): void {
  if (ifExists && !catalog.has(name, settings)) return;
  const { place, entry } = catalog.require(name, settings);
  if (!isTemporary(place) && entry.kind !== (kind === "dropTable" ? "table" : "view")) {
    const reason = `${nameSql(name)} is a ${entry.kind}: use DROP ${entry.kind.toUpperCase()}.`;
    throw new QueryError("WRONG_COMMAND_FOR_OBJECT_TYPE", reason);
  }
  catalog.remove(place);
}
