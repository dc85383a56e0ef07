import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readerOf } from "../../runtime/columns/pool-reader.js";
import { PoolBuilder } from "../../runtime/columns/string-pool.js";
import { poolSearch } from "../../runtime/scalars/strings/views/pool-search.js";

const textOf = (minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(..."aaabé"), minLength, maxLength });

test("a search of whole blocks finds what a search of each string does, and nothing across two", () => {
  const texts = fc.array(textOf(0, 40), { minLength: 30, maxLength: 200, size: "max" });
  const property = fc.property(texts, textOf(1, 7), (entries, needle) => {
    const builder = new PoolBuilder(false);
    for (const entry of entries) builder.addString(entry);
    const pool = readerOf(builder.finish());
    const search = poolSearch(needle);
    const codes = [...entries.keys()].flatMap((code) =>
      [code, code % 7, code >> 1].slice(0, code < 20 ? 1 : 3),
    );
    expect(codes.map((code) => search.answerAt(pool, code) === 1)).toEqual(
      codes.map((code) => entries[code].includes(needle)),
    );
    expect(search.blockLength).toBeGreaterThan(0);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("LIKE gives the same without WebAssembly", () => {
  const script = `
    const { Session } = await import("tungstite");
    const spark = new Session({ execution: "compiled" });
    (await (await spark.sql("SELECT concat('/', id, '/') AS s FROM range(1000)")).cache()).createTempView("t");
    const frame = await spark.sql("SELECT count_if(s LIKE '%77%'), count_if(s LIKE '%/9%9/%') FROM t");
    console.log(typeof WebAssembly, String(await frame.collect({ rows: "arrays" })));`;
  const run = (...flags) =>
    execFileSync(process.execPath, [...flags, "--input-type=module", "-e", script], { encoding: "utf8" });
  expect(run()).toBe("object 19,11\n");
  expect(run("--import", "data:text/javascript,delete globalThis.WebAssembly")).toBe("undefined 19,11\n");
});
