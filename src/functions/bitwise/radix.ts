import { bytesToHex, convertBase, hexToBytes } from "../../../runtime/scalars/numbers/radix.js";
import { encodeUtf8 } from "../../../runtime/utf8.js";
import { BINARY, INT, LONG, STRING } from "../../types/data-type.js";
import { scalar } from "../../expressions/declaration.js";
import { oneOf } from "../../expressions/parameters.js";

export const bin = scalar({
  name: "bin",
  doc: "A BIGINT in base 2; a negative one as its 64 bits.",
  examples: [["bin(10)", "1010"]],
  parameters: { value: LONG },
  returns: STRING,
  evaluate: (value: bigint) => BigInt.asUintN(64, value).toString(2),
});

export const hex = scalar({
  name: "hex",
  doc: "A BIGINT, or the bytes of a string or binary value, in base 16.",
  examples: [["hex(255), hex('Az')", "FF\t417A"]],
  parameters: { value: oneOf(LONG, BINARY, STRING) },
  returns: STRING,
  evaluate: (value: bigint | string | Uint8Array) => {
    if (typeof value === "bigint") return BigInt.asUintN(64, value).toString(16).toUpperCase();
    return bytesToHex(typeof value === "string" ? encodeUtf8(value) : value).toUpperCase();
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
  }),
});
