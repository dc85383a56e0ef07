/** Moves each condition as near to the data as it can go, keeping the order of those that end up together. */
import { Alias, Attribute, type NamedExpression } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { isLiteral } from "../../expressions/literal.js";
import { Pattern } from "../../expressions/patterns.js";
import { conjunctsOf } from "../../functions/predicates/logic.js";
import { isCrossProduct, readsOnly } from "../../plans/join-keys.js";
import { Join, type JoinSide } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { outerAttributesOf, Subquery } from "../../plans/subquery.js";
import { containsType, isFloating } from "../../types/type-traits.js";
import { conditionOf, filtered } from "../build.js";
import {
  byPosition,
  callsUserFunction,
  cannotFail,
  partition,
  substitute,
} from "../../plans/expression-traits.js";
import { keepsUnmatched, passesRowsOf, SIDES } from "../../plans/join-traits.js";
import { benefitsFromGuards, mayFail } from "../../plans/fallibility.js";
import { hasExactlyOneRow } from "../subqueries/dependent-join.js";
import type { PlanRule } from "../rule.js";
import { withInputs } from "../traversal.js";

export const pushDownPredicates: PlanRule = {
  name: "PushDownPredicates",
  apply: (plan) => pushInto(plan, []),
};

/** A conjunct over an operator's output as one over its input, if it may be applied there instead. */
type Translation = (conjunct: Expression) => Expression | undefined;

/** The plan under these deterministic conjuncts. */
export function pushInto(plan: LogicalPlan, conjuncts: readonly Expression[]): LogicalPlan {
  switch (plan.kind) {
    case "filter": {
      const all = [...effectiveConjuncts(plan.condition), ...conjuncts];
      const firstRandom = all.findIndex((conjunct) => !conjunct.deterministic);
      const movable = firstRandom < 0 ? all.length : firstRandom;
      return filtered(pushInto(plan.child, all.slice(0, movable)), all.slice(movable));
    }
    case "join":
      return pushIntoJoin(plan, conjuncts);
    case "union":
      return plan.mapChildren((child) => {
        const columns = byPosition(plan.output, child.output);
        return pushInto(
          child,
          conjuncts.map((conjunct) => substitute(conjunct, columns)),
        );
      });
    case "project":
    case "aggregate":
    case "expand":
    case "generate":
    case "window":
    case "sort": {
      const { passed, kept } = conjuncts.length === 0 ? { passed: [], kept: [] } : divide(plan, conjuncts);
      return filtered(withInputs(plan, [pushInto(plan.child, passed)]), kept);
    }
    case "relation":
      // A table may skip rows by its plain conditions, whatever their place.
      return filtered(plan, partition(conjuncts, cannotFail).flat());
    case "values":
    case "series":
    case "commonTableScan":
    case "with":
    case "limit":
    case "broadcastHint":
    case "setOperation":
      return filtered(
        plan.mapChildren((child) => pushInto(child, [])),
        conjuncts,
      );
  }
}

function effectiveConjuncts(condition: Expression | undefined): Expression[] {
  return conjunctsOf(condition).filter((conjunct) => !isLiteral(conjunct, true));
}

function divide(
  plan: LogicalPlan,
  conjuncts: readonly Expression[],
): { passed: Expression[]; kept: Expression[] } {
  const translate = translationThrough(plan);
  const passed: Expression[] = [];
  const kept: Expression[] = [];
  let takesInFallibleWork = false;
  for (const conjunct of conjuncts) {
    // One that stays behind may be the guard of a later one, unless that is needed as a guard itself.
    const mayOvertake =
      kept.length === 0 || !mayFail(conjunct) || (plan.kind !== "project" && benefitsFromGuards(plan));
    const translated = mayOvertake ? translate(conjunct) : undefined;
    if (translated === undefined) kept.push(conjunct);
    else passed.push(translated);
    takesInFallibleWork ||= translated !== undefined && mayFail(translated) && !mayFail(conjunct);
  }
  // A condition that has taken in a column's definition now computes it, which the plain ones may have guarded.
  return { passed: takesInFallibleWork ? partition(passed, cannotFail).flat() : passed, kept };
}

/** The conjuncts may also read the `foreign` columns, which come from elsewhere. */
export function translationThrough(plan: LogicalPlan, foreign: readonly Attribute[] = []): Translation {
  const columns = plan.expressions.every((expression) => expression.deterministic)
    ? passableColumns(plan)
    : undefined;
  if (columns === undefined) return () => undefined;
  const translate = throughColumns([...columns, ...foreign]);
  if (plan.kind !== "aggregate" && plan.kind !== "window") return translate;
  // 0.0 and -0.0 share a group, and only a plain comparison is sure to treat them alike.
  const readsFloats = (conjunct: Expression): boolean =>
    plan.output.some(({ id, dataType }) => conjunct.references.has(id) && containsType(dataType, isFloating));
  return (conjunct) => (cannotFail(conjunct) || !readsFloats(conjunct) ? translate(conjunct) : undefined);
}

/** The columns by which the operator's input may be filtered in place of its output. */
function passableColumns(plan: LogicalPlan): readonly NamedExpression[] | undefined {
  if (plan.kind === "project") return plan.expressions;
  if (plan.kind === "sort" || plan.kind === "generate") return plan.child.output;
  if (plan.kind === "aggregate" && plan.keys.length > 0) return plan.keys;
  if (plan.kind === "window") {
    return plan.expressions[0].child.partitionBy.filter((key) => key instanceof Attribute);
  }
  if (plan.kind !== "expand") return undefined;

  return plan.output.flatMap(({ name, id }, index) => {
    const value = plan.projections[0][index];
    const isShared = plan.projections.every(
      (projection) => projection[index].semanticKey === value.semanticKey,
    );
    return isShared ? new Alias(value, name, id) : [];
  });
}

/** Bounds the growth of the conditions that sink together through many projections. */
const MAX_TRANSLATED_NODES = 300;

function throughColumns(columns: readonly NamedExpression[]): Translation {
  const ids = new Set(columns.map(({ id }) => id));
  const values = new Map(
    columns.filter((column) => column instanceof Alias).map(({ id, child }) => [id, child]),
  );
  let allowance = MAX_TRANSLATED_NODES;
  return (conjunct) => {
    if (!readsOnly(conjunct, ids)) return undefined;
    const computed = [...conjunct.references]
      .flatMap((id) => values.get(id) ?? [])
      .filter((value) => value.children.length > 0);
    if (computed.some(callsUserFunction)) return undefined;
    if (outerIdsIn(conjunct).some((id) => values.has(id) && !(values.get(id) instanceof Attribute))) {
      return undefined;
    }
    const translated = substitute(conjunct, values);
    if (computed.length === 0) return translated;
    allowance -= translated.size;
    return allowance < 0 ? undefined : translated;
  };
}

function outerIdsIn(conjunct: Expression): number[] {
  const ids: number[] = [];
  if (!conjunct.holds(Pattern.Subquery)) return ids;
  conjunct.forEach((node) => {
    if (node instanceof Subquery) ids.push(...outerAttributesOf(node.plan).map(({ id }) => id));
  });
  return ids;
}

/**
 * Spark has a filter of one table where we have these joins: for a subquery that is one value, and for EXCEPT
 * between parts of a table. So they guard the conditions that come after them, unless a join below needs those.
 */
function guardsLaterConditions({ type, left, right, condition }: Join, hasConjuncts: boolean): boolean {
  const addsValue = type === "single" ? condition === undefined : type === "inner" && hasExactlyOneRow(right);
  return (type === "anti" || (addsValue && hasConjuncts)) && !left.some(isCrossProduct);
}

function pushIntoJoin(join: Join, fromAbove: readonly Expression[]): LogicalPlan {
  const { type } = join;
  if (join.condition?.deterministic === false) {
    return filtered(
      join.mapChildren((child) => pushInto(child, [])),
      fromAbove,
    );
  }

  const places: Record<JoinSide | "on" | "above", Expression[]> = { left: [], right: [], on: [], above: [] };
  const sideFor = (conjunct: Expression, allows: (side: JoinSide) => boolean): JoinSide | undefined =>
    SIDES.find((side) => allows(side) && readsOnly(conjunct, join[side].outputIds));

  for (const conjunct of effectiveConjuncts(join.condition)) {
    places[sideFor(conjunct, (side) => !keepsUnmatched(type, side)) ?? "on"].push(conjunct);
  }
  for (const conjunct of fromAbove) {
    const isGuarded =
      mayFail(conjunct) && guardsLaterConditions(join, places.on.length + places.above.length > 0);
    const side = isGuarded ? undefined : sideFor(conjunct, (each) => passesRowsOf(type, each));
    places[side ?? (type === "inner" && !isGuarded ? "on" : "above")].push(conjunct);
  }
  const [left, right] = SIDES.map((side) => pushInto(join[side], places[side]));
  return filtered(new Join(type, left, right, conditionOf(places.on), join.options), places.above);
}
