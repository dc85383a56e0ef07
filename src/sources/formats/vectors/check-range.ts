import { isNumberStorage, storageOf } from "../../../../runtime/columns/storage.js";
import type { Vector } from "../../../../runtime/columns/vector.js";
import type { DataType } from "../../../types/data-type.js";
import { typeSql } from "../../../types/type-traits.js";
import { CorruptData } from "../../stores/input-file.js";

/** The least and the greatest value of a type that is narrower than the integers that hold it. */
export function limitsOf(type: DataType): readonly [bigint, bigint] | undefined {
  if (type.kind === "byte") return [-128n, 127n];
  if (type.kind === "short") return [-32768n, 32767n];
  if (type.kind !== "decimal") return undefined;
  const greatest = 10n ** BigInt(type.precision) - 1n;
  return [-greatest, greatest];
}

/** Compiled code leaves out checks that a type makes needless, so a file must not break its own types. */
export function checkRange(vector: Vector, type: DataType): Vector {
  const limits = limitsOf(type);
  if (limits === undefined || vector.min > vector.max) return vector;
  const candidates = isNumberStorage(storageOf(vector.values)) ? [vector.min, vector.max] : vector.values;
  for (const value of candidates as Iterable<number | bigint | null>) {
    if (value !== null && (value < limits[0] || value > limits[1])) {
      throw new CorruptData(`it stores the integer ${value} for a ${typeSql(type)}, which cannot hold it`);
    }
  }
  return vector;
}
