/** Spark's datetime patterns, such as `yyyy-MM-dd[ HH:mm]`, as a tree for the formatter and the parser. */
import { QueryError } from "../errors.js";

export interface PatternField {
  readonly kind: "field";
  readonly letter: string;
  readonly count: number;
}

export type PatternItem =
  | PatternField
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "optional"; readonly items: readonly PatternItem[] };

export interface Pattern {
  readonly items: readonly PatternItem[];
  /** With an era, `y` is the year of that era; without, a year that may be zero or negative. */
  readonly hasEra: boolean;
}

const FIELDS = /^([GMLEQqzv]{1,4}|y{1,6}|D{1,3}|[dhHkKms]{1,2}|[aF]|S{1,9}|VV|O|OOOO|[XxZ]{1,5}|g{1,19})$/;
const TOKENS = /'(?:[^']|'')*'(?!')|([A-Za-z])\1*|[^]/g;
/** What Spark 2 accepted. Spark reports a fault in such a pattern as a change between versions. */
const OLD_TOKENS = /^('[^]*'|[^A-Za-z']|[GyMdkHmsSEDFwWahKzZYuL]+|X{1,3})$/;

/** The error class of a token that is not allowed. */
function faultOf(token: string, use: "format" | "parse"): string | undefined {
  if (/^[YWwuec]/.test(token)) return "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN";
  if (/^[ABnNp]/.test(token) || (use === "parse" && /^[EFQq]/.test(token)))
    return "INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER";
  if (/^[GMLEQq]{5}/.test(token)) return "INVALID_DATETIME_PATTERN.LENGTH";
  const isValid = /^[A-Za-z]/.test(token) ? FIELDS.test(token) : !/^['{}#]$/.test(token);
  return isValid ? undefined : "INVALID_DATETIME_PATTERN.WITH_SUGGESTION";
}

export function readPattern(pattern: string, use: "format" | "parse"): Pattern {
  const tokens = pattern.match(TOKENS) ?? [];
  const refuse = (errorClass: string, token: string): QueryError =>
    new QueryError(
      tokens.every((each) => OLD_TOKENS.test(each))
        ? "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION"
        : errorClass,
      `'${token}' is not allowed in '${pattern}', a pattern to ${use} dates and times with.`,
    );

  const sections: PatternItem[][] = [[]];
  for (const token of tokens) {
    const fault = faultOf(token, use);
    if (fault !== undefined) throw refuse(fault, token);
    const items = sections[sections.length - 1];
    if (token === "[") {
      const section: PatternItem[] = [];
      items.push({ kind: "optional", items: section });
      sections.push(section);
    } else if (token === "]") {
      if (sections.length === 1) throw refuse("INVALID_DATETIME_PATTERN.WITH_SUGGESTION", token);
      sections.pop();
    } else {
      items.push(itemOf(token));
    }
  }
  return { items: sections[0], hasEra: tokens.some((token) => token.startsWith("G")) };
}

function itemOf(token: string): PatternItem {
  if (FIELDS.test(token)) return { kind: "field", letter: token[0], count: token.length };
  const text = token.startsWith("'") ? token.slice(1, -1).replaceAll("''", "'") || "'" : token;
  return { kind: "text", text };
}
