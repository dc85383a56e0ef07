import { QueryError } from "../../errors.js";
import { checkClockAfterRow } from "../../scheduling/slice-clock.js";
import type { Value } from "../../values.js";

const MAX_SECONDS = 5;

/** A query can stop only between rows, and nested lambdas can make one row take for ever. */
export function withDeadline(lambda: (...args: Value[]) => Value): (...args: Value[]) => Value {
  checkClockAfterRow();
  const deadline = performance.now() + 1000 * MAX_SECONDS;
  return (...args) => {
    if (performance.now() < deadline) return lambda(...args);
    throw new QueryError(
      "LIMIT_EXCEEDED.ROW_TIME",
      `A higher-order function took more than ${MAX_SECONDS} seconds over one row. Use explode() for so much work.`,
    );
  };
}
