/** The datetime patterns of Spark 2, which are those of Java's SimpleDateFormat. */
import { QueryError } from "../../../errors.js";
import { namesOf } from "../pattern-names.js";
import type { PatternField } from "../pattern.js";

/**
 * Functions use the "strict" dialect. In the "lenient" one of CSV and JSON, a field that is too large runs over
 * into the next, and `S` counts in units of its last digit, not in milliseconds.
 */
export type LegacyDialect = "strict" | "lenient";

export type LegacyItem = PatternField | string;

const TOKENS = /'(?:[^']|'')*'(?!')|([A-Za-z])\1*|[^]/g;
const FIELD = /^([GyYMLwWDdFEuaHkKhmsSzZ]+|X{1,3})$/;

export function readLegacyPattern(pattern: string): LegacyItem[] {
  return (pattern.match(TOKENS) ?? []).map((token): LegacyItem => {
    if (FIELD.test(token)) {
      return { kind: "field", letter: token[0] === "L" ? "M" : token[0], count: token.length };
    }
    if (/^([A-Za-z]|'$)/.test(token)) {
      throw new QueryError(
        "INVALID_DATETIME_PATTERN.WITH_SUGGESTION",
        `'${token}' is not allowed in '${pattern}', a pattern for the LEGACY timeParserPolicy.`,
      );
    }
    return token.startsWith("'") ? token.slice(1, -1).replaceAll("''", "'") || "'" : token;
  });
}

/** The calendar field that a letter stands for. */
export function fieldOfLetter(letter: string): string {
  return letter === "E" ? "u" : letter;
}

/** The words of a field, and the value of the first; `undefined` where it is written in digits. */
export function legacyNames(
  letter: string,
  count: number,
): { names: readonly string[]; first: number } | undefined {
  const names = namesOf(letter, letter === "G" ? 1 : Math.min(count, 4));
  return names && { names, first: letter === "M" || letter === "E" ? 1 : 0 };
}
