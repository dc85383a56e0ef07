import { expect, test } from "vitest";
import { unsnappy } from "../../src/sources/formats/codecs/snappy.js";
import { joined, padded } from "../../src/sources/stores/scratch.js";

const literal = (text) => [(text.length - 1) << 2, ...Buffer.from(text)];
const copy = (length, distance) => [((length - 1) << 2) | 2, distance, 0];

const decode = (elements, output) => unsnappy(joined([Uint8Array.of(output.length, ...elements)]), output);

test("a copy repeats what overlaps its own output", () => {
  const output = padded(49);
  decode([...literal("ab"), ...copy(18, 2), ...literal("vwxyz"), ...copy(20, 5), 0b001, 25], output);
  expect(Buffer.from(output).toString()).toBe(`${"ab".repeat(10)}${"vwxyz".repeat(5)}vwxy`);
});

test.each([
  ["too short", [...literal("ab"), ...copy(10, 2)]],
  ["too long", [...literal("ab"), ...copy(60, 2)]],
  ["a copy from before the start", [...literal("ab"), ...copy(38, 3)]],
  ["a copy from far before the start", [...literal("ab"), ...copy(38, 9)]],
  ["a literal past the end", [...literal("ab"), ...copy(30, 2), 7 << 2, 1]],
  ["a copy from no distance", [...literal("ab"), ...copy(38, 0)]],
])("a damaged block is refused: %s", (_, elements) => {
  expect(() => decode(elements, padded(40))).toThrow();
});
