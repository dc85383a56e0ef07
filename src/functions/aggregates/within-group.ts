import { QueryError } from "../../../runtime/errors.js";
import type { CallSite } from "../../expressions/declaration.js";

export function requireOrderingCount({ name, ordering }: CallSite, count: 0 | 1): void {
  if (ordering.length === count) return;
  throw new QueryError(
    "INVALID_WITHIN_GROUP_EXPRESSION.WRONG_NUM_ORDERINGS",
    `This call of \`${name}\` takes ${count === 0 ? "no" : "one"} WITHIN GROUP key, not ${ordering.length}.`,
  );
}
