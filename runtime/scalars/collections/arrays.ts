import { QueryError } from "../../errors.js";
import { compareValues } from "../../ordering.js";
import type { ArrayValue, Value } from "../../values.js";
import { checkArrayLength } from "./limits.js";

export function zeroIndexError(functionName: string): QueryError {
  return new QueryError(
    "INVALID_INDEX_OF_ZERO",
    `\`${functionName}\` has no position 0: the first element is 1 and the last is -1.`,
  );
}

export function concatArrays(arrays: readonly ArrayValue[], functionName: string): Value[] {
  const length = arrays.reduce((total, array) => total + array.length, 0);
  checkArrayLength(length, functionName);
  const joined = new Array<Value>(length);
  let position = 0;
  for (const array of arrays) {
    for (const element of array) joined[position++] = element;
  }
  return joined;
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let position = 0;
  for (const part of parts) {
    joined.set(part, position);
    position += part.length;
  }
  return joined;
}

export function repeatElement(element: Value, count: number): Value[] {
  checkArrayLength(count, "array_repeat", "PARAMETER");
  return new Array<Value>(Math.max(0, count)).fill(element);
}

export function sliceArray(array: ArrayValue, start: number, length: number): Value[] {
  if (start === 0) {
    throw new QueryError(
      "INVALID_PARAMETER_VALUE.START",
      "`slice` starts at 1, or at -1 from the end, not at 0.",
    );
  }
  if (length < 0) {
    throw new QueryError("INVALID_PARAMETER_VALUE.LENGTH", `\`slice\` cannot take ${length} elements.`);
  }
  const from = start > 0 ? start - 1 : array.length + start;
  return from < 0 ? [] : array.slice(from, from + length);
}

/** The element ends up at `position`, from 1 or from -1; NULLs fill any gap between it and the array. */
export function insertElement(array: ArrayValue, position: number, element: Value): Value[] {
  if (position === 0) throw zeroIndexError("array_insert");
  const length = Math.max(array.length + 1, Math.abs(position));
  checkArrayLength(length, "array_insert");
  const result = new Array<Value>(length).fill(null);
  const target = position > 0 ? position - 1 : length + position;
  const shift = position > 0 ? 0 : length - array.length - 1;
  array.forEach((existing, index) => {
    const place = index + shift;
    result[place < target ? place : place + 1] = existing;
  });
  result[target] = element;
  return result;
}

/** Calls `combine` for each position of the longest array, with NULL in place of a missing element. */
export function zipArrays(arrays: readonly ArrayValue[], combine: (elements: Value[]) => Value): Value[] {
  const length = arrays.reduce((longest, array) => Math.max(longest, array.length), 0);
  return Array.from({ length }, (_, index) => combine(arrays.map((array) => array[index] ?? null)));
}

/** The least (-1) or the greatest (1) element that is not NULL. */
export function extremeElement(array: ArrayValue, direction: 1 | -1): Value {
  let best: Value = null;
  for (const element of array) {
    if (element !== null && (best === null || direction * compareValues(element, best) > 0)) best = element;
  }
  return best;
}
