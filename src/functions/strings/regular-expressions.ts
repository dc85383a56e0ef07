import { QueryError } from "../../../runtime/errors.js";
import { checkPushedLength } from "../../../runtime/scalars/collections/limits.js";
import type { ListBuffer } from "../../../runtime/scalars/collections/list-buffer.js";
import { advance, codePointCount, hasLoneSurrogate } from "../../../runtime/scalars/strings/code-points.js";
import {
  parseReplacement,
  replaceMatches,
  splitAt,
} from "../../../runtime/scalars/strings/regex/operations.js";
import { type Regex, regexFor } from "../../../runtime/scalars/strings/regex/regex.js";
import type { RegexMatch } from "../../../runtime/scalars/strings/regex/syntax.js";
import { cutWhole } from "../../../runtime/scalars/strings/views/binary-text.js";
import { skipCharacters } from "../../../runtime/scalars/strings/views/characters.js";
import { type ByteRegex, splitCharacters } from "../../../runtime/scalars/strings/views/regex.js";
import { StringView } from "../../../runtime/scalars/strings/views/string-view.js";
import type { Value } from "../../../runtime/values.js";
import {
  type CallSite,
  type Implementation,
  scalar,
  type ScalarDeclaration,
  type Signature,
} from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { optional } from "../../expressions/parameters.js";
import { ArrayType, BOOLEAN, type DataType, INT, STRING } from "../../types/data-type.js";
import { outOfRange } from "../collections/checks.js";
import { rememberLast } from "../datetime/remember-last.js";
import { afterSearchOfPool, byteRegexOf, parsedConstant } from "./constant-patterns.js";

const TEXT_AND_PATTERN = { text: STRING, pattern: STRING };
const ONE = new Literal(1, INT);

interface Search extends Signature {
  readonly returns: DataType;
  readonly nullable?: boolean;
  readonly search: (text: string, regex: Regex, option: number) => Value;
  readonly onBytes: (regex: ByteRegex) => Implementation["onBytes"];
}

/** A function of a text, a pattern and perhaps a number. */
function searching({ returns, nullable = false, search, onBytes, ...signature }: Search): ScalarDeclaration {
  return scalar({
    ...signature,
    bind(call) {
      const compile = rememberLast(regexFor);
      const constant = parsedConstant(call, 1, regexFor);
      const regex = byteRegexOf(constant);
      return {
        returns,
        nullable,
        evaluate: (text: string, pattern: string, option: number) => search(text, compile(pattern), option),
        onBytes: regex && onBytes(regex),
        mayDecline: true,
        generate: regex && constant && afterSearchOfPool(constant),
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
  onBytes: (regex) => (text: StringView) => regex.test(text),
});

export const split = scalar({
  name: "split",
  doc: "The parts of the text between the matches of a regular expression: at most `limit` of them, if that is positive.",
  examples: [["split('a1b22c', '[0-9]+'), split('a,b,c', ',', 2)", '["a","b","c"]\t["a","b,c"]']],
  parameters: { ...TEXT_AND_PATTERN, limit: optional(INT, new Literal(-1, INT)) },
  bind(call) {
    const compile = rememberLast(regexFor);
    return {
      returns: new ArrayType(STRING, false),
      evaluate: (text: string, pattern: string, limit: number) => splitAt(text, compile(pattern), limit),
      onBytes: splitterOf(parsedConstant(call, 1, regexFor)),
      mayDecline: true,
    };
  },
});

type Splitter = (
  result: ListBuffer,
  text: StringView,
  pattern: StringView,
  limit: number,
) => ListBuffer | undefined;

function splitterOf(constant: Regex | undefined): Splitter | undefined {
  if (constant?.pattern === "") return (result, text, _, limit) => splitCharacters(result, text, limit);
  if (constant?.literal !== undefined) {
    const delimiter = StringView.of(constant.literal);
    return (result, text, _, limit) => result.split(text, delimiter, limit);
  }
  const regex = byteRegexOf(constant);
  return regex && ((result, text, _, limit) => regex.split(result, text, limit));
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
  onBytes: (regex) => (result: StringView, text: StringView, _: StringView, group: number) =>
    regex.extract(result, text, group),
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
  onBytes: (regex) => (result: ListBuffer, text: StringView, _: StringView, group: number) =>
    regex.extractAll(result, text, group),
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
  onBytes: (regex) => (text: StringView) => regex.count(text),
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
  onBytes: (regex) => (result: StringView, text: StringView) => {
    const match = regex.extract(result, text, 0);
    return match?.length === 0 ? null : match;
  },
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
  onBytes: (regex) => (text: StringView) => regex.position(text),
});

function replacerOf(call: CallSite, position: number): Implementation["onBytes"] {
  const constant = parsedConstant(call, 1, regexFor);
  const regex = byteRegexOf(constant);
  const parsed = constant && parsedConstant(call, 2, (text) => parseReplacement(text, constant));
  if (regex === undefined || parsed === undefined) return undefined;
  // A backslash before a character beyond the basic plane parts the halves of its pair.
  if (parsed.some((part) => typeof part === "string" && hasLoneSurrogate(part))) return undefined;
  const replacement = parsed.map((part) => (typeof part === "string" ? StringView.of(part) : part));
  return (result: StringView, text: StringView) => {
    const start = skipCharacters(text, text.start, position - 1);
    if (position > 1 && start === text.end) return cutWhole(result, text);
    return regex.replace(result, text, replacement, start);
  };
}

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
      onBytes: replacerOf(call, position ?? 1),
      mayDecline: true,
      evaluate(text: string, pattern: string, replacement: string, from: number) {
        const { regex, parse } = prepare(pattern);
        const start = advance(text, 0, from - 1);
        if (from > 1 && start === text.length) return text;
        return replaceMatches(text, regex, () => parse(replacement), start);
      },
    };
  },
});
