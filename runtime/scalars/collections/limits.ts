import { QueryError } from "../../errors.js";
import { claimElements } from "../../scheduling/heap.js";

const SPARK_ARRAY_LIMIT = 2_147_483_632;
/** Beyond this V8 turns an array into a hash table, and a few such arrays exhaust the heap. */
export const ARRAY_LIMIT = 2 ** 25;
/** It divides `ARRAY_LIMIT`, so the first element too many is checked. */
const PUSHES_PER_CHECK = 2 ** 12;
/** A `Map` or a `Set` holds no more. */
const DISTINCT_LIMIT = 2 ** 24;

/** Call before making an array whose length comes from the data. */
export function checkArrayLength(
  length: number,
  functionName: string,
  cause: "PARAMETER" | "FUNCTION" = "FUNCTION",
): void {
  if (length <= ARRAY_LIMIT) return claimElements(length, "An array");
  const reason = `\`${functionName}\` would make an array of ${length} elements`;
  throw length > SPARK_ARRAY_LIMIT
    ? new QueryError(`COLLECTION_SIZE_LIMIT_EXCEEDED.${cause}`, `${reason}, more than any array can hold.`)
    : new QueryError("LIMIT_EXCEEDED.MEMORY", `${reason}; the limit is ${ARRAY_LIMIT}.`);
}

/** Call after each `push`. Claiming the whole array every time would read the heap's gauge for each element. */
export function checkPushedLength(length: number, functionName: string): void {
  if (length % PUSHES_PER_CHECK === 1) checkArrayLength(length, functionName);
  else claimElements(1, "An array");
}

/** Call before a `Map` or a `Set` grows to `count` entries. */
export function checkDistinctCount(count: number): void {
  const doublesTable = ((count - 1) & (count - 2)) === 0;
  if (doublesTable) claimElements(2 * count, "A set of distinct values");
  if (count <= DISTINCT_LIMIT) return;
  throw new QueryError(
    "LIMIT_EXCEEDED.MEMORY",
    `One collection or group cannot hold more than ${DISTINCT_LIMIT} distinct values.`,
  );
}
