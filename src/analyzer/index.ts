/** Resolves a syntax tree, in one pass, to a typed logical plan. */
import type { Attribute } from "../expressions/attribute.js";
import type { Expression } from "../expressions/expression.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import type { ExpressionSyntax, QuerySyntax } from "../sql/syntax.js";
import type { QueryContext } from "./context.js";
import type { AnalysisEnvironment, Analyzed } from "./environment.js";
import { requireRowwise } from "./expressions/placement.js";
import { Resolver } from "./expressions/resolver.js";
import { resolveQuery } from "./query.js";
import { resolvedOf, visiblePlan } from "./resolved.js";
import { Scope } from "./scope.js";
import { resolveAppendedColumns } from "./select/appended-columns.js";

export type { AnalysisEnvironment, Analyzed } from "./environment.js";

export function analyzeQuery(syntax: QuerySyntax, environment: AnalysisEnvironment): Analyzed {
  const appended = resolveAppendedColumns(syntax, statementContext(environment));
  if (appended !== undefined) return { syntax, plan: appended.plan, resolved: appended };
  const resolved = resolveQuery(syntax, statementContext(environment));
  return { syntax, plan: visiblePlan(resolved), resolved };
}

/** Wraps a leaf, such as a table's rows. `description` is what the parsed plan calls it. */
export function analyzedOf(plan: LogicalPlan, description: string): Analyzed {
  return { syntax: { kind: "table", name: [description] }, plan, resolved: resolvedOf(plan) };
}

/** Resolves an expression that gives one value for each row of the given columns. */
export function analyzeExpression(
  syntax: ExpressionSyntax,
  attributes: readonly Attribute[],
  environment: AnalysisEnvironment,
): Expression {
  const resolver = new Resolver(statementContext(environment), Scope.of(attributes));
  return requireRowwise(resolver.resolve(syntax), "a single expression");
}

function statementContext(environment: AnalysisEnvironment): QueryContext {
  return {
    environment,
    settings: environment.settings,
    commonTables: undefined,
    outer: undefined,
    windows: [],
    statement: { hasDataFrame: false, seeds: new Map() },
    resolveQuery,
  };
}
