/** Plans an aggregation as folds that can be merged, followed by a projection of their results. */
import type { AggregateCall } from "../../expressions/aggregate-call.js";
import { Alias, Attribute, type NamedExpression } from "../../expressions/attribute.js";
import type { TotalLimit } from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { castTo } from "../../functions/casts/cast.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { Aggregate } from "../../plans/operators.js";
import { type DataType, DecimalType, DOUBLE, INT, LONG } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { isFloating } from "../../types/type-traits.js";
import { HashAggregateExec } from "../operators/aggregate/aggregate.js";
import type { PhysicalPlan } from "../operators/physical-plan.js";
import { ProjectExec } from "../operators/project.js";
import { AggregateResult } from "../stages/aggregate-result.js";
import { picksOneRow, stateColumnsOf } from "../stages/aggregator-code.js";
import type { Fold, FoldOperation } from "../stages/fold.js";
import { listColumnsOf, listsKeyOf } from "../stages/gathering-code.js";
import { planDistinctFolds } from "./plan-distinct.js";
import { planGroupingSets } from "./plan-grouping-sets.js";

/** A sum of integers is exact, so its state is wider than any type that a query can name. */
const EXACT_SUM = new DecimalType(76, 0);

export function planAggregate(
  plan: Aggregate,
  planChild: (child: LogicalPlan) => PhysicalPlan,
  settings: Settings,
): PhysicalPlan {
  const folds = new Map<string | symbol, Fold>();
  const results = plan.aggregates.map(
    ({ child: call, name, id }) =>
      new Alias(resultOf(call, call.aggregatorFor(plan.keys).totalLimit, folds, settings), name, id),
  );

  const aggregate = planFolds(plan, [...folds.values()], planChild, settings);
  if (results.length === 0) return aggregate;
  const keys: NamedExpression[] = plan.keys.map((key) => key.toAttribute());
  return new ProjectExec([...keys, ...results], aggregate);
}

function planFolds(
  plan: Aggregate,
  folds: readonly Fold[],
  planChild: (child: LogicalPlan) => PhysicalPlan,
  settings: Settings,
): PhysicalPlan {
  const { keys, child, estimates } = plan;
  if (folds.some(isDistinct)) {
    const others = folds.filter((fold) => !isDistinct(fold));
    const isRepeatable = !plan.holds(Pattern.Random | Pattern.UserFunction);
    const aggregation = {
      keys,
      distinctFolds: folds.filter(isDistinct),
      otherFolds: others,
      estimates,
      isRepeatable,
    };
    return planDistinctFolds(aggregation, planChild(child), settings);
  }
  const bySets =
    child.kind === "expand"
      ? planGroupingSets(plan, child, folds, estimates, () => planChild(child.child))
      : undefined;
  return bySets ?? new HashAggregateExec(keys, folds, estimates, planChild(child));
}

/** A repeated value changes no minimum, maximum, AND or OR. */
function isDistinct({ call, operation }: Fold): boolean {
  return call.distinct && !["min", "max", "and", "or"].includes(operation);
}

/** Adds the folds that the call needs, unless another call has added the same. */
function resultOf(
  call: AggregateCall,
  totalLimit: TotalLimit | undefined,
  folds: Map<string | symbol, Fold>,
  settings: Settings,
): Expression {
  const { filter, distinct } = call;
  const { inline, gathering } = call.aggregator;
  const args = inline === "tally" ? [castTo(call.args[0], INT, settings)] : call.args;
  const statesOf = (operation: FoldOperation, states: Attribute[]): readonly Attribute[] => {
    const inputs = operation === "update" ? [call] : [...args, filter];
    const inputsKey =
      gathering === undefined
        ? inputs.map((input) => input?.semanticKey).join(" ")
        : listsKeyOf(call, gathering);
    const limit = operation === "sum" ? totalLimit : undefined;
    // A limit that fails the query does no harm to the other calls that read the same total.
    const kind = limit?.givesNull === true ? "sum or NULL" : operation;
    const shared = `${kind} ${distinct} ${inputsKey}`;
    const key = call.deterministic ? shared : Symbol(shared);
    const fold = folds.get(key) ?? { operation, args, filter, call, states };
    folds.set(key, limit === undefined ? fold : { ...fold, limit: limit.range });
    return fold.states;
  };
  const stateOf = (operation: FoldOperation, type: DataType): Attribute =>
    statesOf(operation, [new Attribute(operation, type, operation !== "count" && operation !== "tally")])[0];
  const sum = (): Attribute => stateOf("sum", isFloating(args[0].dataType) ? DOUBLE : EXACT_SUM);

  switch (inline) {
    case undefined: {
      const states = statesOf(
        "update",
        gathering === undefined ? stateColumnsOf(call) : listColumnsOf(call, gathering),
      );
      return picksOneRow(call) ? states[0] : new AggregateResult(call, states);
    }
    case "sum":
      return new AggregateResult(call, [sum()]);
    case "average":
      return new AggregateResult(call, [sum(), stateOf("count", LONG)]);
    default:
      return stateOf(inline, call.dataType);
  }
}
