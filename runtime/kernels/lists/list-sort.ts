/** Sorts the elements of one list, which is mostly too short for a radix sort. */
import { inTurn, type Order, rowOrderOf } from "../../columns/row-order.js";
import { type ListSlice, workingArray } from "./list-slice.js";

const MAX_INSERTED = 12;
const spareIndexes = workingArray(Int32Array);

/** A stable sort of `indexes` from `start` to `end`. */
export function sortIndexes(indexes: Int32Array, start: number, end: number, order: Order): void {
  if (end - start <= MAX_INSERTED) return insertionSort(indexes, start, end, order);
  const middle = (start + end) >>> 1;
  sortIndexes(indexes, start, middle, order);
  sortIndexes(indexes, middle, end, order);
  if (order(indexes[middle - 1], indexes[middle]) <= 0) return;

  const firstLength = middle - start;
  const first = spareIndexes(firstLength);
  for (let index = 0; index < firstLength; index++) first[index] = indexes[start + index];
  for (let position = start, inFirst = 0, inSecond = middle; inFirst < firstLength; position++) {
    const secondLeads = inSecond < end && order(indexes[inSecond], first[inFirst]) < 0;
    indexes[position] = secondLeads ? indexes[inSecond++] : first[inFirst++];
  }
}

function insertionSort(indexes: Int32Array, start: number, end: number, order: Order): void {
  for (let next = start + 1; next < end; next++) {
    const index = indexes[next];
    let position = next;
    for (; position > start && order(indexes[position - 1], index) > 0; position--) {
      indexes[position] = indexes[position - 1];
    }
    indexes[position] = index;
  }
}

export interface Direction {
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

const sortedIndexes = workingArray(Int32Array);

/** The indexes of `length` elements in the order of their keys, of which there may be none. */
export function indexesInOrder(
  length: number,
  keys: readonly ListSlice[],
  directions: readonly Direction[],
): Int32Array {
  const indexes = sortedIndexes(length);
  for (let index = 0; index < length; index++) indexes[index] = index;
  if (length > 1 && keys.length > 0) {
    sortIndexes(indexes, 0, length, inTurn(keys.map((key, place) => keyOrder(key, directions[place]))));
  }
  return indexes;
}

function keyOrder({ vector, start }: ListSlice, { ascending, nullsFirst }: Direction): Order {
  const { nulls } = vector;
  const order = rowOrderOf(vector);
  return (left, right) => {
    const hasNull = nulls !== null && (nulls[start + left] | nulls[start + right]) !== 0;
    const isForward = hasNull ? nullsFirst : ascending;
    return isForward ? order(start + left, start + right) : order(start + right, start + left);
  };
}
