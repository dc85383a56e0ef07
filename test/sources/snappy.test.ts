import fc from "fast-check";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import { describe, expect, test } from "vitest";
import { SNAPPY, SNAPPY_TWIN } from "../../src/sources/formats/codecs/snappy.js";
import { joined } from "../../src/sources/stores/scratch.js";

const literal = (text) => [(text.length - 1) << 2, ...Buffer.from(text)];
const copy = (length, distance) => [((length - 1) << 2) | 2, distance, 0];

const piece = fc.tuple(
  fc.uint8Array({ minLength: 1, maxLength: 90, size: "max" }),
  fc.integer({ min: 1, max: 150 }),
);
const repetitive = fc
  .array(piece, { minLength: 1 })
  .map((pieces) =>
    Buffer.concat([...pieces, ...pieces].map(([bytes, length]) => Buffer.alloc(length, bytes))),
  );

describe.each([
  ["the kernel", SNAPPY],
  ["its twin", SNAPPY_TWIN],
])("%s", (_, codec) => {
  const decode = (elements, length) => codec.decompress(joined([Uint8Array.of(length, ...elements)]), length);

  test("a copy repeats what overlaps its own output", () => {
    const output = decode(
      [...literal("ab"), ...copy(18, 2), ...literal("vwxyz"), ...copy(20, 5), 0b001, 25],
      49,
    );
    expect(Buffer.from(output).toString()).toBe(`${"ab".repeat(10)}${"vwxyz".repeat(5)}vwxy`);
  });

  test("a distance may take four bytes", () => {
    expect(Buffer.from(decode([...literal("abc"), (3 << 2) | 3, 3, 0, 0, 0], 7)).toString()).toBe("abcabca");
  });

  test("it undoes a compressor's work", () => {
    const property = fc.property(repetitive, (bytes) =>
      bytes.equals(codec.decompress(joined([snappyCompress(bytes)]), bytes.length)),
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test.each([
    ["too short", [...literal("ab"), ...copy(10, 2)]],
    ["too long", [...literal("ab"), ...copy(60, 2)]],
    ["a copy from before the start", [...literal("ab"), ...copy(38, 3)]],
    ["a copy from far before the start", [...literal("ab"), ...copy(38, 9)]],
    ["a literal past the end", [...literal("ab"), ...copy(30, 2), 7 << 2, 1]],
    ["a copy from no distance", [...literal("ab"), ...copy(38, 0)]],
  ])("a damaged block is refused: %s", (_, elements) => {
    expect(() => decode(elements, 40)).toThrow();
  });
});

test("the kernel and its twin make the same of a damaged block", () => {
  const property = fc.property(repetitive, fc.noBias(fc.nat()), fc.nat(255), (bytes, place, byte) => {
    const block = joined([snappyCompress(bytes)]);
    block[place % block.length] = byte;
    const [ours, twins] = [SNAPPY, SNAPPY_TWIN].map((codec) => {
      try {
        return Buffer.from(codec.decompress(block, bytes.length)).toString("hex");
      } catch {
        return "refused";
      }
    });
    expect(ours).toBe(twins);
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});
