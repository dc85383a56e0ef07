/** The share of rows that meet a condition. */
import { Call, isCallOf } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { equal, INEQUALITIES, nullSafeEqual } from "../../functions/predicates/comparisons.js";
import { In } from "../../functions/predicates/in.js";
import { And, not, Or } from "../../functions/predicates/logic.js";
import { isNotNull, isNull } from "../../functions/predicates/null-tests.js";
import type { Relation } from "../../plans/leaves.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { callsUserFunction } from "../../plans/expression-traits.js";
import { profileOf } from "./columns.js";
import { sampleOf, type StoredRows, storedRowsOf, tryOnSample } from "./samples.js";

const EQUALITY = 0.05;
const INEQUALITY = 0.35;
const NULL_TEST = 0.1;
/** Such as LIKE. */
const OTHER_FUNCTION = 0.2;
const UNKNOWN = 0.5;

const MAX_SAMPLED_NODES = 200;

const sampled = new WeakMap<Expression, { table: StoredRows; selectivity: number }>();

export function selectivityOf(condition: Expression, input: LogicalPlan): number {
  if (input.kind !== "relation") return guess(condition, input);
  const table = storedRowsOf(input);
  if (table === undefined) return guess(condition, input);
  const known = sampled.get(condition);
  if (known?.table === table) return known.selectivity;
  const selectivity = measure(condition, input, table);
  sampled.set(condition, { table, selectivity });
  return selectivity;
}

export function canTryOnSample(condition: Expression): boolean {
  return condition.deterministic && condition.size <= MAX_SAMPLED_NODES && !callsUserFunction(condition);
}

function measure(condition: Expression, input: Relation, table: StoredRows): number {
  if (!canTryOnSample(condition)) return guess(condition, input);
  const { tried, passed } = tryOnSample(condition, input, sampleOf(table));
  return passed > 0 ? passed / tried : Math.min(guess(condition, input), 0.5 / tried);
}

function guess(condition: Expression, input: LogicalPlan): number {
  const { children } = condition;
  if (condition instanceof Literal) return Number(condition.value === true);
  if (condition instanceof And) return children.reduce((share, child) => share * guess(child, input), 1);
  if (condition instanceof Or) {
    return 1 - children.reduce((missed, child) => missed * (1 - guess(child, input)), 1);
  }
  if (condition instanceof In) {
    return Math.min(0.9, condition.list.length * guessEquality([condition.operand], input));
  }
  if (!(condition instanceof Call)) return UNKNOWN;

  if (condition.declaration === not) return Math.max(EQUALITY, 1 - guess(children[0], input));
  if (condition.declaration === isNull) return NULL_TEST;
  if (condition.declaration === isNotNull) return 1 - NULL_TEST;
  if (isCallOf(condition, equal, nullSafeEqual)) return guessEquality(children, input);
  return isCallOf(condition, ...INEQUALITIES) ? INEQUALITY : OTHER_FUNCTION;
}

function guessEquality(operands: readonly Expression[], input: LogicalPlan): number {
  const distinct = Math.max(...operands.map((operand) => profileOf(operand, input)?.distinct ?? 0));
  return distinct === 0 ? EQUALITY : 1 / distinct;
}
