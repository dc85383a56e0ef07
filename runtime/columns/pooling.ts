import { repool } from "./repool.js";
import type { Vector } from "./vector.js";

/** A longer dictionary is not made without a pause. */
const MAX_DICTIONARY_ROWS = 2 ** 17;
const MIN_READS_PER_ROW = 3;

/** A column that will be read about `reads` times in all. In a dictionary, its strings group and compare as integers. */
export function fitToReread(vector: Vector, reads: number): Vector {
  const { kind, pool, values } = vector;
  const pays = values.length <= MAX_DICTIONARY_ROWS && reads >= MIN_READS_PER_ROW * values.length;
  return pays && kind === "string" && pool?.distinct !== true ? repool([vector])[0] : vector;
}
