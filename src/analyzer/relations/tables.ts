/** The things in FROM that have names: tables, views, common tables, aliases and DataFrames. */
import { QueryError } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Subquery } from "../../plans/subquery.js";
import type { CteSyntax } from "../../sql/syntax.js";
import { namesMatch } from "../../types/settings.js";
import { at, type QueryContext, type QueryOf } from "../context.js";
import type { Analyzed } from "../environment.js";
import { qualified, refreshed, renamed, type Resolved } from "../resolved.js";
import { quoted } from "../scope.js";

/** Each use of a common table is a copy, so a chain of them can double the plan at every step. */
const MAX_OPERATORS = 20_000;

export function resolveTable({ name }: QueryOf<"table">, context: QueryContext): Resolved {
  const { commonTables, environment, settings } = context;
  const common =
    name.length === 1
      ? commonTables.findLast((table) => namesMatch(table.name, name[0], settings))
      : undefined;
  if (common !== undefined) return qualified(refreshed(common.resolved), name);

  const table = environment.lookupTable(name);
  if (table !== undefined) return qualified(refreshed(table.resolved), table.qualifier ?? name);
  const known = [...commonTables.map((each) => each.name), ...environment.tableNames()];
  throw new QueryError(
    "TABLE_OR_VIEW_NOT_FOUND",
    `There is no table or view ${quoted(name)}.${suggestion(name.join("."), known)}`,
  );
}

/** The first DataFrame of a transformation keeps its ids. Any other may share its history, so it gets new ones. */
export function resolveDataFrame({ relation }: QueryOf<"analyzed">, { statement }: QueryContext): Resolved {
  const { resolved } = relation as Analyzed;
  if (statement.hasDataFrame) return refreshed(resolved);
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
  const context = definitions.reduce((earlier, definition, index) => {
    const { name } = definition;
    if (definitions.slice(0, index).some((other) => other.name === name)) {
      throw new QueryError("DUPLICATED_CTE_NAMES", `WITH defines \`${name}\` twice.`, {
        origin: definition.origin,
      });
    }
    return at(definition, () => define(definition, earlier));
  }, outside);
  return context.resolveQuery(body, context);
}

function define({ name, columns, query }: CteSyntax, context: QueryContext): QueryContext {
  const resolved = withColumnNames(
    context.resolveQuery(query, context),
    name,
    columns,
    "ASSIGNMENT_ARITY_MISMATCH",
  );
  if (operatorCount(resolved.plan) > MAX_OPERATORS) {
    throw new QueryError(
      "LIMIT_EXCEEDED.PLAN_SIZE",
      `With the common tables that it uses written out, \`${name}\` has more than ${MAX_OPERATORS} operators.`,
    );
  }
  return { ...context, commonTables: [...context.commonTables, { name, resolved }] };
}

function operatorCount(plan: LogicalPlan): number {
  const inputs = [...plan.children];
  for (const expression of plan.expressions) {
    expression.forEach((node) => {
      if (node instanceof Subquery) inputs.push(node.plan);
    });
  }
  return inputs.reduce((count, input) => count + operatorCount(input), 1);
}
