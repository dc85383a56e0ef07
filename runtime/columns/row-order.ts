/** Spark's order on the rows of a column, read where they lie. */
import { compareNumbers, compareValues } from "../ordering.js";
import { StringView } from "../scalars/strings/views/string-view.js";
import { isNestedPool, type NestedPool, type Pool } from "./nested-pool.js";
import { readerOf } from "./pool-reader.js";
import { type NumberArray, wordsOfLongs } from "./storage.js";
import type { StringPool } from "./string-pool.js";
import { nestedReaderOf, type Vector } from "./vector.js";

/** Negative, zero or positive, for two rows of a vector or two entries of a pool. */
export type Order = (left: number, right: number) => number;

const orders = new WeakMap<Vector | Pool, Order>();

/** NULL comes first. */
export function rowOrderOf(vector: Vector): Order {
  let order = orders.get(vector);
  if (order === undefined) orders.set(vector, (order = withNulls(valueOrder(vector), vector.nulls)));
  return order;
}

export function entryOrderOf(pool: Pool): Order {
  let order = orders.get(pool);
  if (order === undefined) {
    orders.set(pool, (order = isNestedPool(pool) ? nestedOrder(pool) : textOrder(pool)));
  }
  return order;
}

function withNulls(order: Order, nulls: Uint8Array | null): Order {
  if (nulls === null) return order;
  return (left, right) =>
    (nulls[left] | nulls[right]) === 0 ? order(left, right) : nulls[right] - nulls[left];
}

function valueOrder({ values, pool }: Vector): Order {
  if (Array.isArray(values)) return (left, right) => compareValues(values[left], values[right]);
  if (values instanceof BigInt64Array) {
    const words = wordsOfLongs(values);
    return (left, right) =>
      words[2 * left + 1] - words[2 * right + 1] || (words[2 * left] >>> 0) - (words[2 * right] >>> 0);
  }
  const numbers: NumberArray = values;
  if (pool === null) return (left, right) => compareNumbers(numbers[left], numbers[right]);
  const order = entryOrderOf(pool);
  return (left, right) => (numbers[left] === numbers[right] ? 0 : order(numbers[left], numbers[right]));
}

function textOrder(pool: StringPool): Order {
  const reader = readerOf(pool);
  const [first, second] = [new StringView(), new StringView()];
  return (left, right) => first.entry(reader, left).compare(second.entry(reader, right));
}

function nestedOrder(pool: NestedPool): Order {
  const { nesting, offsets, children } = pool;
  if (nesting === "map") {
    const read = nestedReaderOf(pool);
    return (left, right) => compareValues(read(left), read(right));
  }
  const parts = children.map(rowOrderOf);
  if (nesting === "struct") return inTurn(parts);
  return (left, right) => {
    const leftLength = offsets[left + 1] - offsets[left];
    const rightLength = offsets[right + 1] - offsets[right];
    for (let index = 0; index < Math.min(leftLength, rightLength); index++) {
      const order = parts[0](offsets[left] + index, offsets[right] + index);
      if (order !== 0) return order;
    }
    return leftLength - rightLength;
  };
}

/** Each order breaks the ties of those before it. */
export function inTurn(parts: readonly Order[]): Order {
  if (parts.length === 1) return parts[0];
  return (left, right) => {
    for (let index = 0; index < parts.length; index++) {
      const order = parts[index](left, right);
      if (order !== 0) return order;
    }
    return 0;
  };
}
