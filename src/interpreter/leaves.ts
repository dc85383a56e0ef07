import { valueReader } from "../../runtime/columns/vector.js";
import type { RangeRelation, Relation, Values } from "../plans/leaves.js";
import type { Binder, Context, Rows } from "./context.js";

export async function* runRelation({ source, ordinals }: Relation, context: Context): Rows {
  const { tasks, signal } = context;
  const batches = context.snapshotOf(source).scan({ columns: ordinals, bounds: [], tasks, signal });
  for await (const batch of batches) {
    const readers = batch.columns.map(valueReader);
    for (let row = 0; row < batch.length; row++) {
      await context.tick();
      yield readers.map((read) => read(row));
    }
  }
}

export async function* runValues({ rows }: Values, bind: Binder): Rows {
  if (rows.length === 0) return;
  const row = await bind([]);
  for (const expressions of rows) yield expressions.map((expression) => expression.eval(row));
}

export async function* runSeries({ start, end, step }: RangeRelation, context: Context): Rows {
  for (let id = start; step > 0n ? id < end : id > end; id += step) {
    await context.tick();
    yield [id];
  }
}
