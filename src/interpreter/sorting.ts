import type { Value } from "../../runtime/values.js";
import type { SortDirection } from "../expressions/declaration.js";
import { compareKeys, type Keyed } from "../expressions/sort-order.js";
import type { Sort } from "../plans/operators.js";
import type { Binder, Context, Rows } from "./context.js";
import type { Hold } from "./heap-budget.js";

/** The most items that are sorted or merged without a pause. */
const RUN_LENGTH = 2048;

/** A stable merge sort that can be interrupted. */
export async function sortByKeys<Item extends Keyed>(
  items: readonly Item[],
  directions: readonly SortDirection[],
  context: Context,
): Promise<Item[]> {
  if (items.length <= RUN_LENGTH) {
    await context.tick(items.length);
    return items.toSorted((left, right) => compareKeys(left, right, directions));
  }
  const middle = items.length >>> 1;
  const first = await sortByKeys(items.slice(0, middle), directions, context);
  const second = await sortByKeys(items.slice(middle), directions, context);

  const merged: Item[] = [];
  let inFirst = 0;
  let inSecond = 0;
  while (inFirst < first.length && inSecond < second.length) {
    const secondLeads = compareKeys(second[inSecond], first[inFirst], directions) < 0;
    merged.push(secondLeads ? second[inSecond++] : first[inFirst++]);
    if (merged.length % RUN_LENGTH === 0) await context.tick(RUN_LENGTH);
  }
  return merged.concat(first.slice(inFirst), second.slice(inSecond));
}

export async function* runSort({ order, child }: Sort, bind: Binder, context: Context, hold: Hold): Rows {
  const items: (Keyed & { values: Value[] })[] = [];
  for await (const values of context.run(child)) {
    const row = await bind(values);
    hold(values);
    items.push({ values, keys: order.map((key) => key.expression.eval(row)) });
  }
  for (const { values } of await sortByKeys(items, order, context)) {
    await context.tick();
    yield values;
  }
}
