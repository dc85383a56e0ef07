import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { Session } from "../../src/index.js";
import { textOf } from "../support/sql.js";

const spillDirectory = mkdtempSync(join(tmpdir(), "tungstite-spill-"));
afterAll(() => rmSync(spillDirectory, { recursive: true }));

const ROWS = `(SELECT id, id * 7919 % 20011 AS k, if(id % 9 = 0, NULL, string(id * 31 % 5003)) AS s FROM range(60000))`;

async function answer(query, options) {
  return textOf(await new Session({ execution: "compiled", threads: 1, ...options }).sql(query));
}

const SPILLING = [
  `SELECT count(*), sum(k * n), max(last) FROM (SELECT k, s, count(*) AS n, last(id) AS last FROM ${ROWS} GROUP BY k, s)`,
  `SELECT id, s FROM ${ROWS} ORDER BY s DESC, k % 3`,
  `SELECT id FROM ${ROWS} ORDER BY k % 2 LIMIT 5 OFFSET 29998`,
  `SELECT count(*), sum(a.id - b.k), count(b.id) FROM ${ROWS} a FULL JOIN ${ROWS} b ON a.s = b.s AND a.k = b.id % 20011`,
  `SELECT count(*) FROM ${ROWS} a ANTI JOIN ${ROWS} b ON a.id = b.id * 3`,
  `SELECT sum(id * place) FROM (SELECT id, row_number() OVER (PARTITION BY s, k % 50 ORDER BY k) AS place FROM ${ROWS})`,
];

/** Nine in ten of their keys are the frequent one. */
function skewed(frequent: string, count: number) {
  return `(SELECT id, if(id % 10 = 0, id div 20, ${frequent}) AS k, concat('row ', id) AS s FROM range(${count}))`;
}

const NULLS = skewed("NULL", 6000);
const SEVENS = skewed("7", 6000);
const FEW = skewed("id", 40);
const PAIRS = "SELECT /*+ BROADCAST(a) */ count(*), count(a.id), count(b.id), sum(hash(a.s, b.s))";
const LEFT_ROWS = "SELECT count(*), sum(hash(b.s))";

it.each([
  `${PAIRS} FROM ${NULLS} a FULL JOIN ${NULLS} b ON a.k = b.k`,
  `${PAIRS} FROM ${SEVENS} a FULL JOIN ${FEW} b ON a.k = b.k AND a.id > b.id * 100`,
  `${PAIRS} FROM ${NULLS} a LEFT JOIN ${skewed("NULL", 12)} b ON a.k <=> b.k AND a.id % 17 < b.id`,
  `${PAIRS} FROM ${SEVENS} a JOIN ${FEW} b ON a.id < b.id * 9`,
  `${PAIRS} FROM ${SEVENS} a RIGHT JOIN ${FEW} b ON a.id + 5 < b.id`,
  `${PAIRS} FROM ${SEVENS} a FULL JOIN ${FEW} b ON a.id + 5 < b.id`,
  `${LEFT_ROWS} FROM ${skewed("id", 4000)} b ANTI JOIN ${SEVENS} a ON a.k = b.k AND a.id > b.id`,
  `${LEFT_ROWS} FROM ${skewed("id", 4000)} b WHERE id < 5 OR k IN (SELECT k FROM ${SEVENS})`,
])("spills a join whose keys are mostly NULL, mostly one value, or missing: %#", async (query) => {
  const reports = [];
  const options = { memoryLimit: 150_000, spillDirectory, onQuery: (report) => reports.push(report) };
  expect(await answer(query, options)).toBe(await answer(query, { execution: "interpreted" }));
  expect(reports[0].spilledBytes).toBeGreaterThan(0);
});

describe("a query over its memory limit", () => {
  it.each(SPILLING)("gives the interpreter's rows for %s", async (query) => {
    const expected = await answer(query, { execution: "interpreted" });
    expect(await answer(query, { memoryLimit: 2_000_000, spillDirectory })).toBe(expected);
    expect(readdirSync(spillDirectory)).toEqual([]);
  });

  it.each(SPILLING)("says so if it cannot write its files, for %s", async (query) => {
    const file = join(mkdtempSync(join(tmpdir(), "tungstite-file-")), "file");
    writeFileSync(file, "");
    const outcome = answer(query, { memoryLimit: 2_000_000, spillDirectory: file });
    await expect(outcome).rejects.toMatchObject({ errorClass: "LIMIT_EXCEEDED.DISK" });
    rmSync(join(file, ".."), { recursive: true });
  });

  it.each([
    "SELECT size(collect_list(id)) FROM range(3000000)",
    "SELECT max(n) FROM (SELECT row_number() OVER (ORDER BY id) AS n FROM range(300000))",
  ])("fails where it cannot be split: %s", async (query) => {
    const outcome = answer(query, { memoryLimit: 2_000_000, spillDirectory });
    await expect(outcome).rejects.toMatchObject({ errorClass: "LIMIT_EXCEEDED.MEMORY" });
  });
});
