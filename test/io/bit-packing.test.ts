import { expect, test } from "vitest";
import { joined } from "../../src/io/files/scratch.js";
import { decodeRuns, flagZeros } from "../../src/io/parquet/bit-packing.js";

function packedRun(indices, width) {
  const groups = Math.ceil(indices.length / 8);
  const bits = indices.reduceRight((sum, index) => (sum << BigInt(width)) | BigInt(index), 0n);
  const bytes = Array.from({ length: groups * width }, (_, at) => Number((bits >> BigInt(8 * at)) & 255n));
  return joined([Uint8Array.of(2 * groups + 1, ...bytes)]);
}

test.each([...Array(33).keys()])("positions of %i bits find their entries", (width) => {
  const size = 2 ** Math.min(width, 20);
  const dictionary = new Int32Array(size).map((_, index) => ~index);
  const indices = Array.from({ length: 43 }, (_, row) => (size - 1 + row * 0x9e3779b1) % size);
  for (const target of [new Int32Array(43), new Float64Array(43)]) {
    decodeRuns(packedRun(indices, width), width, dictionary, target);
    expect([...target]).toEqual(indices.map((index) => ~index));
  }
});

test.each([...Array(11).keys()])("a position past the dictionary is refused in row %i", (row) => {
  const run = packedRun(Array(11).fill(4).with(row, 5), 3);
  expect(() => decodeRuns(run, 3, new Int32Array(5), new Uint8Array(11))).toThrow("does not exist");
});

test("the padding of the last group may hold anything", () => {
  const target = new Uint8Array(3);
  decodeRuns(packedRun([1, 0, 1, 7, 7, 7, 7, 7], 3), 3, Int32Array.of(10, 20), target);
  expect([...target]).toEqual([20, 10, 20]);
});

test("the zeros among single bits are flagged, but not those that pad the last group", () => {
  const [twoZeros, threeOnes] = [Uint8Array.of(2 * 2, 0), Uint8Array.of(2 * 3, 1)];
  const flags = new Uint8Array(15);
  expect(flagZeros(joined([twoZeros, threeOnes, packedRun([1, 0, 1, 1, 1, 1, 1, 0, 0, 1], 1)]), flags)).toBe(
    5,
  );
  expect(flags.join("")).toBe("110000100000110");
});
