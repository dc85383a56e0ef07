/** The differences from Spark that docs/scaling.md lists, each with the test that recognises it. */
import { appendFileSync } from "node:fs";

const UNCLASSIFIED = /^(REMOTE_ERROR|_LEGACY_ERROR_TEMP_\d+)$/;

const calls = (sql: string, names: string) => RegExp(`^(${names})\\(`).test(sql);

function differInLastDigit({ ours, theirs }) {
  const isClose = (value, row) =>
    value === theirs.values[row] || Math.abs(value / theirs.values[row] - 1) < 1e-15;
  return ours.type === "double" && theirs.type === "double" && ours.values.every(isClose);
}

function lacksOnlyRowsWithNulls({ ours, theirs }) {
  if (ours.values === undefined || theirs.values === undefined) return false;
  const isExtra = (row) => !theirs.values.includes(row);
  return (
    theirs.values.every((row) => ours.values.includes(row)) &&
    ours.values.some(isExtra) &&
    ours.values.filter(isExtra).every((row) => row.includes("null"))
  );
}

/** Whether a subquery has a FULL JOIN, and reads a table of an outer query before its own WHERE. */
function hasCorrelatedFullJoin(sql: string) {
  const open = [];
  for (const { 0: token, index } of sql.matchAll(/[()]|FULL JOIN|WHERE/g)) {
    if (token === "(") open.push({ start: index, hasFullJoin: false });
    const query = open.at(-1);
    if (query === undefined || token === "(") continue;
    if (token === "FULL JOIN") query.hasFullJoin = true;
    else if (query.hasFullJoin && readsOuterTable(sql.slice(query.start, index))) return true;
    else query.hasFullJoin = false;
    if (token === ")") open.pop();
  }
  return false;
}

function readsOuterTable(sql: string) {
  return [...sql.matchAll(/\b(r\d+)\./g)].some(([, alias]) => !RegExp(`\\b${alias}\\b(?!\\.)`).test(sql));
}

const KNOWN = {
  "rows that Spark loses in a correlated FULL JOIN": ({ sql, ours, theirs }) =>
    ours.type !== undefined && ours.type === theirs.type && hasCorrelatedFullJoin(sql),
  "a slice whose end overflows": ({ sql, ours, theirs }) =>
    calls(sql, "slice") && ours.values?.every((value, row) => [value, "[]"].includes(theirs.values?.[row])),
  "a row that Spark loses in a lateral subquery with a limit": (each) =>
    /LATERAL \(.* LIMIT /.test(each.sql) && lacksOnlyRowsWithNulls(each),
  "NULLs that Spark's NOT IN ignores in a join's condition": ({ sql, ours, theirs }) =>
    / ON ((?!SELECT|WHERE).)* NOT IN \(SELECT /.test(sql) &&
    ours.type !== undefined &&
    ours.type === theirs.type,
  "a NULL that Spark folds before IN over no rows": ({ isDueToLegacyIn }) => isDueToLegacyIn,
  "a NULL threshold of levenshtein": ({ sql, ours, theirs }) =>
    calls(sql, "levenshtein") &&
    ours.values?.every((value, row) => value === null || value === theirs.values?.[row]),
  "a correlated subquery that Spark's optimizer fails on": ({ sql, ours, theirs }) =>
    /\(SELECT /.test(sql) &&
    ours.error === undefined &&
    /^(INTERNAL_ERROR(_ATTRIBUTE_NOT_FOUND)?|PLAN_VALIDATION_FAILED\w+|REMOTE_ERROR)$/.test(theirs.error),
  "a column that Spark's analyzer mislays in a lateral subquery": ({ sql, ours, theirs }) =>
    /LATERAL \(/.test(sql) &&
    /^(UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY\.|$)/.test(ours.error ?? "") &&
    /^MISSING_ATTRIBUTES\./.test(theirs.error),
  "a failing argument beside a NULL one": ({ ours, theirs }) =>
    ours.values?.length > 0 &&
    ours.values.every((value) => value === null) &&
    /^CAST_(INVALID_INPUT|OVERFLOW)$/.test(theirs.error),
  "the user and the version": ({ sql }) => calls(sql, "user|current_user|session_user|version"),
  "the last digit of a trigonometric function": (each) =>
    calls(each.sql, "sin|cos|tan|cot|sec|csc") && differInLastDigit(each),
  "an error that Spark gives no class": ({ ours, theirs }) =>
    ours.error !== undefined &&
    !/^(INTERNAL_ERROR|UNSUPPORTED_FEATURE)$/.test(ours.error) &&
    UNCLASSIFIED.test(theirs.error),
  "a shift after the name of a nested type": ({ sql, theirs }) =>
    /\b(array|map|struct)\(.*>>/.test(sql) && theirs.error === "PARSE_SYNTAX_ERROR",
  "a number read by a datetime pattern": ({ sql, theirs }) =>
    calls(sql, "(try_)?to_timestamp(_ltz)?") && theirs.error === "INTERNAL_ERROR",
  "a comparator that gives NULL": ({ ours, theirs }) =>
    ours.error === "COMPARATOR_RETURNS_NULL" && theirs.error === "INTERNAL_ERROR",
  "options that vary by row": ({ ours, theirs }) =>
    ours.error === "INVALID_OPTIONS.NON_MAP_FUNCTION" && theirs.error === "INTERNAL_ERROR",
  "an empty match inside a surrogate pair": ({ sql, inputs, ours, theirs }) =>
    calls(sql, "regexp_(count|replace|extract_all)|split|str_to_map") &&
    ours.values &&
    theirs.values &&
    inputs.join().includes("😀"),
};

export class Tally {
  readonly unexplained = [];
  private readonly counts = {};

  constructor(private readonly ansi: boolean) {}

  /** FUZZ_LOG names a file that gets each difference as it is found. */
  add(isSame: boolean, comparison) {
    const sameKind = comparison.ours.error === undefined ? "same rows" : "same error";
    const kind = isSame
      ? sameKind
      : (Object.keys(KNOWN).find((name) => KNOWN[name](comparison)) ?? "unexplained");
    this.counts[kind] = (this.counts[kind] ?? 0) + 1;
    if (kind === "unexplained") this.unexplained.push(comparison);
    if (!isSame && process.env.FUZZ_LOG) {
      appendFileSync(process.env.FUZZ_LOG, `${JSON.stringify({ kind, ansi: this.ansi, ...comparison })}\n`);
    }
  }

  summary() {
    return Object.entries(this.counts)
      .map(([kind, count]) => `${kind}: ${count}`)
      .join("\n");
  }
}
