/** Resolves a syntax tree, in one pass, to a typed logical plan. */
import { unsupported } from "../../runtime/errors.js";
import type { Attribute } from "../expressions/attribute.js";
import type { Expression } from "../expressions/expression.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import type { ExpressionSyntax, QuerySyntax } from "../sql/syntax.js";
import type { AnalysisEnvironment, Analyzed } from "./environment.js";

export type { AnalysisEnvironment, Analyzed } from "./environment.js";

export function analyzeQuery(_syntax: QuerySyntax, _environment: AnalysisEnvironment): Analyzed {
  throw unsupported("Analysis");
}

/** Wraps a leaf, such as a table's rows. `description` is what the parsed plan calls it. */
export function analyzedOf(plan: LogicalPlan, description: string): Analyzed {
  return { plan, syntax: { kind: "table", name: [description] } };
}

/** Resolves a scalar expression over the given columns. */
export function analyzeExpression(
  _syntax: ExpressionSyntax,
  _attributes: readonly Attribute[],
  _environment: AnalysisEnvironment,
): Expression {
  throw unsupported("Analysis");
}
