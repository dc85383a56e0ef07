/** Subqueries as SQL defines them, run again for each row. Only unoptimized plans still hold any. */
import { valuesEqual } from "../../runtime/ordering.js";
import type { Value } from "../../runtime/values.js";
import { Attribute } from "../expressions/attribute.js";
import type { Expression, InternalRow } from "../expressions/expression.js";
import { Literal } from "../expressions/literal.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import { OuterReference, Subquery } from "../plans/subquery.js";
import { type Binder, collect, type Context, rowReader } from "./context.js";
import { tooManyRows } from "./joins.js";

/** The operator with its outer references filled in and its subqueries as columns that `bind` computes. */
export function bindOperator(plan: LogicalPlan, context: Context): { operator: LogicalPlan; bind: Binder } {
  const subqueries: Subquery[] = [];
  const attributes = plan.children.flatMap((child) => child.output);

  const resolve = (node: Expression): Expression => {
    if (node instanceof OuterReference) {
      return new Literal(context.outer.get(node.attribute.id), node.dataType);
    }
    if (!(node instanceof Subquery)) return node;
    const column = new Attribute(node.kind, node.dataType, node.nullable);
    subqueries.push(node);
    attributes.push(column);
    return column;
  };
  const operator = plan.mapExpressions((expression) => expression.transformUp(resolve));
  const read = rowReader(attributes, context.outer);

  const bindWithSubqueries = async (values: readonly Value[]): Promise<InternalRow> => {
    const extended = [...values];
    const row = read(extended);
    for (const subquery of subqueries) extended.push(await evaluateSubquery(subquery, row, context));
    return row;
  };
  const bind: Binder = (values) => context.tick()?.then(() => read(values)) ?? read(values);
  return { operator, bind: subqueries.length === 0 ? bind : bindWithSubqueries };
}

async function evaluateSubquery(subquery: Subquery, row: InternalRow, context: Context): Promise<Value> {
  await context.tick();
  const rows = context.run(subquery.plan, row);
  if (subquery.kind === "exists") return (await collect(rows, 1)).length > 0;
  if (subquery.kind === "scalar") {
    const found = await collect(rows, 2);
    if (found.length > 1) throw tooManyRows();
    return found.length === 0 ? null : found[0][0];
  }

  const operands = subquery.children.map((operand) => operand.eval(row));
  let answer: boolean | null = false;
  for await (const values of rows) {
    const matches = rowsMatch(operands, values);
    if (matches === true) return true;
    if (matches === null) answer = subquery.whenUnknown;
  }
  return answer;
}

/** The three-valued AND of the columns' equalities. */
function rowsMatch(left: readonly Value[], right: readonly Value[]): boolean | null {
  let answer: boolean | null = true;
  for (const [index, value] of left.entries()) {
    if (value === null || right[index] === null) answer = null;
    else if (!valuesEqual(value, right[index])) return false;
  }
  return answer;
}
