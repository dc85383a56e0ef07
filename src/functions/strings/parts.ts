/** Taking a part of a string, and finding where one is. */
import { QueryError } from "../../../runtime/errors.js";
import {
  positionOf,
  subBytes,
  substring as substringOf,
} from "../../../runtime/scalars/strings/code-points.js";
import { substringIndex as partAtDelimiter } from "../../../runtime/scalars/strings/editing.js";
import {
  cutAtDelimiter,
  cutPart,
  cutSubstring,
  findListed,
  findPosition,
} from "../../../runtime/scalars/strings/views/cutting.js";
import type { StringView } from "../../../runtime/scalars/strings/views/string-view.js";
import { INT_MAX } from "../../../runtime/values.js";
import { rewritten, scalar } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { optional } from "../../expressions/parameters.js";
import { BINARY, INT, STRING } from "../../types/data-type.js";
import { callFunction } from "../resolve-call.js";
import { TEXT_OR_BINARY } from "./text-or-binary.js";

const ONE = new Literal(1, INT);

export const substring = scalar({
  name: "substring",
  fails: "never",
  aliases: ["substr"],
  doc: "Part of a string or a binary value. Positions count from 1, or from the end if negative.",
  examples: [["substring('tungsten', 2, 3), substring('tungsten' FROM -3)", "ung\tten"]],
  parameters: { value: TEXT_OR_BINARY, position: INT, length: optional(INT, new Literal(INT_MAX, INT)) },
  bind: ({ types }) =>
    types[0].kind === "binary"
      ? { returns: BINARY, evaluate: subBytes }
      : { returns: STRING, evaluate: substringOf, onBytes: cutSubstring },
});

export const left = rewritten({
  name: "left",
  doc: "The first characters of a string, or bytes of a binary value.",
  examples: [["left('tungsten', 4)", "tung"]],
  foldsLate: true,
  parameters: { value: TEXT_OR_BINARY, length: INT },
  rewrite: ([value, length], settings) => callFunction(substring, [value, ONE, length], settings),
});

export const right = scalar({
  name: "right",
  doc: "The last characters of a string.",
  examples: [["right('tungsten', 3)", "ten"]],
  foldsLate: true,
  parameters: { text: STRING, length: INT },
  returns: STRING,
  onBytes: (result: StringView, text: StringView, length: number) =>
    length <= 0 ? result.clear() : cutSubstring(result, text, -length, length),
  evaluate: (text: string, length: number) => (length <= 0 ? "" : substringOf(text, -length, length)),
});

export const substringIndex = scalar({
  name: "substring_index",
  doc: "The text before the `count`th delimiter, or after it, counting from the end, if `count` is negative.",
  examples: [["substring_index('a/b/c', '/', 2), substring_index('a/b/c', '/', -1)", "a/b\tc"]],
  parameters: { text: STRING, delimiter: STRING, count: INT },
  returns: STRING,
  onBytes: cutAtDelimiter,
  evaluate: partAtDelimiter,
});

export const splitPart = scalar({
  name: "split_part",
  doc: "One of the parts between delimiters, counted from 1, or from the end if negative; empty if there are too few.",
  examples: [["split_part('a/b/c', '/', 2), split_part('a/b/c', '/', -1)", "b\tc"]],
  foldsLate: true,
  parameters: { text: STRING, delimiter: STRING, partNumber: INT },
  returns: STRING,
  onBytes: (result: StringView, text: StringView, delimiter: StringView, partNumber: number) =>
    cutPart(result, text, delimiter, requireNonZero(partNumber)),
  evaluate(text: string, delimiter: string, partNumber: number) {
    requireNonZero(partNumber);
    if (delimiter === "") return Math.abs(partNumber) === 1 ? text : "";
    return text.split(delimiter).at(partNumber < 0 ? partNumber : partNumber - 1) ?? "";
  },
});

function requireNonZero(partNumber: number): number {
  if (partNumber !== 0) return partNumber;
  throw new QueryError("INVALID_INDEX_OF_ZERO", "`split_part` counts from 1 or from -1: there is no part 0.");
}

export const instr = scalar({
  name: "instr",
  doc: "The position, from 1, where `part` first occurs in the text; 0 if it does not.",
  examples: [["instr('banana', 'na')", "3"]],
  parameters: { text: STRING, part: STRING },
  returns: INT,
  evaluate: positionOf,
  onBytes: findPosition,
});

export const locate = scalar({
  name: "locate",
  aliases: ["position"],
  doc: "The position, from 1, where `part` first occurs in the text at or after `start`; 0 if it does not.",
  examples: [["locate('na', 'banana', 4), position('na' IN 'banana')", "5\t3"]],
  parameters: { part: STRING, text: STRING, start: optional(INT, ONE) },
  bind: ({ nullables }) => ({
    returns: INT,
    acceptsNulls: true,
    nullable: nullables[0] || nullables[1],
    evaluate(part: string | null, text: string | null, start: number | null) {
      if (start === null) return 0;
      return part === null || text === null ? null : positionOf(text, part, start);
    },
    onBytes(part: StringView | null, text: StringView | null, start: number | null) {
      if (start === null) return 0;
      return part === null || text === null ? null : findPosition(text, part, start);
    },
  }),
});

export const findInSet = scalar({
  name: "find_in_set",
  doc: "The position, from 1, of an item in a list separated by commas; 0 if it is not there.",
  examples: [["find_in_set('tin', 'iron,tin,zinc')", "2"]],
  parameters: { item: STRING, list: STRING },
  returns: INT,
  evaluate: (item: string, list: string) => list.split(",").indexOf(item) + 1,
  onBytes: findListed,
});
