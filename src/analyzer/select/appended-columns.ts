/** `SELECT *, ...` over a DataFrame, as `withColumn` makes it. Thousands may follow one another, each wider than the last. */
import { QueryError } from "../../../runtime/errors.js";
import type { NamedExpression } from "../../expressions/attribute.js";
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
  const isAtHandIn = ({ output }: LogicalPlan): boolean =>
    [...added.references].every((id) => output.some((column) => column.id === id));
  if (source.kind !== "project" || !isAtHandIn(source.child)) return stacked(source, added.expressions);
  const output = source.output.concat(added.output);
  return new Project(source.expressions.concat(added.expressions), source.child, output);
}

/** Each projection lists all the columns so far, so a stack of them grows with the square of its height. */
const MAX_STACKED_NODES = 2_500_000;

/** The plan's columns, and then these. */
export function stacked(plan: LogicalPlan, columns: readonly NamedExpression[]): Project {
  if (plan.size > MAX_STACKED_NODES) {
    throw new QueryError(
      "LIMIT_EXCEEDED.PLAN_SIZE",
      `Columns that each read an earlier one have made a plan of more than ${MAX_STACKED_NODES} parts. Cache a step, or drop columns.`,
    );
  }
  const passed: readonly NamedExpression[] = plan.output;
  return new Project(
    passed.concat(columns),
    plan,
    plan.output.concat(columns.map((column) => column.toAttribute())),
  );
}
