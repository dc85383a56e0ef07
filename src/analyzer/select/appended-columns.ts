/** `SELECT *, ...` over a DataFrame, as `withColumn` makes it. Thousands may follow one another, each wider than the last. */
import { QueryError } from "../../../runtime/errors.js";
import { Alias, Attribute, type NamedExpression } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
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

/** A larger expression is not written out again in a column that reads it. */
const MAX_REPEATED_NODES = 64;
/** Nor is any in a narrower projection, which costs little to stack. */
const MIN_MERGED_COLUMNS = 100;

/** New columns join the projection below where they can be computed from its input, so the plan stays shallow. */
function appended(source: LogicalPlan, added: Project): Project {
  const columns = source.kind === "project" ? overInputOf(source, added) : undefined;
  if (source.kind !== "project" || columns === undefined) return stacked(source, added.expressions);
  return new Project(source.expressions.concat(columns), source.child, source.output.concat(added.output));
}

function overInputOf(source: Project, added: Project): readonly NamedExpression[] | undefined {
  const definitions = new Map<number, Expression>();
  for (const id of added.references) {
    const column = source.expressions.findLast((each) => each.id === id);
    if (column instanceof Alias) definitions.set(id, column.child);
  }
  if (definitions.size === 0) return added.expressions;
  const unrepeatable = Pattern.Random | Pattern.UserFunction | Pattern.Subquery;
  const isRepeatable = (value: Expression): boolean =>
    value.size <= MAX_REPEATED_NODES && !value.holds(unrepeatable);
  if (
    source.expressions.length < MIN_MERGED_COLUMNS ||
    added.expressions.some((column) => column.holds(Pattern.Subquery))
  ) {
    return undefined;
  }
  if (![...definitions.values()].every(isRepeatable)) return undefined;
  const define = (node: Expression): Expression | undefined =>
    node instanceof Attribute ? definitions.get(node.id) : undefined;
  return added.expressions.map((column) => column.replace(define) as NamedExpression);
}

/** Each projection lists all the columns so far, so a stack of them grows with the square of its height. */
const MAX_STACKED_NODES = 12_500_000;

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
