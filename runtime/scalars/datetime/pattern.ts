/** Spark's datetime patterns, such as `yyyy-MM-dd[ HH:mm]`, as a tree for the formatter and the parser. */
import { QueryError } from "../../errors.js";

export interface PatternField {
  readonly kind: "field";
  readonly letter: string;
  readonly count: number;
}

export type PatternItem =
  | PatternField
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "optional"; readonly items: readonly PatternItem[] };

interface Pattern {
  readonly items: readonly PatternItem[];
  /** With an era, `y` is the year of that era; without, a year that may be zero or negative. */
  readonly hasEra: boolean;
}

const FIELDS = /^([GMLEQqzv]{1,4}|y{1,6}|D{1,3}|[dhHkKms]{1,2}|[aF]|S{1,9}|VV|O|OOOO|[XxZ]{1,5}|g{1,19})$/;
const TOKENS = /'(?:[^']|'')*'(?!')|([A-Za-z])\1*|[^]/g;
/** What Spark 2 accepted. Spark reports a fault in such a pattern as a change between versions. */
const OLD_TOKENS = /^('[^]*'|[^A-Za-z']|[GyMdkHmsSEDFwWahKzZYuL]+|X{1,3})$/;

/** "parseLocal" is for TIMESTAMP_NTZ, which Spark 2 lacked, and whose faults all have one class. */
export type PatternUse = "format" | "parse" | "parseLocal";

const UNRECOGNISED = "INVALID_DATETIME_PATTERN.WITH_SUGGESTION";

/** In the order in which Spark looks for them in each stretch between quotes. */
const FAULTS: readonly (readonly [errorClass: string, test: (token: string, use: PatternUse) => boolean])[] =
  [
    ["INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN", (token) => /^[YWwuec]/.test(token)],
    [
      "INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER",
      (token, use) => /^[ABnNp]/.test(token) || (use !== "format" && /^[EFQq]/.test(token)),
    ],
    ["INVALID_DATETIME_PATTERN.LENGTH", (token) => /^[GMLEQq]{5}/.test(token)],
  ];

export function readPattern(pattern: string, use: PatternUse): Pattern {
  const tokens = pattern.match(TOKENS) ?? [];
  const refuse = (fault: string, token: string): QueryError => {
    const wasAllowed = tokens.every((each) => OLD_TOKENS.test(each));
    const errorClass = wasAllowed
      ? "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION"
      : fault;
    return new QueryError(
      use === "parseLocal" ? UNRECOGNISED : errorClass,
      `'${token}' is not allowed in '${pattern}', a pattern to ${use === "format" ? use : "parse"} dates and times with.`,
    );
  };
  for (const stretch of pattern.split("'").filter((_, index) => index % 2 === 0)) {
    for (const [fault, test] of FAULTS) {
      const token = stretch.match(TOKENS)?.find((each) => test(each, use));
      if (token !== undefined) throw refuse(fault, token);
    }
  }
  const stray = tokens.find((token) =>
    /^[A-Za-z]/.test(token) ? !FIELDS.test(token) : /^['{}#]$/.test(token),
  );
  if (stray !== undefined) throw refuse(UNRECOGNISED, stray);

  const sections: PatternItem[][] = [[]];
  for (const token of tokens) {
    const items = sections[sections.length - 1];
    if (token === "[") {
      const section: PatternItem[] = [];
      items.push({ kind: "optional", items: section });
      sections.push(section);
    } else if (token === "]") {
      if (sections.length === 1) throw refuse(UNRECOGNISED, token);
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
