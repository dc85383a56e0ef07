import { expect, test } from "vitest";
import { valuesOf } from "../../runtime/columns/vector.js";
import { joined } from "../../src/sources/stores/scratch.js";
import { longsOfBigEndian } from "../../src/sources/formats/parquet/big-endian.js";
import { Entries } from "../../src/sources/formats/parquet/entries.js";

function decode(values, width) {
  const leaf = { physical: "FIXED_LEN_BYTE_ARRAY", meaning: "bigEndian", width };
  const bytesOf = (value) =>
    Buffer.from(
      BigInt.asUintN(8 * width, value)
        .toString(16)
        .padStart(2 * width, "0"),
      "hex",
    );
  const entries = new Entries(leaf, 0, values.length);
  entries.add("PLAIN", joined(values.map(bytesOf)), values.length);
  return valuesOf(longsOfBigEndian(entries.slice(), leaf, null));
}

test.each(Array.from({ length: 16 }, (_, index) => index + 1))("decimals of %i bytes are exact", (width) => {
  for (const bits of [7, 31, 32, 53, 63, 64, 8 * width - 1].filter((each) => each < 8 * width)) {
    const limit = 1n << BigInt(bits);
    const values = [0n, -1n, limit - 1n, -limit, limit / 3n, 1n];
    expect(decode(values, width)).toEqual(values);
  }
});
