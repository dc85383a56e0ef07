import type { RankLimit } from "../../../../runtime/kernels/windows/leading-rows.js";
import { Attribute } from "../../../expressions/attribute.js";
import { isCallOf } from "../../../expressions/call.js";
import type { Expression } from "../../../expressions/expression.js";
import { Literal } from "../../../expressions/literal.js";
import {
  equal,
  greaterOrEqual,
  greaterThan,
  lessOrEqual,
  lessThan,
} from "../../../functions/predicates/comparisons.js";
import { conjunctsOf } from "../../../functions/predicates/logic.js";
import { WindowCall } from "../../../expressions/window-expression.js";
import type { Window } from "../../../plans/operators.js";

/** These depend only on the rows that sort earlier, so dropping later ones changes none of them. */
const RANKINGS: readonly (string | undefined)[] = ["rowNumber", "rank", "denseRank"];

/** The rank beyond which a filter just above the window keeps no row. */
export function rankLimitOf({ expressions }: Window, condition: Expression): RankLimit | undefined {
  const kinds = new Map(
    expressions.map(({ id, child: { call } }) => [
      id,
      call instanceof WindowCall ? call.implementation.inline?.kind : undefined,
    ]),
  );
  if (!condition.deterministic || ![...kinds.values()].every((kind) => RANKINGS.includes(kind))) {
    return undefined;
  }
  for (const conjunct of conjunctsOf(condition)) {
    const [lesser, greater] = sidesOf(conjunct);
    if (!(lesser instanceof Attribute) || !kinds.has(lesser.id)) continue;
    if (!(greater instanceof Literal) || typeof greater.value !== "number") continue;
    return { limit: Math.max(1, greater.value), isDense: kinds.get(lesser.id) === "denseRank" };
  }
  return undefined;
}

/** Two expressions of which the first is no greater than the second wherever the condition holds. */
function sidesOf(condition: Expression): readonly Expression[] {
  const { children } = condition;
  if (isCallOf(condition, lessThan, lessOrEqual)) return children;
  if (isCallOf(condition, greaterThan, greaterOrEqual)) return children.toReversed();
  if (!isCallOf(condition, equal)) return [];
  return children[0] instanceof Literal ? children.toReversed() : children;
}
