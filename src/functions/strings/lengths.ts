import { code, type Code, invoke } from "../../../codegen/code.js";
import { asInteger, type Operand, present } from "../../../codegen/operand.js";
import { isInBytes, toView } from "../../../codegen/strings.js";
import { readerOf } from "../../../runtime/columns/pool-reader.js";
import { codePointCount, utf8Length } from "../../../runtime/scalars/strings/code-points.js";
import { countCharacters } from "../../../runtime/scalars/strings/views/characters.js";
import type { StringView } from "../../../runtime/scalars/strings/views/string-view.js";
import { INT_MAX } from "../../../runtime/values.js";
import { type InlineSite, scalar } from "../../expressions/declaration.js";
import { INT } from "../../types/data-type.js";
import { TEXT_OR_BINARY } from "./text-or-binary.js";

function asLength(value: Code): Operand {
  return present(value, asInteger({ min: 0n, max: BigInt(INT_MAX) }));
}

function byteCount(value: string | Uint8Array): number {
  return typeof value === "string" ? utf8Length(value) : value.length;
}

function generateByteCount({ builder, operands: [value], types }: InlineSite): Operand | undefined {
  if (types[0].kind === "binary") {
    // As a statement, it does not run for the `null` that a NULL holds.
    return asLength(builder.constant("length", code`${value.asView?.() ?? value.value}.length`));
  }
  return isInBytes(value) ? asLength(code`${toView(builder, value)}.length`) : undefined;
}

export const length = scalar({
  name: "length",
  fails: "never",
  aliases: ["len", "char_length", "character_length"],
  doc: "The number of characters (code points) in a string, or of bytes in a binary value.",
  examples: [["length('año 😀'), length(X'00FF')", "5\t2"]],
  parameters: { value: TEXT_OR_BINARY },
  returns: INT,
  evaluate: (value: string | Uint8Array) =>
    typeof value === "string" ? codePointCount(value) : value.length,
  helpers: { countCharacters },
  generate(site) {
    const {
      builder,
      operands: [text],
      types,
      helper,
    } = site;
    if (types[0].kind === "binary") return generateByteCount(site);
    const { representation } = text;
    if (!isInBytes(text)) return undefined;
    const view = toView(builder, text);
    const isAscii = representation.kind === "pooled" && readerOf(representation.pool).isAscii;
    return asLength(isAscii ? code`${view}.length` : invoke(helper("countCharacters"), view));
  },
});

export const octetLength = scalar({
  name: "octet_length",
  doc: "The number of bytes in a binary value, or in a string as UTF-8.",
  examples: [["octet_length('año')", "4"]],
  parameters: { value: TEXT_OR_BINARY },
  returns: INT,
  evaluate: byteCount,
  generate: generateByteCount,
});

export const bitLength = scalar({
  name: "bit_length",
  doc: "Eight times `octet_length`.",
  examples: [["bit_length('año')", "32"]],
  parameters: { value: TEXT_OR_BINARY },
  returns: INT,
  evaluate: (value: string | Uint8Array) => byteCount(value) << 3,
  onBytes: (value: StringView) => value.length << 3,
});
