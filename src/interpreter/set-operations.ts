import type { EqualityKey } from "../../runtime/ordering.js";
import type { Value } from "../../runtime/values.js";
import type { SetOperation } from "../plans/set-operations.js";
import type { Context, Rows } from "./context.js";
import type { Hold } from "./heap-budget.js";
import { normalized, rowKey } from "./keys.js";

export async function* runSetOperation(
  { operator, all, left, right }: SetOperation,
  context: Context,
  hold: Hold,
): Rows {
  const inRight = new Map<EqualityKey, number>();
  for await (const values of context.run(right)) countIn(inRight, values, hold);

  const inLeft = new Map<EqualityKey, number>();
  for await (const values of context.run(left)) {
    const occurrence = countIn(inLeft, values, hold);
    if (!all && occurrence > 1) continue;
    const hasPartner = occurrence <= (inRight.get(rowKey(values)) ?? 0);
    if (hasPartner === (operator === "intersect")) yield values.map(normalized);
  }
}

function countIn(counts: Map<EqualityKey, number>, values: readonly Value[], hold: Hold): number {
  const key = rowKey(values);
  const count = (counts.get(key) ?? 0) + 1;
  counts.set(key, count);
  if (count === 1) hold(values);
  return count;
}
