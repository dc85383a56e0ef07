import { type Code, code } from "../../../codegen/code.js";
import { asInteger, isAscii, type Operand, present } from "../../../codegen/operand.js";
import {
  codePointCount,
  countUtf8Characters,
  utf8Length,
} from "../../../runtime/scalars/strings/code-points.js";
import { INT_MAX } from "../../../runtime/values.js";
import { INT } from "../../types/data-type.js";
import { scalar } from "../../expressions/declaration.js";
import { pooledBytes } from "./pooled.js";
import { TEXT_OR_BINARY } from "./text-or-binary.js";

function asLength(value: Code): Operand {
  return present(value, asInteger({ min: 0n, max: BigInt(INT_MAX) }));
}

function byteCount(value: string | Uint8Array): number {
  return typeof value === "string" ? utf8Length(value) : value.length;
}

export const length = scalar({
  name: "length",
  aliases: ["len", "char_length", "character_length"],
  doc: "The number of characters (code points) in a string, or of bytes in a binary value.",
  examples: [["length('año 😀'), length(X'00FF')", "5\t2"]],
  parameters: { value: TEXT_OR_BINARY },
  returns: INT,
  evaluate: (value: string | Uint8Array) =>
    typeof value === "string" ? codePointCount(value) : value.length,
  helpers: { countCharacters: countUtf8Characters },
  generate(site) {
    const [operand] = site.operands;
    const span = pooledBytes(site);
    if (span === undefined) {
      return isAscii(operand)
        ? asLength(site.builder.constant("length", code`${operand.value}.length`))
        : undefined;
    }
    if (isAscii(operand)) return asLength(code`(${span.end} - ${span.start})`);
    return asLength(code`${site.helper("countCharacters")}(${span.text}.bytes, ${span.start}, ${span.end})`);
  },
});

export const octetLength = scalar({
  name: "octet_length",
  doc: "The number of bytes in a binary value, or in a string as UTF-8.",
  examples: [["octet_length('año')", "4"]],
  parameters: { value: TEXT_OR_BINARY },
  returns: INT,
  evaluate: byteCount,
  generate(site) {
    const span = pooledBytes(site);
    return span && asLength(code`(${span.end} - ${span.start})`);
  },
});

export const bitLength = scalar({
  name: "bit_length",
  doc: "Eight times `octet_length`.",
  examples: [["bit_length('año')", "32"]],
  parameters: { value: TEXT_OR_BINARY },
  returns: INT,
  evaluate: (value: string | Uint8Array) => byteCount(value) << 3,
});
