import { highBits, lowBits } from "../../../codegen/bitwise.js";
import { invoke } from "../../../codegen/code.js";
import { reusableOperands } from "../../../codegen/null-safe.js";
import { AS_VIEW, present } from "../../../codegen/operand.js";
import { newView } from "../../../codegen/strings.js";
import { bytesToHex, convertBase, hexToBytes } from "../../../runtime/scalars/numbers/radix.js";
import {
  writeBits,
  writeHex,
  writeInOtherBase,
  writeUnhexed,
} from "../../../runtime/scalars/strings/views/binary-text.js";
import { encodeUtf8 } from "../../../runtime/utf8.js";
import { BINARY, INT, LONG, STRING } from "../../types/data-type.js";
import { type Implementation, scalar } from "../../expressions/declaration.js";
import { oneOf } from "../../expressions/parameters.js";

function inDigitsOf(bitsPerDigit: 1 | 4): Pick<Implementation, "generate" | "helpers"> {
  return {
    helpers: { writeBits },
    generate({ builder, operands, helper }) {
      const [value] = reusableOperands(builder, operands);
      const digits = invoke(
        helper("writeBits"),
        newView(builder),
        highBits(value),
        lowBits(value),
        bitsPerDigit,
      );
      return present(builder.constant("digits", digits), AS_VIEW);
    },
  };
}

export const bin = scalar({
  name: "bin",
  doc: "A BIGINT in base 2; a negative one as its 64 bits.",
  examples: [["bin(10)", "1010"]],
  parameters: { value: LONG },
  returns: STRING,
  evaluate: (value: bigint) => BigInt.asUintN(64, value).toString(2),
  ...inDigitsOf(1),
});

export const hex = scalar({
  name: "hex",
  doc: "A BIGINT, or the bytes of a string or binary value, in base 16.",
  examples: [["hex(255), hex('Az')", "FF\t417A"]],
  parameters: { value: oneOf(LONG, BINARY, STRING) },
  bind: ({ types: [{ kind }] }) =>
    kind === "long"
      ? {
          returns: STRING,
          evaluate: (value: bigint) => BigInt.asUintN(64, value).toString(16).toUpperCase(),
          ...inDigitsOf(4),
        }
      : {
          returns: STRING,
          evaluate: (value: string | Uint8Array) =>
            bytesToHex(typeof value === "string" ? encodeUtf8(value) : value).toUpperCase(),
          onBytes: writeHex,
        },
});

export const unhex = scalar({
  name: "unhex",
  doc: "The bytes that hexadecimal digits spell; NULL for any other text.",
  examples: [["unhex('417A'), unhex('xyz')", "Az\tNULL"]],
  parameters: { digits: STRING },
  returns: BINARY,
  nullable: true,
  evaluate: hexToBytes,
  onBytes: writeUnhexed,
});

export const conv = scalar({
  name: "conv",
  doc: "Rewrites a 64-bit number from one base in another. The result is signed only if `toBase` is negative.",
  examples: [["conv('ff', 16, 2), conv('-1', 10, 16)", "11111111\tFFFFFFFFFFFFFFFF"]],
  parameters: { digits: STRING, fromBase: INT, toBase: INT },
  bind: ({ settings }) => ({
    returns: STRING,
    nullable: true,
    evaluate: (digits: string, fromBase: number, toBase: number) =>
      convertBase(digits, fromBase, toBase, settings.ansi),
    onBytes: writeInOtherBase,
    mayDecline: true,
  }),
});
