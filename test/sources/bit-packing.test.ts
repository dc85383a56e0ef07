import fc from "fast-check";
import { expect, test } from "vitest";
import { joined } from "../../src/sources/stores/scratch.js";
import { decodeRuns, flagZeros } from "../../src/sources/formats/parquet/bit-packing.js";
import { spread } from "../../src/sources/formats/parquet/spread.js";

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

function repeatedRun(index, count, width) {
  const header = count < 64 ? [2 * count] : [0x80 | (2 * count), count >> 6];
  return Uint8Array.of(
    ...header,
    ...Array.from({ length: Math.ceil(width / 8) }, (_, at) => index >> (8 * at)),
  );
}

/** Runs of both kinds, the positions that they hold, and how many of those at the end are not wanted. */
function anyRuns(width) {
  const index = fc.nat(2 ** width - 1);
  const repeated = fc.tuple(index, fc.nat(100)).map(([value, count]) => ({
    bytes: repeatedRun(value, count, width),
    indices: Array(count).fill(value),
  }));
  const packed = fc
    .array(fc.array(index, { minLength: 8, maxLength: 8 }), { maxLength: 4 })
    .map((groups) => ({ bytes: packedRun(groups.flat(), width), indices: groups.flat() }));
  return fc.tuple(fc.array(fc.oneof(repeated, packed)), fc.nat(9)).map(([runs, unwanted]) => {
    const indices = runs.flatMap((run) => run.indices);
    return {
      bytes: joined(runs.map((run) => run.bytes)),
      indices: indices.slice(0, Math.max(0, indices.length - unwanted)),
    };
  });
}

test.each([0, 1, 7, 8, 9, 17])(
  "any mix of runs of %i bits fills its target, and nothing after it",
  (width) => {
    const dictionary = new Int32Array(2 ** width).map((_, index) => ~index);
    const property = fc.property(anyRuns(width), ({ bytes, indices }) => {
      const memory = new Int32Array(indices.length + 20);
      decodeRuns(bytes, width, dictionary, memory.subarray(0, indices.length));
      expect([...memory]).toEqual([...indices.map((index) => ~index), ...Array(20).fill(0)]);
    });
    fc.assert(property, { seed: 1 });
  },
);

test("any mix of runs of single bits has its zeros flagged and counted", () => {
  const property = fc.property(anyRuns(1), ({ bytes, indices }) => {
    const flags = new Uint8Array(indices.length);
    expect(flagZeros(bytes, flags)).toBe(indices.filter((bit) => bit === 0).length);
    expect([...flags]).toEqual(indices.map((bit) => 1 - bit));
  });
  fc.assert(property, { seed: 1 });
});

test("runs that are cut short are refused, wherever the cut is", () => {
  const runs = joined([repeatedRun(300, 70, 9), packedRun(Array(16).fill(1), 9), repeatedRun(2, 3, 9)]);
  for (let length = 0; length < runs.length; length++) {
    const decode = () => decodeRuns(runs.subarray(0, length), 9, new Int32Array(512), new Int32Array(89));
    expect(decode).toThrow("ends before");
  }
});

test("a repeated position past the dictionary is refused", () => {
  const run = joined([repeatedRun(5, 40, 3)]);
  expect(() => decodeRuns(run, 3, new Int32Array(5), new Uint8Array(40))).toThrow("does not exist");
});

test.each([Uint8Array, Int16Array, Int32Array, Float64Array])(
  "values in a %o spread out over NULLs",
  (Storage) => {
    const rows = fc.array(fc.option(fc.double({ min: -100, max: 100 }), { freq: 4 }), {
      maxLength: 40,
      size: "max",
    });
    const property = fc.property(rows, (wanted) => {
      const present = wanted.filter((value) => value !== null);
      const values = new Storage(wanted.length).fill(NaN).fill(-1, 0, wanted.length - 1);
      values.set(present);
      spread(
        values,
        Uint8Array.from(wanted, (value) => value === null),
        present.length,
      );
      expect(values).toEqual(Storage.from(wanted, (value) => value ?? 0));
    });
    fc.assert(property, { seed: 1 });
  },
);
