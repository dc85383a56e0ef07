/** Arrays as sets. Results keep the order in which their elements were first seen. */
import { type EqualityKey, equalityKey } from "../../ordering.js";
import type { ArrayValue, Value } from "../../values.js";
import { checkDistinctCount } from "./limits.js";

/** The one of its equals that stands for them all: -0.0 becomes 0.0, at any depth. */
export function canonical(value: Value): Value {
  if (value === 0) return 0;
  return Array.isArray(value) ? value.map(canonical) : value;
}

/** Whether the key was new. */
function addKey(keys: Set<EqualityKey>, key: EqualityKey): boolean {
  if (keys.has(key)) return false;
  checkDistinctCount(keys.size + 1);
  keys.add(key);
  return true;
}

function keysOf(array: ArrayValue): Set<EqualityKey> {
  const keys = new Set<EqualityKey>();
  for (const element of array) addKey(keys, equalityKey(element));
  return keys;
}

function selectDistinct(array: ArrayValue, isWanted: (key: EqualityKey) => boolean): Value[] {
  const selected: Value[] = [];
  for (const element of array) {
    if (isWanted(equalityKey(element))) selected.push(canonical(element));
  }
  return selected;
}

export function difference(array: ArrayValue, excluded: ArrayValue): Value[] {
  const seen = keysOf(excluded);
  return selectDistinct(array, (key) => addKey(seen, key));
}

export function distinctElements(array: ArrayValue): Value[] {
  return difference(array, []);
}

export function union(left: ArrayValue, right: ArrayValue): Value[] {
  return distinctElements(left.concat(right));
}

export function intersection(left: ArrayValue, right: ArrayValue): Value[] {
  const remaining = keysOf(right);
  return selectDistinct(left, (key) => remaining.delete(key));
}

/** NULL where only a NULL element could have made the arrays overlap. */
export function overlap(left: ArrayValue, right: ArrayValue): boolean | null {
  if (left.length === 0 || right.length === 0) return false;
  const keys = keysOf(right);
  if (left.some((element) => element !== null && keys.has(equalityKey(element)))) return true;
  return keys.has(null) || left.includes(null) ? null : false;
}
