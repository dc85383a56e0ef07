import { code, invoke } from "../../../codegen/code.js";
import { newList } from "../../../codegen/lists.js";
import { AS_VIEW, type Operand, present } from "../../../codegen/operand.js";
import { newView, toView } from "../../../codegen/strings.js";
import { QueryError } from "../../../runtime/errors.js";
import { checkPushedLength } from "../../../runtime/scalars/collections/limits.js";
import { advance, codePointCount } from "../../../runtime/scalars/strings/code-points.js";
import {
  parseReplacement,
  replaceMatches,
  splitAt,
} from "../../../runtime/scalars/strings/regex/operations.js";
import { type Regex, regexFor } from "../../../runtime/scalars/strings/regex/regex.js";
import type { RegexMatch } from "../../../runtime/scalars/strings/regex/syntax.js";
import type { Value } from "../../../runtime/values.js";
import {
  type InlineSite,
  scalar,
  type ScalarDeclaration,
  type Signature,
} from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { optional } from "../../expressions/parameters.js";
import { ArrayType, BOOLEAN, type DataType, INT, STRING } from "../../types/data-type.js";
import { outOfRange } from "../collections/checks.js";
import { rememberLast } from "../datetime/remember-last.js";

const TEXT_AND_PATTERN = { text: STRING, pattern: STRING };
const ONE = new Literal(1, INT);

interface Search extends Signature {
  readonly returns: DataType;
  readonly nullable?: boolean;
  readonly search: (text: string, regex: Regex, option: number) => Value;
}

/** A function of a text, a pattern and perhaps a number. */
function searching({ returns, nullable = false, search, ...signature }: Search): ScalarDeclaration {
  return scalar({
    ...signature,
    bind() {
      const compile = rememberLast(regexFor);
      return {
        returns,
        nullable,
        evaluate: (text: string, pattern: string, option: number) => search(text, compile(pattern), option),
      };
    },
  });
}

function groupOf(match: RegexMatch, index: number): string {
  if (index >= 0 && index < match.length) return match[index] ?? "";
  throw new QueryError(
    "INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX",
    `The group must be from 0 to ${match.length - 1}, not ${index}.`,
  );
}

export const rlike = searching({
  name: "rlike",
  aliases: ["regexp", "regexp_like"],
  doc: "Whether a regular expression, in Java's dialect, matches anywhere in the text.",
  examples: [["'tungsten' RLIKE '(?i)^T.+n$'", "true"]],
  parameters: TEXT_AND_PATTERN,
  format: (args, name) => `${name.toUpperCase()}(${args.join(", ")})`,
  returns: BOOLEAN,
  search: (text, regex) => regex.test(text),
});

export const split = scalar({
  name: "split",
  doc: "The parts of the text between the matches of a regular expression: at most `limit` of them, if that is positive.",
  examples: [["split('a1b22c', '[0-9]+'), split('a,b,c', ',', 2)", '["a","b","c"]\t["a","b,c"]']],
  parameters: { ...TEXT_AND_PATTERN, limit: optional(INT, new Literal(-1, INT)) },
  bind(call) {
    const compile = rememberLast(regexFor);
    const delimiter = literalOfPattern(call.constant(1));
    return {
      returns: new ArrayType(STRING, false),
      evaluate: (text: string, pattern: string, limit: number) => splitAt(text, compile(pattern), limit),
      generate: delimiter === undefined ? undefined : (site) => generateSplit(site, delimiter),
    };
  },
});

/** The one text that a constant pattern matches. A faulty pattern is an error only once a row meets it. */
function literalOfPattern(pattern: Value | undefined): string | undefined {
  try {
    return typeof pattern === "string" ? regexFor(pattern).literal : undefined;
  } catch (error) {
    if (error instanceof QueryError) return undefined;
    throw error;
  }
}

function generateSplit({ builder, operands: [text, , limit] }: InlineSite, delimiter: string): Operand {
  const list = newList(builder, { kind: "string", holder: "text" });
  const parts = invoke(
    code`${list}.split`,
    toView(builder, text),
    newView(builder, delimiter, "delimiter"),
    limit.value,
  );
  return present(builder.constant("parts", parts), { kind: "list", element: AS_VIEW, hasNulls: false });
}

export const regexpExtract = searching({
  name: "regexp_extract",
  doc: "A group of the first match, where 0 is the whole match; empty if there is none.",
  examples: [["regexp_extract('74 W', '([0-9]+) (.)', 2)", "W"]],
  parameters: { ...TEXT_AND_PATTERN, group: optional(INT, ONE) },
  returns: STRING,
  search(text, regex, group) {
    const match = regex.first(text);
    return match === null ? "" : groupOf(match, group);
  },
});

export const regexpExtractAll = searching({
  name: "regexp_extract_all",
  doc: "A group of every match, where 0 is the whole match.",
  examples: [["regexp_extract_all('a=1 b=2', '(.)=')", '["a","b"]']],
  parameters: { ...TEXT_AND_PATTERN, group: optional(INT, ONE) },
  returns: new ArrayType(STRING),
  search(text, regex, group) {
    const found: string[] = [];
    regex.forEachMatch(text, 0, (match) => {
      checkPushedLength(found.push(groupOf(match, group)), "regexp_extract_all");
    });
    return found;
  },
});

export const regexpCount = searching({
  name: "regexp_count",
  doc: "How many times a regular expression matches.",
  examples: [["regexp_count('banana', 'an?')", "3"]],
  foldsLate: true,
  parameters: TEXT_AND_PATTERN,
  returns: INT,
  search(text, regex) {
    let count = 0;
    regex.forEachMatch(text, 0, () => count++);
    return count;
  },
});

export const regexpSubstr = searching({
  name: "regexp_substr",
  doc: "The first match; NULL if there is none or it is empty.",
  examples: [["regexp_substr('element 74', '[0-9]+')", "74"]],
  foldsLate: true,
  parameters: TEXT_AND_PATTERN,
  returns: STRING,
  nullable: true,
  search: (text, regex) => regex.first(text)?.[0] || null,
});

export const regexpInstr = searching({
  name: "regexp_instr",
  doc: "The position, from 1, of the first match; 0 if there is none. As in Spark, `group` changes nothing.",
  examples: [["regexp_instr('element 74', '[0-9]')", "9"]],
  parameters: { ...TEXT_AND_PATTERN, group: optional(INT, new Literal(0, INT)) },
  returns: INT,
  search(text, regex) {
    const match = regex.first(text);
    return match === null ? 0 : codePointCount(text.slice(0, match.index)) + 1;
  },
});

export const regexpReplace = scalar({
  name: "regexp_replace",
  doc: "Replaces every match from a position on. In the replacement, `$1` and `${name}` stand for groups.",
  examples: [["regexp_replace('a=1 b=2', '(.)=(.)', '$2:$1')", "1:a 2:b"]],
  parameters: { ...TEXT_AND_PATTERN, replacement: STRING, position: optional(INT, ONE) },
  bind(call) {
    const position = call.requireConstant(3) as number | null;
    if (position !== null && position <= 0) throw outOfRange(call.name, 3, "positive", position);
    const prepare = rememberLast((pattern) => {
      const regex = regexFor(pattern);
      return { regex, parse: rememberLast((replacement) => parseReplacement(replacement, regex)) };
    });
    return {
      returns: STRING,
      evaluate(text: string, pattern: string, replacement: string, from: number) {
        const { regex, parse } = prepare(pattern);
        const start = advance(text, 0, from - 1);
        if (from > 1 && start === text.length) return text;
        return replaceMatches(text, regex, () => parse(replacement), start);
      },
    };
  },
});
