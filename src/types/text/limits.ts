/** What one statement may hold. The depths leave every later phase room on a default JavaScript stack. */
import { type Origin, QueryError } from "../../../runtime/errors.js";

export const MAX_TEXT_LENGTH = 16 * 1024 * 1024;

export const MAX_TOKENS = 2_000_000;

export const MAX_NAME_PARTS = 500;

/** Parentheses, calls, subqueries and types, one inside another. */
export const MAX_NESTING = 200;

/** The height of the syntax tree, in which `a + b + c` is one level higher than `a + b`. */
export const MAX_TREE_HEIGHT = 500;

export const MAX_TREE_NODES = 4_000_000;

export function tooDeep(limit: number, origin: Origin | undefined): QueryError {
  const reason = `The statement is nested more than ${limit} levels deep.`;
  return new QueryError("LIMIT_EXCEEDED.NESTING_DEPTH", reason, { origin });
}

export function tooLarge(limit: number, what: string): QueryError {
  return new QueryError("LIMIT_EXCEEDED.STATEMENT_SIZE", `The statement has more than ${limit} ${what}.`);
}
