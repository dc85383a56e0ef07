/** Plans an aggregation as folds that can be merged, followed by a projection of their results. */
import type { AggregateCall } from "../../expressions/aggregate-call.js";
import { Alias, Attribute, type NamedExpression } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { estimateRows } from "../../optimizer/statistics.js";
import type { Aggregate } from "../../plans/operators.js";
import { type DataType, DecimalType, DOUBLE, LONG, NULL } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { isFloating } from "../../types/type-traits.js";
import { HashAggregateExec } from "../operators/aggregate.js";
import type { PhysicalPlan } from "../operators/physical-plan.js";
import { ProjectExec } from "../operators/project.js";
import { AggregateResult } from "../stages/aggregate-result.js";
import type { Fold, FoldOperation } from "../stages/fold.js";
import { planDistinctFolds } from "./plan-distinct.js";

/** A sum of integers is exact, so its state is wider than any type that a query can name. */
const EXACT_SUM = new DecimalType(76, 0);
/** An aggregator's own state, of which nothing is known but that it is an object. */
const OPAQUE_STATE = NULL;

export function planAggregate(plan: Aggregate, child: PhysicalPlan, settings: Settings): PhysicalPlan {
  const folds = new Map<string | symbol, Fold>();
  const results = plan.aggregates.map(({ child: call, name, id }) => new Alias(resultOf(call, folds), name, id));
  const estimates = { inputRows: estimateRows(plan.child), groups: estimateRows(plan) };

  const all = [...folds.values()];
  const aggregate = all.some(isDistinct)
    ? planDistinctFolds(plan.keys, all.filter(isDistinct), all.filter((fold) => !isDistinct(fold)), estimates, child, settings)
    : new HashAggregateExec(plan.keys, all, estimates, child);
  if (results.length === 0) return aggregate;
  const keys: NamedExpression[] = plan.keys.map((key) => key.toAttribute());
  return new ProjectExec([...keys, ...results], aggregate);
}

/** A repeated value changes no minimum, maximum, AND or OR. */
function isDistinct({ call, operation }: Fold): boolean {
  return call.distinct && !["min", "max", "and", "or"].includes(operation);
}

/** Adds the folds that the call needs, unless another call has added the same. */
function resultOf(call: AggregateCall, folds: Map<string | symbol, Fold>): Expression {
  const { args, filter, distinct } = call;
  const stateOf = (operation: FoldOperation, type: DataType): Attribute => {
    const inputs = operation === "update" ? [call] : [...args, filter];
    const shared = `${operation} ${distinct} ${inputs.map((input) => input?.semanticKey).join(" ")}`;
    const key = call.deterministic ? shared : Symbol(shared);
    const nullable = operation !== "count" && operation !== "update";
    const fold = folds.get(key) ?? { operation, args, filter, call, state: new Attribute(operation, type, nullable) };
    folds.set(key, fold);
    return fold.state;
  };
  const sum = (): Attribute => stateOf("sum", isFloating(args[0].dataType) ? DOUBLE : EXACT_SUM);

  const { inline } = call.aggregator;
  switch (inline) {
    case undefined:
      return new AggregateResult(call, [stateOf("update", OPAQUE_STATE)]);
    case "sum":
      return new AggregateResult(call, [sum()]);
    case "average":
      return new AggregateResult(call, [sum(), stateOf("count", LONG)]);
    default:
      return stateOf(inline, call.dataType);
  }
}
