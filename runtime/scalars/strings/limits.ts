import { QueryError } from "../../errors.js";
import { claimHeap } from "../../scheduling/heap.js";

/** Half of what V8 allows a string, which leaves room for the copies that encoding it needs. */
const LENGTH_LIMIT = 2 ** 28;

/** Call before making a string or a binary value whose length comes from the data. */
export function checkTextLength(length: number, functionName?: string): void {
  if (length <= LENGTH_LIMIT) return claimHeap(length, "A string");
  const maker = functionName === undefined ? "A function" : `\`${functionName}\``;
  throw new QueryError(
    "LIMIT_EXCEEDED.MEMORY",
    `${maker} would make a value of length ${length}; the limit is ${LENGTH_LIMIT}.`,
  );
}
