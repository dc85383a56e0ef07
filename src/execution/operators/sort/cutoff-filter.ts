import type { Value } from "../../../../runtime/values.js";
import { Attribute } from "../../../expressions/attribute.js";
import { Call } from "../../../expressions/call.js";
import type { Expression } from "../../../expressions/expression.js";
import { Literal } from "../../../expressions/literal.js";
import type { SortOrder } from "../../../expressions/sort-order.js";
import { greaterOrEqual, lessOrEqual } from "../../../functions/predicates/comparisons.js";
import { Or } from "../../../functions/predicates/logic.js";
import { isNull } from "../../../functions/predicates/null-tests.js";
import { callFunction } from "../../../functions/resolve-call.js";
import { valueKindOf } from "../../../types/data-type.js";
import type { Settings } from "../../../types/settings.js";
import { extended, overBatches } from "../../stages/pipeline.js";
import { MAX_HOISTED_COLUMNS } from "../../stages/stage-context.js";
import { filterOperator } from "../filter.js";
import type { PhysicalPlan, Producer } from "../physical-plan.js";

/**
 * The input of a sort with a limit, less rows whose first key is past the cutoff so far. Its stages then drop
 * those on every thread, and store neither their columns nor their computed strings.
 */
export function withinCutoff(input: PhysicalPlan, key: SortOrder, cutoff: () => Value): Producer {
  const { expression } = key;
  const isComparable = expression.deterministic && valueKindOf(expression.dataType) !== "object";
  // A wide projection must stay last, to be spread over several functions.
  if (!isComparable || input.output.length > MAX_HOISTED_COLUMNS) return input;
  return {
    produce: (run, filters, consume) =>
      input.produce(run, filters, function* (pipeline) {
        const { source, operators, selection } = pipeline;
        const isReadInPlace =
          operators.length === 0 && selection === undefined && expression instanceof Attribute;
        if (isReadInPlace) return yield* consume(pipeline);

        // The first batch gives a cutoff for the others.
        const splits = cutoff() === null && source.batches.length > 1;
        if (splits) yield* consume(overBatches(pipeline, 0, 1));
        const rest = splits ? overBatches(pipeline, 1, source.batches.length) : pipeline;
        const bound = cutoff();
        yield* consume(
          bound === null ? rest : extended(rest, filterOperator(notAfter(key, bound, run.settings))),
        );
      }),
  };
}

function notAfter(
  { expression, ascending, nullsFirst }: SortOrder,
  bound: Value,
  settings: Settings,
): Expression {
  const comparison = ascending ? lessOrEqual : greaterOrEqual;
  // As a parameter, it stays out of the source, so that every cutoff runs the same compiled code.
  const parameter = new Literal(bound, expression.dataType, true, settings);
  const inOrder = Call.create(comparison, comparison.name, [expression, parameter], settings);
  return nullsFirst && expression.nullable
    ? new Or([callFunction(isNull, [expression], settings), inOrder])
    : inOrder;
}
