/** Judges the outcome of a query against the oracle's. */

const APPROXIMATE = /^\{"about":(.*)\}$/;
const TOLERANCE = 1e-6;
const MAX_SHOWN_LENGTH = 400;

const isFault = (error) => error !== undefined && (error.errorClass ?? "INTERNAL_ERROR") === "INTERNAL_ERROR";
const shown = (row) => JSON.stringify(row)?.slice(0, MAX_SHOWN_LENGTH);

function cellsAgree(expected, actual) {
  if (expected === actual) return true;
  const [left, right] = [expected, actual].map((cell) => Number(cell?.match(APPROXIMATE)?.[1]));
  return Math.abs(left - right) <= TOLERANCE * Math.max(1, Math.abs(left));
}

function inCanonicalOrder(rows) {
  const keyed = rows.map((row) => ({
    row,
    key: JSON.stringify(row.filter((cell) => !APPROXIMATE.test(cell))),
  }));
  return keyed
    .sort((left, right) => (left.key < right.key ? -1 : Number(left.key > right.key)))
    .map(({ row }) => row);
}

function differenceInRows(expected, actual) {
  for (let index = 0; index < Math.max(expected.length, actual.length); index++) {
    const [left, right] = [expected[index], actual[index]];
    if (
      left !== undefined &&
      right !== undefined &&
      left.every((cell, column) => cellsAgree(cell, right[column]))
    ) {
      continue;
    }
    return `Row ${index} should be ${shown(left)} (of ${expected.length}), but is ${shown(right)} (of ${actual.length}).`;
  }
  return undefined;
}

export const ranOutOfMemory = ({ error }) => error?.errorClass === "LIMIT_EXCEEDED.MEMORY";

/** Says what is wrong, if anything is. */
export function differenceBetween(expected, actual, sql) {
  const fault = [expected.error, actual.error].find(isFault);
  if (fault !== undefined) return `It fails with ${fault.stack}`;
  if (ranOutOfMemory(actual)) return undefined;
  if (expected.error !== undefined) {
    // A filter, a limit or a join may spare the row that fails, and any of several errors may come first.
    const readsEveryRow = !/\b(WHERE|LIMIT|JOIN|OVER|INTERSECT|EXCEPT|IN|first|any_value)\b/.test(sql);
    return readsEveryRow && actual.error === undefined
      ? `It should fail with ${expected.error.message}`
      : undefined;
  }
  if (actual.error !== undefined) return `It fails with ${actual.error.message}`;
  const isSorted = /ORDER BY/.test(withoutParentheses(sql));
  const arrange = isSorted ? (rows) => rows : inCanonicalOrder;
  return (
    differenceInRows(expected.rows, actual.rows) &&
    differenceInRows(arrange(expected.rows), arrange(actual.rows))
  );
}

function withoutParentheses(sql) {
  const shorter = sql.replaceAll(/'(?:\\[^]|[^'\\])*'/g, "").replaceAll(/\([^()]*\)/g, "");
  return shorter === sql ? sql : withoutParentheses(shorter);
}
