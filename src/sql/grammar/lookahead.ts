/** Hardly any keyword is reserved, so what a word is depends on the tokens after it. */
import { MAX_NESTING } from "../../types/text/limits.js";
import type { Parser } from "./parser-state.js";

const CLAUSES_WITH_BY = new Set(["GROUP", "ORDER", "SORT", "CLUSTER", "DISTRIBUTE"]);
const CLAUSES = new Set([
  "FROM",
  "WHERE",
  "HAVING",
  "LIMIT",
  "OFFSET",
  "UNION",
  "EXCEPT",
  "MINUS",
  "INTERSECT",
]);
const ITEM_ENDS = new Set([",", ")", "]", ";"]);
const PREFIX_SYMBOLS = new Set(["(", "+", "-", "~", "!", "*", "?", ":"]);

/** Whether a list item cannot go on at this token. */
export function endsItem(parser: Parser, ahead = 0): boolean {
  const token = parser.peek(ahead);
  return token.kind === "end" || ITEM_ENDS.has(token.key);
}

/** Whether the word opens a clause of a query, and so is no alias. */
export function startsClause(parser: Parser, ahead = 0): boolean {
  const { key } = parser.peek(ahead);
  const following = parser.peek(ahead + 1).key;
  if (CLAUSES_WITH_BY.has(key)) return following === "BY";
  if (key === "LATERAL") return following === "VIEW";
  if (key === "WINDOW") return parser.peek(ahead + 2).key === "AS";
  if (!CLAUSES.has(key) || endsItem(parser, ahead + 1)) return false;
  return following !== "FROM" || !(key === "LIMIT" || key === "OFFSET" || key === "FROM");
}

export function startsExpression(parser: Parser, ahead = 0): boolean {
  const { kind, key } = parser.peek(ahead);
  if (kind === "symbol") return PREFIX_SYMBOLS.has(key);
  return kind !== "end" && !(key === "FROM" && parser.atName(ahead + 1) && startsClause(parser, ahead));
}

/** Tells `(SELECT 1) UNION ...`, a query, from `(SELECT 1) + 2` and `(SELECT 1) t JOIN ...`. */
export function startsQuery(parser: Parser, ahead = 0): boolean {
  let first = ahead;
  for (; parser.peek(first).key === "("; first++) {
    if (first - ahead > MAX_NESTING) return false;
    const after = parser.pastGroup(first);
    if (!endsItem(parser, after) && !startsClause(parser, after)) return false;
    if (parser.peek(after).key === ",") return false;
  }
  switch (parser.peek(first).key) {
    case "SELECT":
      return !endsItem(parser, first + 1);
    case "VALUES":
      return startsExpression(parser, first + 1) && parser.peek(first + 1).key !== "*";
    case "WITH":
    case "TABLE":
      return parser.atName(first + 1);
    case "FROM":
      return parser.atName(first + 1) || parser.peek(first + 1).key === "(";
    default:
      return false;
  }
}

/** The keys from `ahead` to the end of the enclosing parentheses. An inner group shows only as its "(". */
export function* keysAtLevel(parser: Parser, ahead: number): Iterable<string> {
  for (let index = ahead; parser.peek(index).kind !== "end";) {
    const { key } = parser.peek(index);
    if (key === ")") return;
    yield key;
    index = key === "(" ? parser.pastGroup(index) : index + 1;
  }
}

/** A subject of more tokens than this is taken for one, which keeps the search short. */
const CASE_LOOKAHEAD = 64;

/** Tells the keyword CASE from a column of that name, which no WHEN follows. */
export function startsCase(parser: Parser): boolean {
  let previous = "";
  let count = 0;
  for (const key of keysAtLevel(parser, 1)) {
    if (key === "WHEN" || ++count > CASE_LOOKAHEAD) return true;
    if (key === "," || key === "THEN") return false;
    if (key === "FROM" && previous !== "DISTINCT") return false;
    previous = key;
  }
  return false;
}
