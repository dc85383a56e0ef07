/** Trimming, padding and replacing. */
import { concatBytes } from "../../../runtime/scalars/collections/arrays.js";
import { codePointCount, subBytes, substring } from "../../../runtime/scalars/strings/code-points.js";
import {
  padBytes,
  padText,
  repeatText,
  replaceText,
  type Side,
  translator,
  trimCharacters,
  trimSpaces,
} from "../../../runtime/scalars/strings/editing.js";
import { CharacterMap } from "../../../runtime/scalars/strings/views/character-map.js";
import { cutCharacters, cutSpaces } from "../../../runtime/scalars/strings/views/cutting.js";
import { StringView } from "../../../runtime/scalars/strings/views/string-view.js";
import {
  appendRepeated,
  writeOverlaid,
  writePadded,
  writeReplaced,
} from "../../../runtime/scalars/strings/views/writing.js";
import { scalar, type ScalarDeclaration, type Signature } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { optional } from "../../expressions/parameters.js";
import { BINARY, INT, STRING } from "../../types/data-type.js";
import { listTypes, mismatch } from "../collections/checks.js";
import { rememberLast } from "../datetime/remember-last.js";
import { parsedConstant } from "./constant-patterns.js";
import { TEXT_OR_BINARY, textUnlessAllBinary } from "./text-or-binary.js";

function trimmer(
  name: string,
  side: Side,
  where: string,
  examples: Signature["examples"],
): ScalarDeclaration {
  return scalar({
    name,
    fails: "never",
    doc: `Removes spaces from ${where} of a string. Given two arguments, it removes the characters of the first from the second.`,
    examples,
    parameters: { textOrCharacters: STRING, text: optional(STRING) },
    format: (args) =>
      args.length === 1 ? `${name}(${args[0]})` : `TRIM(${side} ${args[0]} FROM ${args[1]})`,
    returns: STRING,
    onBytes: (result: StringView, first: StringView, text?: StringView) =>
      text === undefined ? cutSpaces(result, first, side) : cutCharacters(result, text, first, side),
    evaluate: (first: string, text?: string) =>
      text === undefined ? trimSpaces(first, side) : trimCharacters(text, first, side),
  });
}

export const trim = trimmer("trim", "BOTH", "both ends", [
  ["trim('  ore '), trim(BOTH '*' FROM '*ore**')", "ore\tore"],
]);
export const ltrim = trimmer("ltrim", "LEADING", "the start", [
  ["ltrim('  ore'), trim(LEADING '0' FROM '0070')", "ore\t70"],
]);
export const rtrim = trimmer("rtrim", "TRAILING", "the end", [
  ["rtrim('ore  '), trim(TRAILING '0' FROM '0070')", "ore\t007"],
]);

export const btrim = scalar({
  name: "btrim",
  doc: "Removes spaces, or the given characters, from both ends of a string.",
  examples: [["btrim('<<ore>', '<>')", "ore"]],
  foldsLate: true,
  parameters: { text: STRING, characters: optional(STRING) },
  returns: STRING,
  onBytes: (result: StringView, text: StringView, characters?: StringView) =>
    characters === undefined
      ? cutSpaces(result, text, "BOTH")
      : cutCharacters(result, text, characters, "BOTH"),
  evaluate: (text: string, characters?: string) =>
    characters === undefined ? trimSpaces(text, "BOTH") : trimCharacters(text, characters, "BOTH"),
});

function padder(name: "lpad" | "rpad", where: string, example: string): ScalarDeclaration {
  return scalar({
    name,
    doc: `Brings a string or a binary value to a length, by cutting its end or by padding ${where}: with spaces or zero bytes by default.`,
    examples: [[`${name}('7', 4, 'ab'), ${name}('tungsten', 4)`, `${example}\ttung`]],
    foldsLate: "onBinary",
    parameters: { value: TEXT_OR_BINARY, length: INT, padding: optional(TEXT_OR_BINARY) },
    coerce(args, settings) {
      if (args.length === 3) return textUnlessAllBinary([0, 2])(args, settings, name);
      const isBinary = args[0].dataType.kind === "binary";
      return [...args, isBinary ? new Literal(Uint8Array.of(0), BINARY) : new Literal(" ", STRING)];
    },
    bind: ({ types }) =>
      types[0].kind === "binary"
        ? {
            returns: BINARY,
            evaluate: (bytes: Uint8Array, length: number, padding: Uint8Array) =>
              padBytes(bytes, length, padding, name),
          }
        : {
            returns: STRING,
            onBytes: (result: StringView, text: StringView, length: number, padding: StringView) =>
              writePadded(result, text, length, padding, name),
            evaluate: (text: string, length: number, padding: string) => padText(text, length, padding, name),
          },
  });
}

export const lpad = padder("lpad", "on the left", "aba7");
export const rpad = padder("rpad", "on the right", "7aba");

export const repeat = scalar({
  name: "repeat",
  doc: "The text, `count` times over.",
  examples: [["repeat('na', 3)", "nanana"]],
  parameters: { text: STRING, count: INT },
  returns: STRING,
  onBytes: (result: StringView, text: StringView, count: number) =>
    appendRepeated(result.clear(), text, count, "repeat"),
  evaluate: (text: string, count: number) => repeatText(text, count, "repeat"),
});

const SPACE = StringView.of(" ");

export const space = scalar({
  name: "space",
  doc: "A string of `count` spaces.",
  examples: [["'a' || space(3) || 'b'", "a   b"]],
  parameters: { count: INT },
  returns: STRING,
  evaluate: (count: number) => repeatText(" ", count, "space"),
  onBytes: (result: StringView, count: number) => appendRepeated(result.clear(), SPACE, count, "space"),
});

export const replace = scalar({
  name: "replace",
  doc: "Replaces every occurrence of `search`, by default with nothing.",
  examples: [["replace('banana', 'an', 'o'), replace('banana', 'a')", "booa\tbnn"]],
  parameters: { text: STRING, search: STRING, replacement: optional(STRING, new Literal("", STRING)) },
  returns: STRING,
  onBytes: writeReplaced,
  evaluate: replaceText,
});

export const translate = scalar({
  name: "translate",
  doc: "Replaces each character of `from` by the one at the same place in `to`, or removes it if `to` is too short.",
  examples: [["translate('banana', 'anb', 'ol')", "ololo"]],
  parameters: { text: STRING, from: STRING, to: STRING },
  bind(call) {
    const prepare = rememberLast((from) => rememberLast((to) => translator(from, to)));
    const translation = parsedConstant(call, 1, (from) => parsedConstant(call, 2, prepare(from)));
    const characters = translation && new CharacterMap(translation);
    return {
      returns: STRING,
      evaluate: (text: string, from: string, to: string) => prepare(from)(to)(text),
      onBytes:
        characters && ((result: StringView, text: StringView) => characters.append(result.clear(), text)),
    };
  },
});

function overlayText(text: string, patch: string, position: number, length: number): string {
  const resumeAt = (position + (length >= 0 ? length : codePointCount(patch))) | 0;
  return substring(text, 1, position - 1) + patch + substring(text, resumeAt);
}

function overlayBytes(bytes: Uint8Array, patch: Uint8Array, position: number, length: number): Uint8Array {
  const resumeAt = (position + (length >= 0 ? length : patch.length)) | 0;
  return concatBytes([subBytes(bytes, 1, position - 1), patch, subBytes(bytes, resumeAt)]);
}

export const overlay = scalar({
  name: "overlay",
  doc: "Puts `patch` in place of the `length` characters or bytes at a position; by default, of as many as it has.",
  examples: [
    ["overlay('tungsten' PLACING '--' FROM 3), overlay('tungsten', '--', 3, 0)", "tu--sten\ttu--ngsten"],
  ],
  parameters: {
    value: TEXT_OR_BINARY,
    patch: TEXT_OR_BINARY,
    position: INT,
    length: optional(INT, new Literal(-1, INT)),
  },
  bind({ types }) {
    if (types[0].kind !== types[1].kind) {
      throw mismatch("DATA_DIFF_TYPES", `\`overlay\` cannot mix ${listTypes(types.slice(0, 2))}.`);
    }
    return types[0].kind === "binary"
      ? { returns: BINARY, evaluate: overlayBytes }
      : { returns: STRING, evaluate: overlayText, onBytes: writeOverlaid, mayDecline: true };
  },
});
