/** The things in FROM that have names: tables, views, common tables, aliases and DataFrames. */
import { QueryError } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import { at, type QueryContext, type QueryOf } from "../context.js";
import type { Analyzed } from "../environment.js";
import { qualified, renamed, type Resolved } from "../resolved.js";
import { quoted } from "../scope.js";
import { anotherUse, usesOfCommonTable } from "./reuse.js";
import { WithScope } from "./with-scope.js";

export function resolveTable({ name }: QueryOf<"table">, context: QueryContext): Resolved {
  const { commonTables, environment, settings } = context;
  const common = name.length === 1 ? commonTables?.find(name[0], settings) : undefined;
  if (common !== undefined) return qualified(common.read(), name);

  const table = environment.lookupTable(name);
  if (table !== undefined) {
    return qualified(anotherUse(table.resolved, name.join(".")), table.qualifier ?? name);
  }
  const known = [...(commonTables?.names() ?? []), ...environment.tableNames()];
  throw new QueryError(
    "TABLE_OR_VIEW_NOT_FOUND",
    `There is no table or view ${quoted(name)}.${suggestion(name.join("."), known)}`,
  );
}

/** The first DataFrame of a transformation keeps its ids. Any other may share its history, so it gets new ones. */
export function resolveDataFrame({ relation }: QueryOf<"analyzed">, { statement }: QueryContext): Resolved {
  const { resolved } = relation as Analyzed;
  if (statement.hasDataFrame) return anotherUse(resolved, "DataFrame");
  statement.hasDataFrame = true;
  return resolved;
}

export function resolveAliased(
  { input, name, columns }: QueryOf<"aliased">,
  context: QueryContext,
): Resolved {
  const errorClass = aliasCountErrorClass(input);
  return qualified(withColumnNames(context.resolveQuery(input, context), name, columns, errorClass), [name]);
}

function aliasCountErrorClass(input: QueryOf<"aliased">["input"]): string {
  if (input.kind === "values") return "INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH";
  const { kind } = input.kind === "lateral" ? input.input : input;
  return kind === "tableFunction" ? "NUM_TABLE_VALUE_ALIASES_MISMATCH" : "ASSIGNMENT_ARITY_MISMATCH";
}

function withColumnNames(
  resolved: Resolved,
  table: string,
  names: readonly string[] | undefined,
  errorClass: string,
): Resolved {
  if (names === undefined || names.length === 0) return resolved;
  const { length } = resolved.scope.columns;
  if (names.length === length) return renamed(resolved, names);
  throw new QueryError(errorClass, `\`${table}\` has ${length} columns, but is given ${names.length} names.`);
}

export function resolveWith({ definitions, body }: QueryOf<"with">, outside: QueryContext): Resolved {
  const commonTables = new WithScope(outside.commonTables);
  const context = { ...outside, commonTables };
  for (const definition of definitions) {
    const { name, columns, query } = definition;
    at(definition, () => {
      if (commonTables.defines(name)) {
        throw new QueryError("DUPLICATED_CTE_NAMES", `WITH defines \`${name}\` twice.`);
      }
      const resolved = withColumnNames(
        context.resolveQuery(query, context),
        name,
        columns,
        "ASSIGNMENT_ARITY_MISMATCH",
      );
      commonTables.add({ name, read: usesOfCommonTable(resolved, name) });
    });
  }
  return context.resolveQuery(body, context);
}
