/** The usual way out of a correlation: the predicates that read the outer row rise into the join's condition. */
import type { Attribute } from "../../expressions/attribute.js";
import { isCallOf } from "../../expressions/call.js";
import { type Expression, referencesOf } from "../../expressions/expression.js";
import { equal, nullSafeEqual } from "../../functions/predicates/comparisons.js";
import { conjunctsOf } from "../../functions/predicates/logic.js";
import { Join } from "../../plans/join.js";
import { idsOf, type LogicalPlan } from "../../plans/logical-plan.js";
import { Aggregate, Project } from "../../plans/operators.js";
import { alsoPassing, conditionOf, filtered, partitionedFurther, withColumns } from "../build.js";
import { partition } from "../../plans/expression-traits.js";
import { passesRowsOf, SIDES } from "../../plans/join-traits.js";
import type { Correlation } from "./correlation.js";
import { exposeOrder, limitPerGroup } from "./per-group.js";

/** For any outer row, the subquery's rows are those of `plan`, which has more columns, that meet the predicates. */
interface Pulled {
  readonly plan: LogicalPlan;
  readonly predicates: readonly Expression[];
}

/** Its predicates pick, for any outer row, all the rows with one value of `keys`, or none. */
interface Grouped extends Pulled {
  readonly keys: readonly Attribute[];
}

export function pullUp(plan: LogicalPlan, correlation: Correlation): Pulled | undefined {
  if (!correlation.isInPlan(plan)) return { plan, predicates: [] };
  if (plan.kind === "filter") {
    const input = pullUp(plan.child, correlation);
    return input && pullOutOfCondition(input, plan.condition, correlation);
  }
  if (plan.kind === "join") return pullThroughJoin(plan, correlation);
  if (correlation.isInOperator(plan)) return undefined;

  if (plan.kind === "aggregate" && plan.keys.length > 0) {
    const input = pullUpGrouped(plan.child, correlation);
    if (input === undefined) return undefined;
    const keys = alsoPassing(plan.keys, input.plan, idsOf(input.keys));
    return { ...input, plan: new Aggregate(keys, plan.aggregates, input.plan) };
  }
  if (plan.kind === "window") {
    const input = pullUpGrouped(plan.child, correlation);
    return input && { ...input, plan: partitionedFurther(plan, input.keys, input.plan) };
  }
  if (plan.kind === "limit") {
    const { plan: ordered, order } = exposeOrder(plan.child);
    const input = pullUpGrouped(ordered, correlation);
    return input && { ...input, plan: limitPerGroup(plan, input.plan, input.keys, order) };
  }
  if (plan.kind === "project") {
    const input = pullUp(plan.child, correlation);
    if (input === undefined) return undefined;
    const columns = alsoPassing(plan.expressions, input.plan, referencesOf(input.predicates));
    return { ...input, plan: new Project(columns, input.plan) };
  }
  if (plan.kind === "sort" || plan.kind === "generate" || plan.kind === "broadcastHint") {
    const input = pullUp(plan.child, correlation);
    return input && { ...input, plan: plan.withChildren([input.plan]) };
  }
  return undefined;
}

/** Only equalities can rise past an operator that looks at many rows at once. */
export function pullUpGrouped(plan: LogicalPlan, correlation: Correlation): Grouped | undefined {
  const pulled = pullUp(plan, correlation);
  if (pulled === undefined) return undefined;

  const [ofOuterRow, equalities] = partition(pulled.predicates, ({ references }) => references.size === 0);
  const innerSides: Expression[] = [];
  for (const equality of equalities) {
    if (!isCallOf(equality, equal, nullSafeEqual)) return undefined;
    const inner = equality.children.filter(({ references }) => references.size > 0);
    if (inner.length > 1 || correlation.isIn(inner[0])) return undefined;
    innerSides.push(inner[0]);
  }

  const keyed = withColumns(pulled.plan, innerSides);
  const onKeys = equalities.map((equality, index) =>
    equality.mapChildren((side) => (side === innerSides[index] ? keyed.columns[index] : side)),
  );
  const keys = alsoPassing([], keyed.plan, idsOf(keyed.columns)) as Attribute[];
  return { plan: keyed.plan, predicates: [...ofOuterRow, ...onKeys], keys };
}

function pullOutOfCondition(
  input: Pulled,
  condition: Expression | undefined,
  correlation: Correlation,
): Pulled | undefined {
  const [correlated, local] = partition(conjunctsOf(condition), (each) => correlation.isIn(each));
  if (!correlated.every((each) => each.deterministic)) return undefined;
  return { plan: filtered(input.plan, local), predicates: [...input.predicates, ...correlated] };
}

function pullThroughJoin(join: Join, correlation: Correlation): Pulled | undefined {
  const [left, right] = SIDES.map((side) =>
    passesRowsOf(join.type, side) || !correlation.isInPlan(join[side])
      ? pullUp(join[side], correlation)
      : undefined,
  );
  if (left === undefined || right === undefined) return undefined;

  const [correlated, local] = partition(conjunctsOf(join.condition), (each) => correlation.isIn(each));
  if (correlated.length > 0 && join.type !== "inner") return undefined;
  const plan = new Join(join.type, left.plan, right.plan, conditionOf(local), join.options);
  const predicates = [...left.predicates, ...right.predicates];
  return pullOutOfCondition({ plan, predicates }, conditionOf(correlated), correlation);
}
