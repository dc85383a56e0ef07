import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { vectorOf } from "../../runtime/columns/vector.js";
import { compareValues } from "../../runtime/ordering.js";
import { TIE } from "../../runtime/kernels/sorting/run-sorter.js";
import { sortRows } from "../../runtime/kernels/sorting/sort-rows.js";

function finish(steps) {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

function compareBy(keys) {
  return (a, b) => {
    for (const { values, ascending, nullsFirst } of keys) {
      const hasNull = values[a] === null || values[b] === null;
      const order = compareValues(values[a], values[b]) * ((hasNull ? nullsFirst : ascending) ? 1 : -1);
      if (order !== 0) return order;
    }
    return 0;
  };
}

function checkSort(keys, rowCount) {
  const vectors = keys.map((key) => ({ ...key, vector: vectorOf(key.kind, key.values) }));
  const { rows, boundaries } = finish(sortRows(vectors, rowCount));
  const expected = Array.from({ length: rowCount }, (_, row) => row).sort(compareBy(keys));
  const ties = expected.map(
    (row, position) => position > 0 && compareBy(keys)(expected[position - 1], row) === 0,
  );
  expect(rows.join()).toBe(expected.join());
  expect(Array.from(boundaries, (boundary) => boundary === TIE).join()).toBe(ties.join());
}

const COLUMNS = [
  ["boolean", fc.boolean()],
  ["int", fc.integer({ min: -3, max: 3 })],
  ["int", fc.integer()],
  ["long", fc.bigInt(-(2n ** 40n), 2n ** 40n)],
  ["long", fc.maxSafeInteger().map(BigInt)],
  ["long", fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  ["long", fc.bigInt(-(10n ** 37n), 10n ** 37n)],
  ["float", fc.oneof(fc.double(), fc.constantFrom(0, -0, NaN))],
  ["string", fc.string({ unit: fc.constantFrom("a", "b", "\0", "é", "\uffff", "😀"), maxLength: 7 })],
  ["string", fc.stringMatching(/^ab[ac]defghijkl[ab]{0,2}m{0,7}[ab]?$/)],
  ["object", fc.array(fc.integer({ min: 0, max: 2 }), { maxLength: 3 })],
];

describe("sortRows", () => {
  it("agrees with a stable comparison sort", () => {
    const keyOf = (rowCount) =>
      fc.constantFrom(...COLUMNS).chain(([kind, value]) =>
        fc.record({
          kind: fc.constant(kind),
          values: fc.array(fc.option(value), { minLength: rowCount, maxLength: rowCount }),
          ascending: fc.boolean(),
          nullsFirst: fc.boolean(),
        }),
      );
    const cases = fc.nat(120).chain((rowCount) => fc.array(keyOf(rowCount), { minLength: 1, maxLength: 3 }));
    fc.assert(
      fc.property(cases, (keys) => checkSort(keys, keys[0].values.length)),
      { seed: 7, numRuns: 300 },
    );
  });

  it("sorts runs that are too long for the cache", () => {
    const rowCount = 90_000;
    const column = (kind, valueAt) => ({
      kind,
      values: Array.from({ length: rowCount }, (_, row) => valueAt(Math.imul(row, 0x9e3779b1))),
      ascending: kind !== "float",
      nullsFirst: true,
    });
    checkSort([column("int", (hash) => hash >>> 31), column("float", (hash) => (hash % 5000) / 7)], rowCount);
    checkSort([column("string", (hash) => `prefix ${hash % 40_000}`)], rowCount);
    const path = (hash) => (hash % 11 === 0 ? null : `/${hash & 1}/a long way down/${(hash >>> 8) % 60_000}`);
    const wide = (hash) => BigInt(hash >> 29) << 60n;
    checkSort([{ ...column("string", path), ascending: false }, column("int", (hash) => hash)], rowCount);
    checkSort(
      [column("long", wide), column("long", (hash) => wide(hash << 3)), column("string", path)],
      rowCount,
    );
  });
});
