import { QueryError } from "../../../runtime/errors.js";
import type { Value } from "../../../runtime/values.js";
import type { Implementation } from "../../expressions/declaration.js";

/** The implementation with NULL in place of its errors, or of those that `isExpected` picks. */
export function orNull(
  { returns, evaluate }: Implementation,
  isExpected: (error: QueryError) => boolean = () => true,
): Implementation {
  const attempt = (...args: never[]): Value => {
    try {
      return evaluate(...args);
    } catch (error) {
      if (error instanceof QueryError && isExpected(error)) return null;
      throw error;
    }
  };
  return { returns, nullable: true, evaluate: attempt };
}
