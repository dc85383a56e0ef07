import { remembered } from "../../../runtime/memo.js";
import { Alias } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { formatSortOrder } from "../../expressions/sort-order.js";
import { WindowExpression } from "../../expressions/window-expression.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Project, Window } from "../../plans/operators.js";
import { hasWindow } from "../expressions/placement.js";

/** Computes the window expressions in operators, one for each partitioning and order, innermost first. */
export function extractWindows<Kind extends Expression>(
  input: LogicalPlan,
  expressions: readonly Kind[],
): [LogicalPlan, readonly Kind[]] {
  if (!expressions.some(hasWindow)) return [input, expressions];
  const inputs = new Map<string, Alias>();
  const operators = new Map<string, Map<string, Alias<WindowExpression>>>();

  // A window reads a row several times, so a random value or a subquery is settled before it.
  const settle = (child: Expression): Expression => {
    if (child.deterministic && !child.holds(Pattern.Subquery)) return child;
    return remembered(inputs, child.semanticKey, () => new Alias(child, `_w${inputs.size}`)).toAttribute();
  };
  const extract = (node: Expression): Expression | undefined => {
    if (!(node instanceof WindowExpression) || node.children.some(hasWindow)) return undefined;
    const window = node.mapChildren(settle) as WindowExpression;
    const columns = remembered(operators, layoutOf(window), () => new Map<string, Alias<WindowExpression>>());
    return remembered(columns, window.semanticKey, () => new Alias(window, node.sql())).toAttribute();
  };

  const rewritten = expressions.map((expression) => expression.replace(extract) as Kind);
  let plan = inputs.size === 0 ? input : new Project([...input.output, ...inputs.values()], input);
  for (const columns of operators.values()) plan = new Window([...columns.values()], plan);
  return extractWindows(plan, rewritten);
}

function layoutOf({ partitionBy, orderBy }: WindowExpression): string {
  const keyOf = (expression: Expression): string => expression.semanticKey;
  return JSON.stringify([partitionBy.map(keyOf), orderBy.map((order) => formatSortOrder(order, keyOf))]);
}
