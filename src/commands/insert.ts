/** INSERT and TRUNCATE. The table changes only once every new row has been computed and checked. */
import type { Batch } from "../../runtime/columns/vector.js";
import { QueryError, unsupported } from "../../runtime/errors.js";
import { suggestion } from "../../runtime/suggest.js";
import { type Analyzed, analyzedOf, analyzeExpression } from "../analyzer/index.js";
import { callBuiltIn } from "../analyzer/expressions/built-ins.js";
import { Alias } from "../expressions/attribute.js";
import { storeAssignmentCast } from "../functions/casts/cast.js";
import type { Expression } from "../expressions/expression.js";
import { Literal } from "../expressions/literal.js";
import { Project } from "../plans/operators.js";
import type { ColumnDefinition, InsertSyntax } from "../sql/commands.js";
import type { ExpressionSyntax, QuerySyntax } from "../sql/syntax.js";
import { NULL, STRING } from "../types/data-type.js";
import { namesMatch, type Settings } from "../types/settings.js";
import { nameSql } from "../types/text/quoting.js";
import { containsType, sameType } from "../types/type-traits.js";
import { type CommandContext, type CommandOf, relationOf, requireDistinctNames } from "./command-context.js";
import { analyzeSql } from "./files.js";
import type { MemoryTable } from "../sources/memory/memory-table.js";

/** The values that PARTITION (...) fixes, by column position. */
type FixedValues = ReadonlyMap<number, ExpressionSyntax>;

function writableTable(
  name: readonly string[],
  verb: string,
  { catalog, settings }: CommandContext,
): MemoryTable {
  const { entry } = catalog.require(name, settings);
  if (entry.table !== undefined) return entry.table;
  if (entry.kind === "table") throw unsupported(`${verb} on a table of files`);
  throw new QueryError(
    "EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE",
    `${verb} needs a table, and ${nameSql(name)} is a view.`,
  );
}

export async function insert(command: InsertSyntax, context: CommandContext): Promise<void> {
  const table = writableTable(command.name, "INSERT", context);
  const fixed = fixedValues(command, table, context.settings);
  const isDynamic =
    context.settings.entries.get("spark.sql.sources.partitionOverwriteMode")?.toLowerCase() === "dynamic";
  if (command.overwrite && isDynamic && fixed.size < table.partitionColumnCount) {
    throw unsupported("INSERT OVERWRITE in the dynamic partition mode");
  }
  const { query, targets } = await sourceOf(command, table, fixed, context);
  const queries = [insertQuery(table, query, targets, fixed, context)];
  if (command.overwrite && fixed.size > 0) queries.unshift(otherPartitions(table, fixed, context));
  const { transaction } = context;
  async function* rows(): AsyncIterable<Batch> {
    for (const part of queries) yield* transaction.read(part);
  }
  await transaction.write(table, command.overwrite ? "overwrite" : "append", rows());
}

export function truncate({ name }: CommandOf<"truncate">, context: CommandContext): Promise<void> {
  async function* noRows(): AsyncIterable<Batch> {}
  return context.transaction.write(writableTable(name, "TRUNCATE", context), "overwrite", noRows());
}

/** The query, and for each of its columns the position in the table that it goes to. */
async function sourceOf(
  { columns, query: syntax }: InsertSyntax,
  table: MemoryTable,
  fixed: FixedValues,
  context: CommandContext,
): Promise<{ query: Analyzed; targets: number[] }> {
  const positionsOf = (names: readonly string[]): number[] => {
    requireDistinctNames(
      [...names, ...[...fixed.keys()].map((index) => table.columns[index].name)],
      context.settings,
    );
    return names.map((name) => positionOf(name, table, context.settings));
  };
  if (columns === "byName") {
    const query = await analyzeSql(syntax, context);
    const targets = positionsOf(query.plan.output.map(({ name }) => name));
    const reordersFields = query.plan.output.some(
      ({ dataType }, index) =>
        containsType(dataType, ({ kind }) => kind === "struct") &&
        !sameType(dataType, table.schema.fields[targets[index]].dataType),
    );
    if (reordersFields) throw unsupported("INSERT BY NAME of a struct whose type differs from the column's");
    return { query, targets };
  }

  const targets = columns
    ? positionsOf(columns)
    : [...table.columns.keys()].filter((index) => !fixed.has(index));
  const query = await analyzeSql(
    withDefaults(
      syntax,
      targets.map((index) => table.columns[index]),
    ),
    context,
  );
  const { length } = query.plan.output;
  if (length === targets.length) return { query, targets };
  throw new QueryError(
    `INSERT_COLUMN_ARITY_MISMATCH.${length > targets.length ? "TOO_MANY" : "NOT_ENOUGH"}_DATA_COLUMNS`,
    `The INSERT into ${table.description} fills ${targets.length} columns, but its query gives ${length}.`,
  );
}

function positionOf(name: string, { columns, description }: MemoryTable, settings: Settings): number {
  const position = columns.findIndex((column) => namesMatch(column.name, name, settings));
  if (position >= 0) return position;
  const hint = suggestion(
    name,
    columns.map((column) => column.name),
  );
  throw new QueryError(
    "UNRESOLVED_COLUMN.WITH_SUGGESTION",
    `The table ${description} has no column \`${name}\`.${hint}`,
  );
}

function fixedValues({ partition }: InsertSyntax, table: MemoryTable, settings: Settings): FixedValues {
  const fixed = new Map<number, ExpressionSyntax>();
  for (const { name, value } of partition) {
    const position = positionOf(name, table, settings);
    if (position < table.columns.length - table.partitionColumnCount) {
      throw new QueryError(
        "NON_PARTITION_COLUMN",
        `The table ${table.description} is not partitioned by \`${name}\`.`,
      );
    }
    if (value?.kind === "literal" && value.value === "") {
      throw new QueryError(
        "_LEGACY_ERROR_TEMP_1076",
        `The value of the partition \`${name}\` is empty. Write NULL.`,
      );
    }
    if (value !== undefined) fixed.set(position, castSyntax(value, table.columns[position]));
  }
  return fixed;
}

function castSyntax(operand: ExpressionSyntax, { dataType }: ColumnDefinition): ExpressionSyntax {
  return { kind: "cast", operand, type: dataType, isTry: false };
}

/** Replaces the word DEFAULT where it is a whole cell of VALUES, or a whole item of a SELECT without FROM. */
function withDefaults(query: QuerySyntax, columns: readonly ColumnDefinition[]): QuerySyntax {
  const fill = (cell: ExpressionSyntax, index: number): ExpressionSyntax => {
    const isDefault = cell.kind === "name" && cell.parts.join(".").toUpperCase() === "DEFAULT";
    if (!isDefault || index >= columns.length) return cell;
    const { defaultValue } = columns[index];
    return defaultValue
      ? castSyntax(defaultValue, columns[index])
      : { kind: "literal", value: null, type: NULL };
  };
  if (query.kind === "values") return { ...query, rows: query.rows.map((row) => row.map(fill)) };
  return query.kind === "select" && query.from === undefined
    ? { ...query, items: query.items.map(fill) }
    : query;
}

/** The query's rows with the table's columns and types. */
export function insertQuery(
  table: MemoryTable,
  { plan }: Analyzed,
  targets: readonly number[],
  fixed: FixedValues,
  context: CommandContext,
): Analyzed {
  const sources = new Map(targets.map((target, index) => [target, plan.output[index]]));
  const columns = table.columns.map((column, position) => {
    const constant = fixed.get(position);
    const source = constant
      ? constantOf(constant, context)
      : (sources.get(position) ?? defaultValueOf(column, context));
    const value = storeAssignmentCast(source, column.dataType, context.settings, column.name);
    const isPartition = position >= table.columns.length - table.partitionColumnCount;
    return new Alias(isPartition ? asPartitionValue(value, context.settings) : value, column.name);
  });
  return analyzedOf(new Project(columns, plan), table.description);
}

/** Spark keeps a partition's value in the name of a folder, where these strings stand for NULL. */
function asPartitionValue(value: Expression, settings: Settings): Expression {
  if (value.dataType.kind !== "string") return value;
  return ["", "__HIVE_DEFAULT_PARTITION__"].reduce(
    (text, mark) => callBuiltIn("nullif", [text, new Literal(mark, STRING)], settings),
    value,
  );
}

function constantOf(syntax: ExpressionSyntax, { state, parameter }: CommandContext): Expression {
  return analyzeExpression(syntax, [], state.environment(parameter));
}

export function defaultValueOf(
  { name, dataType, defaultValue }: ColumnDefinition,
  context: CommandContext,
): Expression {
  if (defaultValue === undefined) return new Literal(null, NULL);
  try {
    const value = constantOf(defaultValue, context);
    storeAssignmentCast(value, dataType, context.settings, name);
    return value;
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    const fault = error.errorClass.startsWith("INCOMPATIBLE_DATA") ? "DATA_TYPE" : "UNRESOLVED_EXPRESSION";
    const reason = `The default of \`${name}\` is not a constant of its type. ${error.reason}`;
    throw new QueryError(`INVALID_DEFAULT_VALUE.${fault}`, reason, {
      origin: defaultValue.origin,
      cause: error,
    });
  }
}

/** The rows that INSERT OVERWRITE leaves: those outside the partition that it names. */
function otherPartitions(table: MemoryTable, fixed: FixedValues, context: CommandContext): Analyzed {
  const differences = [...fixed].map(([position, value]): ExpressionSyntax => {
    const column: ExpressionSyntax = { kind: "name", parts: [table.columns[position].name] };
    return { kind: "call", name: "not", args: [{ kind: "call", name: "<=>", args: [column, value] }] };
  });
  const remaining: QuerySyntax = {
    kind: "select",
    hints: [],
    distinct: false,
    items: [{ kind: "star", qualifier: [] }],
    from: { kind: "analyzed", relation: relationOf(table) },
    where: differences.length === 1 ? differences[0] : { kind: "or", operands: differences },
  };
  return context.state.analyze(remaining, context.parameter);
}
