/**
 * Plans DISTINCT aggregates as two ordinary aggregations, which can both run on threads. The first also groups by
 * the distinct arguments; the second folds those, and merges the other folds' states.
 */
import { groupBy } from "../../../runtime/lists.js";
import { Alias, Attribute, type NamedExpression, withoutAlias } from "../../expressions/attribute.js";
import { CaseWhen } from "../../expressions/conditionals/case-when.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { equal } from "../../expressions/predicates/comparisons.js";
import { andOf } from "../../expressions/predicates/logic.js";
import { callFunction } from "../../expressions/resolve-call.js";
import { INT } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { type Estimates, HashAggregateExec } from "../operators/aggregate.js";
import { ExpandExec } from "../operators/expand.js";
import type { PhysicalPlan } from "../operators/physical-plan.js";
import { ProjectExec } from "../operators/project.js";
import { type Fold, merging } from "../stages/fold.js";

export function planDistinctFolds(
  keys: readonly NamedExpression[],
  distinctFolds: readonly Fold[],
  otherFolds: readonly Fold[],
  estimates: Estimates,
  child: PhysicalPlan,
  settings: Settings,
): PhysicalPlan {
  const sets = [...groupBy(distinctFolds, keyOfInputs).values()].map((folds) => ({
    folds,
    inputs: inputsOf(folds[0]).map(aliased),
  }));
  const keyAttributes = keys.map((key) => key.toAttribute());
  const finerEstimates = { inputRows: estimates.inputRows, groups: estimates.inputRows };

  // Finer groups would show an aggregator its rows in another order.
  if (sets.length === 1 && otherFolds.every((fold) => fold.operation !== "update")) {
    const [{ folds, inputs }] = sets;
    const finer = new HashAggregateExec([...keys, ...inputs], otherFolds, finerEstimates, child);
    const secondFolds = [...folds.map((fold) => readingFrom(fold, inputs, [])), ...otherFolds.map(merging)];
    return new HashAggregateExec(keyAttributes, secondFolds, estimates, finer);
  }

  // Each row is repeated: as it is for the other folds, and then for each set with only that set's inputs.
  const others = otherFolds.map((fold) => ({ fold, inputs: inputsOf(fold).map(aliased) }));
  const turns = [others.flatMap(({ inputs }) => inputs), ...sets.map(({ inputs }) => inputs)];
  const turnColumn = new Attribute("turn", INT, false);
  const isTurn = (turn: number): Expression =>
    callFunction(equal, [turnColumn, new Literal(turn, INT)], settings);
  const projections = turns.map((own, turn) => [
    ...keyAttributes,
    new Literal(turn, INT),
    ...turns
      .flat()
      .map((input) => (own.includes(input) ? withoutAlias(input) : new Literal(null, input.dataType))),
  ]);
  const [, ...setColumns] = turns.map((inputs) => inputs.map(toNullable));
  const expandedKeys = keyAttributes.map((key) => key.withNewId());
  const withKeys = new ProjectExec([...child.output, ...keys.filter((key) => key instanceof Alias)], child);
  const expand = new ExpandExec(
    projections.slice(others.length === 0 ? 1 : 0),
    [...expandedKeys, turnColumn, ...turns.flat().map(toNullable)],
    withKeys,
  );

  const firstFolds = others.map(({ fold, inputs }) => readingFrom(fold, inputs, [isTurn(0)]));
  const finer = new HashAggregateExec(
    [...expandedKeys, turnColumn, ...setColumns.flat()],
    firstFolds,
    finerEstimates,
    expand,
  );
  const secondFolds = [
    ...sets.flatMap(({ folds, inputs }, index) =>
      folds.map((fold) => readingFrom(fold, inputs, [isTurn(index + 1)])),
    ),
    ...otherFolds.map(merging),
  ];
  const renamedKeys = keyAttributes.map(({ name, id }, index) => new Alias(expandedKeys[index], name, id));
  return new HashAggregateExec(renamedKeys, secondFolds, estimates, finer);
}

function keyOfInputs({ args, filter }: Fold): string {
  return [...args, filter].map((input) => input?.semanticKey).join(" ");
}

/** The arguments, evaluated only where the filter holds, and then the filter. */
function inputsOf({ args, filter }: Fold): Expression[] {
  if (filter === undefined) return [...args];
  return [...args.map((arg) => new CaseWhen([{ when: filter, then: arg }], undefined)), filter];
}

function aliased(input: Expression): Alias {
  return new Alias(input, "input");
}

function toNullable(input: Alias): Attribute {
  return input.toAttribute().withNullable(true);
}

/** The fold over columns that hold its `inputsOf`, for the rows that meet the conditions. */
function readingFrom(fold: Fold, inputs: readonly Alias[], conditions: readonly Expression[]): Fold {
  const columns = inputs.map(toNullable);
  const filters = [...conditions, ...columns.slice(fold.args.length)];
  return {
    ...fold,
    args: columns.slice(0, fold.args.length),
    filter: filters.length === 0 ? undefined : andOf(filters),
  };
}
