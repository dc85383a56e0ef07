/** A STRING here is always valid UTF-8, so these functions look at the bytes that one is being cast from. */
import { QueryError } from "../../../runtime/errors.js";
import { bytesToHex } from "../../../runtime/scalars/numbers/radix.js";
import { decodeValidUtf8 } from "../../../runtime/scalars/strings/charsets.js";
import { decodeUtf8 } from "../../../runtime/utf8.js";
import { BOOLEAN, STRING } from "../../types/data-type.js";
import { Cast } from "../casts/cast.js";
import { scalar, type Signature } from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";
import { TEXT_OR_BINARY } from "./text-or-binary.js";

function beforeCast(arg: Expression): Expression {
  const isDecoded =
    arg instanceof Cast && arg.dataType.kind === "string" && arg.children[0].dataType.kind === "binary";
  return isDecoded ? arg.children[0] : arg;
}

const VALIDATION: Pick<Signature, "parameters" | "coerce"> = {
  parameters: { value: TEXT_OR_BINARY },
  coerce: (args) => args.map(beforeCast),
};

function validText(value: string | Uint8Array): string | null {
  return typeof value === "string" ? value : decodeValidUtf8(value);
}

export const isValidUtf8 = scalar({
  ...VALIDATION,
  name: "is_valid_utf8",
  doc: "Whether the bytes are valid UTF-8.",
  examples: [["is_valid_utf8(X'C3A9'), is_valid_utf8(X'C3')", "true\tfalse"]],
  foldsLate: true,
  returns: BOOLEAN,
  evaluate: (value: string | Uint8Array) => validText(value) !== null,
});

export const makeValidUtf8 = scalar({
  ...VALIDATION,
  name: "make_valid_utf8",
  doc: "The bytes as text, with U+FFFD in place of whatever is not valid UTF-8.",
  examples: [["make_valid_utf8(X'57C3')", "W\ufffd"]],
  foldsLate: true,
  returns: STRING,
  evaluate: (value: string | Uint8Array) => (typeof value === "string" ? value : decodeUtf8(value)),
});

export const validateUtf8 = scalar({
  ...VALIDATION,
  name: "validate_utf8",
  doc: "The bytes as text; an error if they are not valid UTF-8.",
  examples: [["validate_utf8(X'C3A9')", "é"]],
  foldsLate: true,
  returns: STRING,
  evaluate(value: string | Uint8Array) {
    const text = validText(value);
    if (text !== null) return text;
    throw new QueryError("INVALID_UTF8_STRING", `X'${bytesToHex(value as Uint8Array)}' is not valid UTF-8.`);
  },
});

export const tryValidateUtf8 = scalar({
  ...VALIDATION,
  name: "try_validate_utf8",
  doc: "The bytes as text; NULL if they are not valid UTF-8.",
  examples: [["try_validate_utf8(X'C3A9'), try_validate_utf8(X'C3')", "é\tNULL"]],
  foldsLate: true,
  returns: STRING,
  nullable: true,
  evaluate: validText,
});
