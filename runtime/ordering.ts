import type { ArrayValue, CalendarInterval, NonNullValue, Value } from "./values.js";

/** Spark's order on two values of one type: NULL first, NaN last, -0 equal to 0, strings by code point. */
export function compareValues(left: Value, right: Value): number {
  if (left === null || right === null) return Number(left !== null) - Number(right !== null);
  switch (typeof left) {
    case "number":
      return compareNumbers(left, right as number);
    case "string":
      return compareStrings(left, right as string);
    case "object":
      return compareSequences(componentsOf(left), componentsOf(right as typeof left));
    default:
      return left === right ? 0 : left < (right as typeof left) ? -1 : 1;
  }
}

/** Equality as grouping sees it: NULL equals NULL, and NaN equals NaN. */
export function valuesEqual(left: Value, right: Value): boolean {
  return left === right || (typeof left !== "string" && compareValues(left, right) === 0);
}

export function compareNumbers(left: number, right: number): number {
  if (left < right) return -1;
  if (left > right) return 1;
  return Number(Number.isNaN(left)) - Number(Number.isNaN(right));
}

/** The order of the strings' UTF-8 bytes, which JavaScript's `<` departs from beyond the BMP. */
export function compareStrings(left: string, right: string): number {
  const common = Math.min(left.length, right.length);
  for (let index = 0; index < common; index++) {
    const leftUnit = left.charCodeAt(index);
    const rightUnit = right.charCodeAt(index);
    if (leftUnit !== rightUnit) return codePointRank(leftUnit) - codePointRank(rightUnit);
  }
  return left.length - right.length;
}

export function compareBytes(bytes: Uint8Array, start: number, end: number, other: Uint8Array): number {
  const common = Math.min(end - start, other.length);
  for (let index = 0; index < common; index++) {
    const difference = bytes[start + index] - other[index];
    if (difference !== 0) return difference;
  }
  return end - start - other.length;
}

function codePointRank(unit: number): number {
  const isSurrogate = unit >= 0xd800 && unit <= 0xdfff;
  return isSurrogate ? unit + 0x10000 : unit;
}

function compareSequences(left: ArrayLike<Value>, right: ArrayLike<Value>): number {
  const common = Math.min(left.length, right.length);
  for (let index = 0; index < common; index++) {
    const order = compareValues(left[index], right[index]);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

/** A map's entries are taken in key order, so that maps with the same entries are equal. */
function componentsOf(value: Extract<NonNullValue, object>): ArrayValue | Uint8Array {
  if ("length" in value) return value;
  if ("keys" in value) {
    return value.keys.map((key, index) => [key, value.values[index]]).sort(compareValues);
  }
  const { months, days, microseconds }: CalendarInterval = value;
  return [months, days, microseconds];
}

export type EqualityKey = string | number | bigint | boolean | null;

/** A key for a `Map` or `Set`: two values of one type have the same key exactly when `valuesEqual` holds. */
export function equalityKey(value: Value): EqualityKey {
  return typeof value === "object" && value !== null ? keyText(value) : value;
}

function keyText(value: Value): string {
  if (typeof value === "string") return `${value.length}"${value}`;
  if (typeof value !== "object" || value === null) return String(value);
  return `[${Array.from(componentsOf(value), keyText).join(",")}]`;
}
