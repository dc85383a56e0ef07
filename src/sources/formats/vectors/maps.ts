import type { ArrayValue, MapValue } from "../../../../runtime/values.js";
import { check } from "../../stores/input-file.js";

/** Parquet and Arrow both store a map as a list of structs of key and value. */
export function mapOfEntries(entries: readonly (ArrayValue | null)[]): MapValue {
  const keys = entries.map((entry) => entry?.[0] ?? null);
  check(!keys.includes(null), "a map has a NULL key");
  return { keys, values: entries.map((entry) => entry?.[1] ?? null) };
}

export function entriesOfMap({ keys, values }: MapValue): ArrayValue[] {
  return keys.map((key, index) => [key, values[index]]);
}
