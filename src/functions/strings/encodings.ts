/** Between text and bytes. */
import { QueryError } from "../../../runtime/errors.js";
import { bytesToHex, hexToBytes } from "../../../runtime/scalars/numbers/radix.js";
import {
  decodeBase64,
  decodeMimeBase64,
  encodeBase64,
  inMimeLines,
} from "../../../runtime/scalars/strings/base64.js";
import { charsetNamed } from "../../../runtime/scalars/strings/charsets.js";
import {
  cutIfUtf8,
  cutWhole,
  writeBase64,
  writeUnbase64,
  writeUnhexed,
} from "../../../runtime/scalars/strings/views/binary-text.js";
import type { StringView } from "../../../runtime/scalars/strings/views/string-view.js";
import { encodeUtf8 } from "../../../runtime/utf8.js";
import { repeating } from "../../expressions/let.js";
import { BINARY, STRING } from "../../types/data-type.js";
import { booleanEntry, type Settings } from "../../types/settings.js";
import { mismatch } from "../collections/checks.js";
import { branchesOf, resolveCaseWhen } from "../conditionals/case-when.js";
import { type CallSite, rewritten, scalar } from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { ANY, optional, repeated } from "../../expressions/parameters.js";
import { nullSafeEqual } from "../predicates/comparisons.js";
import { callFunction } from "../resolve-call.js";

const EXCERPT_LENGTH = 40;

function malformed(what: string, charset: string): never {
  throw new QueryError("MALFORMED_CHARACTER_CODING", `${what} has no meaning in ${charset}.`);
}

function notConvertible(text: string, format: string): never {
  throw new QueryError(
    "CONVERSION_INVALID_INPUT",
    `'${text.slice(0, EXCERPT_LENGTH)}' is not valid ${format}. \`try_to_binary\` gives NULL instead.`,
  );
}

function isInUtf8(call: CallSite): boolean {
  return (call.constant(1) as string | null | undefined)?.toLowerCase() === "utf-8";
}

export const encode = scalar({
  name: "encode",
  doc: "The bytes of the text in a character set: US-ASCII, ISO-8859-1, UTF-8, UTF-16, UTF-16BE, UTF-16LE or UTF-32.",
  examples: [["hex(encode('é', 'UTF-16LE'))", "E900"]],
  foldsLate: true,
  parameters: { text: STRING, charset: STRING },
  bind: (call) => ({
    returns: BINARY,
    onBytes: isInUtf8(call) ? cutWhole : undefined,
    evaluate: (text: string, charset: string) =>
      charsetNamed(charset).encode(text) ??
      malformed(`A character of '${text.slice(0, EXCERPT_LENGTH)}'`, charset),
  }),
});

export const decodeBytes = scalar({
  name: "decode_bytes",
  internal: true,
  doc: "What `decode` does with two arguments.",
  examples: [],
  parameters: { bytes: BINARY, charset: STRING },
  bind: (call) => ({
    returns: STRING,
    onBytes: isInUtf8(call) ? cutIfUtf8 : undefined,
    mayDecline: true,
    evaluate: (bytes: Uint8Array, charset: string) =>
      charsetNamed(charset).decode(bytes) ??
      malformed(`A part of X'${bytesToHex(bytes.subarray(0, EXCERPT_LENGTH))}'`, charset),
  }),
});

function lookUp([value, ...rest]: readonly Expression[], settings: Settings): Expression {
  const otherwise = rest.length % 2 === 1 ? rest.at(-1) : new Literal(null, STRING);
  return repeating(value, (sought) => {
    const branches = branchesOf(rest).map(({ when, then }) => ({
      when: callFunction(nullSafeEqual, [sought, when], settings),
      then,
    }));
    return resolveCaseWhen(branches, otherwise, settings);
  });
}

export const decode = rewritten({
  name: "decode",
  doc:
    "With two arguments, the text that bytes spell in a character set of `encode`. With more, pairs of a search value " +
    "and a result, then perhaps a default: the result of the first pair that matches, where NULL matches NULL.",
  examples: [["decode(X'E9', 'ISO-8859-1'), decode(2, 1, 'one', 2, 'two', 'many')", "é\ttwo"]],
  foldsLate: true,
  parameters: { value: ANY, charsetOrSearch: ANY, rest: repeated(ANY) },
  rewrite: (args, settings, name) =>
    args.length === 2 ? callFunction(decodeBytes, args, settings, { name }) : lookUp(args, settings),
});

export const base64 = scalar({
  name: "base64",
  doc: "The bytes in base64, in lines of 76 characters.",
  examples: [["base64('ore')", "b3Jl"]],
  parameters: { bytes: BINARY },
  bind({ settings }) {
    const inLines = booleanEntry(settings.entries, "spark.sql.chunkBase64String.enabled", true);
    return {
      returns: STRING,
      evaluate: inLines ? (bytes: Uint8Array) => inMimeLines(encodeBase64(bytes)) : encodeBase64,
      onBytes: (result: StringView, bytes: StringView) => writeBase64(result, bytes, inLines),
    };
  },
});

export const unbase64 = scalar({
  name: "unbase64",
  doc: "The bytes that base64 spells. Characters outside its alphabet are skipped.",
  examples: [["unbase64('b3Jl')", "ore"]],
  parameters: { digits: STRING },
  returns: BINARY,
  evaluate: (digits: string) => decodeMimeBase64(digits) ?? notConvertible(digits, "base64"),
  onBytes: writeUnbase64,
  mayDecline: true,
});

interface BinaryReader {
  readonly evaluate: (text: string) => Uint8Array | null;
  readonly onBytes: (result: StringView, text: StringView) => StringView | undefined;
}

const BINARY_READERS = new Map<string, BinaryReader>([
  ["hex", { evaluate: hexToBytes, onBytes: (result, text) => writeUnhexed(result, text) ?? undefined }],
  ["base64", { evaluate: decodeBase64, onBytes: writeUnbase64 }],
  ["utf-8", { evaluate: encodeUtf8, onBytes: cutWhole }],
  ["utf8", { evaluate: encodeUtf8, onBytes: cutWhole }],
]);

function binaryFormatOf(call: CallSite): string | undefined {
  return call.types.length === 1 ? "hex" : (call.requireConstant(1) as string | null)?.toLowerCase();
}

export const toBinary = scalar({
  name: "to_binary",
  doc: "The bytes that text spells in a constant format: 'hex' (the default), 'base64' or 'utf-8'.",
  examples: [["to_binary('6F7265'), to_binary('b3Jl', 'base64')", "ore\tore"]],
  foldsLate: true,
  parameters: { text: STRING, format: optional(STRING) },
  bind(call) {
    const format = binaryFormatOf(call) ?? "hex";
    const reader = BINARY_READERS.get(format);
    if (reader === undefined) {
      throw mismatch(
        "INVALID_ARG_VALUE",
        `The format of \`to_binary\` must be 'hex', 'base64' or 'utf-8', not '${format}'.`,
      );
    }
    return {
      returns: BINARY,
      nullable: true,
      evaluate: (text: string) => reader.evaluate(text) ?? notConvertible(text, format),
      onBytes: reader.onBytes,
      mayDecline: true,
    };
  },
});

export const tryToBinary = scalar({
  name: "try_to_binary",
  doc: "`to_binary`, but NULL where the text or the format is not valid.",
  examples: [["try_to_binary('6F7265'), try_to_binary('ore')", "ore\tNULL"]],
  foldsLate: true,
  parameters: { text: STRING, format: optional(STRING) },
  bind: (call) => ({
    returns: BINARY,
    nullable: true,
    mayDecline: true,
    ...(BINARY_READERS.get(binaryFormatOf(call) ?? "") ?? { evaluate: () => null }),
  }),
});
