/** LIKE, and the tests that are special cases of it. */
import { allOf, code, invoke, TRUE } from "../../../codegen/code.js";
import { AS_BOOLEAN, present } from "../../../codegen/operand.js";
import { containsInPool, toView } from "../../../codegen/strings.js";
import { QueryError } from "../../../runtime/errors.js";
import { type LikePattern, matchesLike, parseLike } from "../../../runtime/scalars/strings/like.js";
import { ByteLike, matchesUnparsed } from "../../../runtime/scalars/strings/views/like.js";
import { containsPart, endsWith, startsWith } from "../../../runtime/scalars/strings/views/search.js";
import type { StringView } from "../../../runtime/scalars/strings/views/string-view.js";
import { encodeUtf8 } from "../../../runtime/utf8.js";
import {
  type Implementation,
  rewritten,
  scalar,
  type ScalarDeclaration,
  type Signature,
} from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { exactly, optional } from "../../expressions/parameters.js";
import { BOOLEAN, STRING } from "../../types/data-type.js";
import { rememberLast } from "../datetime/remember-last.js";
import { callFunction } from "../resolve-call.js";
import { parsedConstant } from "./constant-patterns.js";
import { lower } from "./letters.js";
import { TEXT_OR_BINARY, textUnlessAllBinary } from "./text-or-binary.js";

/** Each floating segment has a table of its own, so a pattern with very many is matched as a string. */
const MOST_BYTE_SEGMENTS = 64;

function onConstantPattern(pattern: LikePattern | undefined): Pick<Implementation, "generate" | "helpers"> {
  if (pattern === undefined || pattern.length > MOST_BYTE_SEGMENTS) return {};
  const floating = pattern.slice(1, -1).flat();
  const longest = floating.reduce((best, literal) => (literal.length > best.length ? literal : best), "");
  const literals = pattern.flat();
  const isPlainSearch = pattern.length === 3 && literals.length === 3 && literals.join("") === longest;
  return {
    helpers: { pattern: new ByteLike(pattern) },
    generate({ builder, operands: [text], helper }) {
      const holdsLongest = containsInPool(builder, text, longest);
      if (holdsLongest !== undefined && isPlainSearch) return present(holdsLongest, AS_BOOLEAN);
      const matches = invoke(code`${helper("pattern")}.matches`, toView(builder, text));
      return present(allOf([holdsLongest ?? TRUE, matches]), AS_BOOLEAN);
    },
  };
}

const requireLiteralEscape: NonNullable<Signature["coerce"]> = (args, _, name) => {
  const escape = args.at(2);
  if (
    escape === undefined ||
    (escape instanceof Literal && typeof escape.value === "string" && escape.value.length === 1)
  ) {
    return args;
  }
  throw new QueryError(
    "INVALID_ESCAPE_CHAR",
    `The escape of \`${name}\` must be one character in quotes, not ${escape.sql()}.`,
  );
};

const LIKE_PARAMETERS = { text: STRING, pattern: STRING, escape: optional(exactly(STRING)) };

export const like = scalar({
  name: "like",
  fails: "never",
  doc: "Whether text matches a pattern in which `_` is any character and `%` any run of them. The escape is a backslash by default.",
  examples: [["'tungsten' LIKE 't_ng%', '50%' LIKE '5_!%' ESCAPE '!'", "true\ttrue"]],
  parameters: LIKE_PARAMETERS,
  coerce: requireLiteralEscape,
  format: ([text, pattern, escape = "\\"]) =>
    `${text} LIKE ${pattern}${escape === "\\" ? "" : ` ESCAPE '${escape}'`}`,
  bind(call) {
    const escape = (call.constant(2) ?? "\\") as string;
    const [escapeByte] = encodeUtf8(escape);
    const parse = rememberLast((pattern) => parseLike(pattern, escape));
    return {
      returns: BOOLEAN,
      evaluate: (text: string, pattern: string) => matchesLike(text, parse(pattern)),
      onBytes: (text: StringView, pattern: StringView) => matchesUnparsed(text, pattern, escapeByte),
      mayDecline: true,
      ...onConstantPattern(parsedConstant(call, 1, parse)),
    };
  },
});

export const ilike = rewritten({
  name: "ilike",
  doc: "`like`, without regard to case.",
  examples: [["'Tungsten' ILIKE 'tUNG%'", "true"]],
  foldsLate: true,
  parameters: LIKE_PARAMETERS,
  coerce: requireLiteralEscape,
  format: ([text, pattern]) => `ilike(${text}, ${pattern})`,
  rewrite(args, settings) {
    const folded = args.map((arg, index) => (index < 2 ? callFunction(lower, [arg], settings) : arg));
    return callFunction(like, folded, settings);
  },
});

interface PartTest extends Pick<Signature, "name" | "doc" | "examples"> {
  readonly asPattern: (part: string) => LikePattern;
  readonly inText: (text: string, part: string) => boolean;
  readonly onBytes: (text: StringView, part: StringView) => boolean;
}

/** A character for each byte. */
function asLatin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

function partTest({ asPattern, inText, onBytes, ...description }: PartTest): ScalarDeclaration {
  return scalar({
    ...description,
    fails: "never",
    parameters: { text: TEXT_OR_BINARY, part: TEXT_OR_BINARY },
    coerce: textUnlessAllBinary([0, 1]),
    foldsLate: "onBinary",
    bind: (call) =>
      call.types[0].kind === "binary"
        ? {
            returns: BOOLEAN,
            evaluate: (bytes: Uint8Array, part: Uint8Array) => inText(asLatin1(bytes), asLatin1(part)),
            onBytes,
          }
        : {
            returns: BOOLEAN,
            evaluate: inText,
            onBytes,
            ...onConstantPattern(parsedConstant(call, 1, asPattern)),
          },
  });
}

export const startswith = partTest({
  name: "startswith",
  doc: "Whether a string or a binary value begins with another.",
  examples: [["startswith('tungsten', 'tung')", "true"]],
  asPattern: (part) => [[part], [""]],
  inText: (text, part) => text.startsWith(part),
  onBytes: startsWith,
});

export const endswith = partTest({
  name: "endswith",
  doc: "Whether a string or a binary value ends with another.",
  examples: [["endswith('tungsten', 'ten')", "true"]],
  asPattern: (part) => [[""], [part]],
  inText: (text, part) => text.endsWith(part),
  onBytes: endsWith,
});

export const contains = partTest({
  name: "contains",
  doc: "Whether a string or a binary value holds another.",
  examples: [["contains('tungsten', 'gst')", "true"]],
  asPattern: (part) => [[""], [part], [""]],
  inText: (text, part) => text.includes(part),
  onBytes: containsPart,
});
