import { type EqualityKey, equalityKey } from "../../runtime/ordering.js";
import type { Value } from "../../runtime/values.js";

/** A `Map` key that is the same for rows that group together. */
export function rowKey(values: readonly Value[]): EqualityKey {
  return equalityKey(values.length === 1 ? values[0] : values);
}

/** The value that stands for its group: -0.0 becomes 0.0, also inside arrays and structs. */
export function normalized(value: Value): Value {
  if (Array.isArray(value)) return value.map(normalized);
  return value === 0 ? 0 : value;
}
