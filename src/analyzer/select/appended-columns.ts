/** `SELECT *, ...` over a DataFrame, as `withColumn` makes it. Thousands may follow one another, each wider than the last. */
import type { NamedExpression } from "../../expressions/attribute.js";
import { referencesOf } from "../../expressions/expression.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Project } from "../../plans/operators.js";
import type { QuerySyntax } from "../../sql/syntax.js";
import type { QueryContext } from "../context.js";
import type { Analyzed } from "../environment.js";
import { isEveryColumn } from "../expressions/stars.js";
import type { Derivation, Resolved } from "../resolved.js";
import { Scope } from "../scope.js";

/** Resolves only the new columns. It gives nothing for any other query, or if they need more than a projection. */
export function resolveAppendedColumns(syntax: QuerySyntax, context: QueryContext): Resolved | undefined {
  if (syntax.kind !== "select" || syntax.from?.kind !== "analyzed") return undefined;
  const [first, ...items] = syntax.items;
  const appends = items.length > 0 && isEveryColumn(first) && items.every(({ kind }) => kind === "alias");
  const { plan: source, resolved: input } = syntax.from.relation as Analyzed;
  if (!appends || source !== input.plan) return undefined;

  const { plan, scope } = context.resolveQuery({ ...syntax, items }, context);
  if (plan.kind !== "project" || plan.child !== source) return undefined;
  const rebuild: Derivation["rebuild"] = (wider, extras) =>
    new Project([...source.output, ...plan.expressions, ...extras], wider);
  return {
    plan: appended(source, plan),
    scope: new Scope(input.scope.columns.concat(scope.columns)),
    derivation: { input, rebuild },
  };
}

/** Columns that read nothing which the projection below computes join that one, so the plan stays shallow. */
function appended(source: LogicalPlan, added: Project): Project {
  const output = source.output.concat(added.output);
  const isFrom = (input: LogicalPlan): boolean =>
    [...referencesOf(added.expressions)].every((id) => input.output.some((column) => column.id === id));
  if (source.kind === "project" && isFrom(source.child)) {
    return new Project(source.expressions.concat(added.expressions), source.child, output);
  }
  return new Project((source.output as readonly NamedExpression[]).concat(added.expressions), source, output);
}
