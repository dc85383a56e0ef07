import { remembered } from "../../../runtime/memo.js";
import { Alias, Attribute, withoutAlias } from "../../expressions/attribute.js";
import { type Expression, referencesOf } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import type { Aggregate, Expand } from "../../plans/operators.js";
import { type Estimates, HashAggregateExec } from "../operators/aggregate/aggregate.js";
import { ExpandExec } from "../operators/expand.js";
import type { PhysicalPlan } from "../operators/physical-plan.js";
import { expressionsOf, type Fold, merging, statesOf } from "../stages/fold.js";

/**
 * Plans an aggregation over an Expand by first grouping on all the columns at once, so that it is those groups
 * that are repeated for each set, and not the rows. `undefined` where that could change the result.
 */
export function planGroupingSets(
  { keys }: Aggregate,
  { projections, output }: Expand,
  folds: readonly Fold[],
  estimates: Estimates,
  planInput: () => PhysicalPlan,
): PhysicalPlan | undefined {
  const alternatives = new Map(output.map(({ id }, ordinal) => [id, projections.map((row) => row[ordinal])]));
  const foldInputs = referencesOf(folds.flatMap(expressionsOf));
  const isSameInEverySet = (id: number): boolean =>
    new Set(alternatives.get(id)?.map((each) => each.semanticKey)).size === 1;
  const keyColumns = keys.map(withoutAlias);
  const applies =
    projections.flat().every((expression) => expression.deterministic) &&
    keyColumns.every((key) => key instanceof Attribute) &&
    folds.every(({ operation, call }) => operation !== "update" && call.deterministic) &&
    [...foldInputs].every(isSameInEverySet);
  if (!applies) return undefined;

  const finestKeys = new Map<string, Alias>();
  const fromFinest = (expression: Expression): Expression => {
    if (expression instanceof Literal) return expression;
    const key = remembered(finestKeys, expression.semanticKey, () => new Alias(expression, "key"));
    return key.toAttribute();
  };
  const states = statesOf(folds);
  const sets = projections.map((_, set) => [
    ...keyColumns.map(({ id }) => fromFinest((alternatives.get(id) as Expression[])[set])),
    ...states,
  ]);
  // Without a key, the first aggregation would make a row out of no input.
  if (finestKeys.size === 0) return undefined;

  const belowExpand = (expression: Expression): Expression =>
    expression.replace((node) => (node instanceof Attribute ? alternatives.get(node.id)?.[0] : undefined));
  const finestFolds = folds.map((fold) => ({
    ...fold,
    args: fold.args.map(belowExpand),
    filter: fold.filter && belowExpand(fold.filter),
  }));
  const finest = new HashAggregateExec([...finestKeys.values()], finestFolds, estimates, planInput());
  return new HashAggregateExec(
    keys,
    folds.map(merging),
    estimates,
    new ExpandExec(sets, [...keyColumns, ...states], finest),
  );
}
