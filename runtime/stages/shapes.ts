/**
 * V8 throws a stage's machine code away when an argument arrives in a hidden shape that it has not seen, and
 * equal arrays and objects get different shapes by how they were made. These give each argument a single one.
 */
import type { Batch } from "../columns/vector.js";

export function uniformList<Item>(items: Iterable<Item>): Item[] {
  // Starting with `undefined` in it makes a list of any values, which it stays whatever is added.
  const list: unknown[] = [undefined];
  list.pop();
  for (const item of items) list.push(item);
  return list as Item[];
}

/** Only what generated code reads of a batch. */
export function uniformBatch({ length, columns }: Batch): Batch {
  return {
    length,
    columns: uniformList(columns.map(({ values, nulls }) => ({ values, nulls }))),
  } as unknown as Batch;
}
