/** Whether a row names the columns below it. */
import { isUsualName } from "./column-names.js";
import { looksTyped } from "./evidence.js";
import { type Column, columnsAt, rowsBelow, type SampleRow } from "./sample.js";
import { isMissingMark } from "./spellings.js";
import { weighTypedNames } from "./typed-names.js";

/** A `plain` header differs from the rows below. A `likely` one is text over text, with nothing against it. */
export type Verdict = "plain" | "likely" | "unclear" | "data";

export function judgeHeader(rows: readonly SampleRow[], index: number): Verdict {
  const columns = columnsAt(rows, index);
  if (columns.some(standsOut)) return "plain";
  if (isAllText(rows[index])) return judgeText(columns, rows, index);
  const weight = weighTypedNames(columns, rowsBelow(rows, index));
  return weight === 0 ? "data" : weight === 1 ? "unclear" : "plain";
}

export function isAllText({ cells }: SampleRow): boolean {
  return !cells.some(looksTyped);
}

/** Text above numbers, dates or booleans. */
export function standsOut({ top, values }: Column): boolean {
  return /[^-–?]/.test(top) && !isMissingMark(top) && !looksTyped(top) && areTyped(values);
}

/** The last of several may belong to a row of totals. */
function areTyped(values: readonly string[]): boolean {
  return values.length > 0 && (values.length > 3 ? values.slice(0, -1) : values).every(looksTyped);
}

function judgeText(columns: readonly Column[], rows: readonly SampleRow[], index: number): Verdict {
  const named = columns.filter(({ top, values }) => isUsualName(top) && !mostly(values, isUsualName));
  if (named.length > 0) return named.length >= Math.max(2, columns.length / 3) ? "plain" : "likely";

  // Files that were joined repeat their header, but not their other lines.
  const [line, ...below] = rows
    .slice(index)
    .filter(({ filled }) => filled > 0)
    .map(({ cells }) => cells.join("\n"));
  const others = below.filter((other) => other !== line);
  if (others.length < below.length) return new Set(others).size < others.length ? "data" : "unclear";
  const recurring = columns.filter(({ top, values }) => values.includes(top));
  return recurring.length > columns.length / 2 || columns.some(resemblesValues) ? "unclear" : "likely";
}

function resemblesValues({ top, values }: Column): boolean {
  if (isMissingMark(top)) return areTyped(values);
  if (values.filter((value) => value === top).length > 1) return true;
  const shape = shapeOf(top);
  return shape !== top && mostly(values, (value) => shapeOf(value) === shape);
}

/** What codes of one kind, or addresses, have in common. A word is its own shape. */
function shapeOf(text: string): string {
  return /^\S+(@)\S+$|^\w+(:\/\/)/.exec(text)?.slice(1).join("") ?? text.replace(/[\da-f-]{16,}|\d+/gi, "#");
}

function mostly(values: readonly string[], test: (value: string) => boolean): boolean {
  return values.filter(test).length > values.length / 2;
}
