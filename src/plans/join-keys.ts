import { remembered } from "../../runtime/memo.js";
import { Attribute } from "../expressions/attribute.js";
import { isCallOf } from "../expressions/call.js";
import type { Expression } from "../expressions/expression.js";
import { equal, nullSafeEqual } from "../functions/predicates/comparisons.js";
import { andOf, conjunctsOf } from "../functions/predicates/logic.js";
import type { Join } from "./join.js";
import type { LogicalPlan } from "./logical-plan.js";

/** Two expressions of one type, each over one input of a join, that must be equal. */
interface JoinKey {
  readonly left: Expression;
  readonly right: Expression;
  /** NULL matches NULL. */
  readonly nullSafe: boolean;
}

export interface SplitCondition {
  readonly keys: readonly JoinKey[];
  /** What a pair of rows with equal keys still has to meet. */
  readonly residual: Expression | undefined;
}

export function splitJoinCondition(join: Join): SplitCondition {
  return remembered(splits, join, () => splitCondition(join));
}

const splits = new WeakMap<Join, SplitCondition>();

function splitCondition({ left, right, condition }: Join): SplitCondition {
  const keys: JoinKey[] = [];
  const others: Expression[] = [];
  for (const conjunct of condition === undefined ? [] : conjunctsOf(condition)) {
    const key = asJoinKey(conjunct, left.outputIds, right.outputIds);
    if (key === undefined) others.push(conjunct);
    else keys.push(key);
  }
  return { keys, residual: others.length === 0 ? undefined : andOf(others) };
}

function asJoinKey(
  conjunct: Expression,
  leftIds: ReadonlySet<number>,
  rightIds: ReadonlySet<number>,
): JoinKey | undefined {
  if (!isCallOf(conjunct, equal, nullSafeEqual) || !conjunct.deterministic) return undefined;
  const nullSafe = conjunct.declaration === nullSafeEqual;
  const [first, second] = conjunct.children;
  if (first.references.size === 0 || second.references.size === 0) return undefined;
  if (readsOnly(first, leftIds) && readsOnly(second, rightIds)) {
    return { left: first, right: second, nullSafe };
  }
  if (readsOnly(second, leftIds) && readsOnly(first, rightIds)) {
    return { left: second, right: first, nullSafe };
  }
  return undefined;
}

export function readsOnly(expression: Expression, ids: ReadonlySet<number>): boolean {
  if (expression instanceof Attribute) return ids.has(expression.id);
  for (const id of expression.references) {
    if (!ids.has(id)) return false;
  }
  return true;
}

export function isCrossProduct(plan: LogicalPlan): boolean {
  return plan.kind === "join" && plan.type === "inner" && splitJoinCondition(plan).keys.length === 0;
}
