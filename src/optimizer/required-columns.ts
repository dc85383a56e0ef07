/** Finds the columns that a row must have a value in, if it is to make any difference to the result. */
import { Alias, Attribute } from "../expressions/attribute.js";
import { isCallOf } from "../expressions/call.js";
import type { Expression } from "../expressions/expression.js";
import { And, not, Or } from "../functions/predicates/logic.js";
import { isNotNull, isNull } from "../functions/predicates/null-tests.js";
import { keepsUnmatched, passesRowsOf, SIDES } from "../plans/join-traits.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import { strictArgumentsOf } from "../plans/expression-traits.js";

/** The ids that are required of one input of the operator, given those required of its output. */
export function requiredOfInput(
  plan: LogicalPlan,
  input: number,
  required: readonly number[],
): readonly number[] {
  if (!plan.expressions.every((expression) => expression.deterministic)) return [];
  const among = (columns: readonly Expression[]): number[] => [
    ...new Set(columns.filter((column) => isRequired(column, required)).flatMap(nullingAttributes)),
  ];
  switch (plan.kind) {
    case "sort":
    case "generate":
    case "broadcastHint":
      return required;
    case "filter":
      return [...new Set([...required, ...requiredByCondition(plan.condition)])];
    case "project":
      return among(plan.expressions);
    case "aggregate":
      return among(plan.keys);
    case "window":
      return among(plan.expressions[0].child.partitionBy);
    case "union":
      return plan.children[input].output
        .filter((_, position) => required.includes(plan.output[position].id))
        .map(({ id }) => id);
    case "join": {
      const needsMatch = plan.condition !== undefined && !keepsUnmatched(plan.type, SIDES[input]);
      return [
        ...(passesRowsOf(plan.type, SIDES[input]) ? required : []),
        ...(needsMatch ? requiredByCondition(plan.condition) : []),
      ];
    }
    case "relation":
    case "values":
    case "series":
    case "commonTableScan":
    case "with":
    case "expand":
    case "limit":
    case "setOperation":
      return [];
  }
}

function isRequired(column: Expression, required: readonly number[]): boolean {
  return (column instanceof Attribute || column instanceof Alias) && required.includes(column.id);
}

/** The attributes that cannot be NULL where the condition is true. */
function requiredByCondition(condition: Expression): number[] {
  if (condition instanceof And) return condition.children.flatMap(requiredByCondition);
  if (condition instanceof Or) {
    return condition.children
      .map(requiredByCondition)
      .reduce((common, ids) => common.filter((id) => ids.includes(id)));
  }
  const [operand] = condition.children;
  if (isCallOf(condition, not) && isCallOf(operand, isNull)) return nullingAttributes(operand.children[0]);
  return nullingAttributes(isCallOf(condition, isNotNull) ? operand : condition);
}

/** The attributes that make the expression NULL by being NULL. */
function nullingAttributes(expression: Expression): number[] {
  if (expression instanceof Attribute) return [expression.id];
  return (expression instanceof Alias ? expression.children : strictArgumentsOf(expression)).flatMap(
    nullingAttributes,
  );
}
