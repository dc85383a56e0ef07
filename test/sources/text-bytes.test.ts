import { expect, test } from "vitest";
import { readText } from "./support.js";

const columnOf = async (...input) => (await readText(...input)).rows.map(([value]) => value);

test("a BIGINT is exact up to its limits, and no further", async () => {
  const valid = ["9223372036854775807", "-9223372036854775808", "1000000000000000", "-9007199254740993", "7"];
  const invalid = [
    "9223372036854775808",
    "-9223372036854775809",
    "1234567890123x5678",
    "123456789012345678901",
  ];
  const options = { schema: "v bigint", header: false, mode: "PERMISSIVE" };
  expect(await columnOf("csv", [...valid, ...invalid].join("\n"), options)).toEqual([
    ...valid.map(BigInt),
    ...invalid.map(() => null),
  ]);
});

test("escapes in CSV strings", async () => {
  const options = { schema: "v string", header: false, escape: "\\" };
  expect(await columnOf("csv", String.raw`"a\"é""\\\n\\"`, options)).toEqual(['a"é"\\\\n\\']);
});

test("escapes in JSON strings, and other values as they are written", async () => {
  const text = String.raw`{"v":"\"\\\/\b\f\n\r\té\u00E9\ud83d\ude00\u0000x\ud83d"}
{"v":{"a": "\n"}}`;
  expect(await columnOf("json", text, { schema: "v string" })).toEqual([
    '"\\/\b\f\n\r\téé😀\0x\ufffd',
    '{"a": "\\n"}',
  ]);
});
