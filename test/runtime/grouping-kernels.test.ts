import { expect, it } from "vitest";
import { allocateIn, createArena } from "../../runtime/columns/arena.js";
import { hashEntries } from "../../runtime/columns/entry-hashes.js";
import { joinPools } from "../../runtime/columns/join-pools.js";
import { Lease } from "../../runtime/columns/lease.js";
import { readerOf } from "../../runtime/columns/pool-reader.js";
import { PoolBuilder } from "../../runtime/columns/string-pool.js";
import { createVector, valuesOf, vectorOf } from "../../runtime/columns/vector.js";
import { KeySurvey } from "../../runtime/kernels/hash-tables/key-survey.js";
import { numberRows } from "../../runtime/kernels/hash-tables/numbering.js";
import { hashRows } from "../../runtime/kernels/hash-tables/row-hashes.js";
import { onThisThread } from "../../runtime/kernels/sorting/pieces.js";
import { areSpansEqual, hashSpan, wordsOf } from "../../runtime/scalars/strings/byte-spans.js";
import { withoutPause } from "../../runtime/scheduling/steps.js";

/** Strings in a pool that is no dictionary. */
function looseStrings(texts) {
  const builder = new PoolBuilder(false);
  const codes = Int32Array.from(texts, (text) => (text === null ? 0 : builder.addString(text)));
  const nulls = Uint8Array.from(texts, (text) => Number(text === null));
  return createVector("string", codes, nulls, builder.finish());
}

const TEXTS = Array.from({ length: 200 }, (_, index) => `${index}é`.repeat(40).slice(0, index % 70));

it("hashes a run of entries as it does each alone", () => {
  const reader = readerOf(looseStrings(TEXTS).pool);
  const hashes = new Int32Array(TEXTS.length - 3);
  hashEntries(reader, 3, hashes);
  const alone = hashes.map((_, at) => hashSpan(reader.words, reader.offsets[at + 3], reader.offsets[at + 4]));
  expect(hashes).toEqual(alone);
});

it("sees a difference in any byte of two runs, and in none around them", () => {
  for (let length = 0; length < 40; length++) {
    for (let changed = 0; changed < length + 2; changed++) {
      const [left, right] = [new Uint8Array(length + 5), new Uint8Array(length + 2)];
      right[changed] = 0x80;
      const isOutside = changed === 0 || changed > length;
      expect(areSpansEqual(wordsOf(left), 3, wordsOf(right), 1, length)).toBe(isOutside);
      expect(hashSpan(wordsOf(left), 3, 3 + length) === hashSpan(wordsOf(right), 1, 1 + length)).toBe(
        isOutside,
      );
    }
  }
});

it("gives an integer one hash in every storage", () => {
  const widths = [0n, 300n, -(2n ** 31n), 2n ** 52n, -(2n ** 63n), 10n ** 30n];
  for (const [index, value] of widths.entries()) {
    const hashes = widths.slice(index).map((widest) => {
      const hash = new Int32Array(1);
      hashRows([vectorOf("long", [value, widest])], 0, hash);
      return hash[0];
    });
    expect(new Set(hashes).size).toBe(1);
  }
});

it.each([
  ["integers", vectorOf("int", [0, 7, null, 7, 0, null])],
  [
    "64-bit integers",
    vectorOf("long", [2n ** 62n, 2n ** 61n, 2n ** 62n + 1n, 2n ** 61n, 2n ** 62n, 2n ** 62n + 1n]),
  ],
  ["doubles", vectorOf("float", [0, NaN, 1.5, NaN, -0, 1.5])],
  ["strings", looseStrings(["", "a long enough one", null, "a long enough one", "", null])],
  ["arrays", vectorOf("object", [[1], [1, null], null, [1, null], [1], null])],
])("tells %s apart when all their hashes are equal", (_, key) => {
  const { groups, firstRows } = numberRows([key], new Int32Array(6), new Lease());
  expect([...groups]).toEqual([0, 1, 2, 1, 0, 2]);
  expect([...firstRows]).toEqual([0, 1, 2]);
});

it("keeps every string when it joins pools", () => {
  const lists = [TEXTS.slice(0, 50), [null, null], ["x", null, ""], TEXTS.slice(50)];
  const joined = withoutPause(joinPools(lists.map(looseStrings), createArena(new Lease(), 0), onThisThread));
  expect(joined.map(valuesOf)).toEqual(lists);
  expect(new Set(joined.map(({ pool }) => pool)).size).toBe(1);
});

it("hands out arrays that do not overlap, within an arena and beyond it", () => {
  const arena = createArena(new Lease(), 10_000);
  const arrays = Array.from({ length: 40 }, (_, index) => allocateIn(arena, "int32", 37 * index).fill(index));
  expect(
    arrays.every((array, index) => array.length === 37 * index && array.every((each) => each === index)),
  ).toBe(true);
});

it.each([
  ["evenly spread", (fraction) => fraction * 200_000],
  ["skewed", (fraction) => 1_000_000 ** fraction],
])("foresees the groups of %s keys within a factor of three", (_, keyAt) => {
  let state = 1;
  const keys = Array.from({ length: 500_000 }, () =>
    Math.floor(keyAt((state = (state * 48_271) % 2_147_483_647) / 2 ** 31)),
  );
  const survey = new KeySurvey({ length: 16_384, columns: [vectorOf("int", keys.slice(0, 16_384))] }, 0);
  expect(Math.abs(Math.log(survey.scatteredGroupsIn(keys.length) / new Set(keys).size))).toBeLessThan(
    Math.log(3),
  );
});
