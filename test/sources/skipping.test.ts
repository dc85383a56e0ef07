import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rowsOf } from "../../runtime/columns/vector.js";
import { Session } from "../../src/index.js";
import { openSource } from "../../src/sources/files/index.js";
import { context, fixture, folderWith, scan, tasks } from "./support.js";

const FILE = fixture("indexed.parquet");
const LONG_PREFIX = "a long prefix that statistics may cut ".repeat(2);

const LITERALS = {
  id: ["-1", "0", "149", "150", "1100", "2199", "3299"],
  even: ["0", "7", "8", "118", "119"],
  gappy: ["0", "185", "200", "228", "471"],
  real: ["0D", "-0D", "double('NaN')", "-30D", "0.25D", "0.3D", "52.25D", "double('Infinity')"],
  name: [`'${LONG_PREFIX}004'`, `'${LONG_PREFIX}005'`, "'a'", "'z300'", "'é110'", "'é'", "'\ufffd'", "'я'"],
  tiny: ["-100Y", "-1Y", "64Y"],
  unsigned: ["2147483647L", "2147483648L", "2147483800L", "-2147483648L"],
  huge: ["9223372036854775807BD", "9223372036854775808BD", "9223372036854776000BD"],
  wide: ["1152921504606846976L", "1152921504606846977L", "1152921504606847305L"],
  price: ["-1.50", "-0.41", "0.00", "1.79"],
  moment: ["timestamp_millis(-1500)", "timestamp_micros(1)", "timestamp_millis(90000)"],
  day: ["date'1970-01-01'", "date'1969-08-25'", "date'1970-04-02'"],
};

const column = fc.constantFrom(...Object.keys(LITERALS));
const comparison = column.chain((name) => {
  const literal = fc.constantFrom(...LITERALS[name]);
  const operator = fc.constantFrom("=", "=", "<", "<=", ">", ">=");
  return fc.oneof(
    { arbitrary: fc.tuple(operator, literal).map((parts) => `${name} ${parts.join(" ")}`), weight: 4 },
    fc.tuple(literal, literal).map((items) => `${name} IN (${items}, NULL)`),
    fc.tuple(literal, literal).map(([first, second]) => `(${name} = ${first} OR ${name} = ${second})`),
  );
});
const filter = fc.array(comparison, { maxLength: 2 }).map((parts) => ["true", ...parts].join(" AND "));
const selected = fc.constantFrom("name", "items", "box.inner.b", "box.list, box.inner", "box, gappy");
const order = fc.tuple(column, fc.constantFrom("ASC", "DESC"), fc.constantFrom("NULLS FIRST", "NULLS LAST"));
const query = fc.oneof(
  fc
    .tuple(selected, filter)
    .map(([list, where]) => `SELECT id, ${list} FROM t WHERE ${where} AND id % 3 = 1`),
  fc
    .tuple(selected, filter, order, fc.constantFrom("1", "40", "320", "5 OFFSET 30"))
    .map(
      ([list, where, by, limit]) =>
        `SELECT id, ${list} FROM t WHERE ${where} ORDER BY ${by.join(" ")} LIMIT ${limit}`,
    ),
  fc
    .tuple(column, fc.constantFrom("", ", count(*)", ", count(gappy)"))
    .map(([name, count]) => `SELECT min(${name}), max(${name})${count} FROM t`),
);

async function sessionOver(options, load) {
  const session = new Session({ threads: 1, ...options });
  (await load(await session.read.parquet(FILE))).createOrReplaceTempView("t");
  return async (sql) => (await session.sql(sql)).collect({ rows: "arrays", values: "text" });
}

test("skipping loses no row, in a file or in memory", async () => {
  const compiled = { execution: "compiled", config: { "spark.tungstite.morselRows": 256 } };
  const unskipped = await sessionOver({ execution: "interpreted" }, (frame) => frame.cache());
  const subjects = [
    await sessionOver(compiled, (frame) => frame),
    await sessionOver(compiled, (frame) => frame.cache()),
  ];
  const property = fc.asyncProperty(query, async (sql) => {
    const expected = JSON.stringify(await unskipped(sql));
    for (const run of subjects) expect(JSON.stringify(await run(sql))).toBe(expected);
  });
  await fc.assert(property, { seed: 7, numRuns: Number(process.env.IO_RUNS ?? 80), endOnFailure: true });
});

describe("a scan reads no more than it must", async () => {
  const source = await openSource("parquet", FILE, {}, context);
  const position = (name) => source.lastSeen.schema.fields.findIndex((field) => field.name === name);
  const equal = (name, ...values) => [{ column: position(name), operator: "=", values }];

  async function observe(request) {
    const inputs = [];
    const spy = { threads: 1, run: (task, input) => (inputs.push(input), tasks.run(task, input)) };
    const batches = await scan(source, { ...request, columns: request.columns.map(position), tasks: spy });
    return { inputs, rows: batches.flatMap(rowsOf) };
  }

  test("a Bloom filter rules out a value within the range", async () => {
    expect((await observe({ columns: ["even"], bounds: equal("even", 7n, 9n) })).inputs).toEqual([]);
    expect((await observe({ columns: ["name"], bounds: equal("name", "z301") })).inputs).toEqual([]);
  });

  test("a page index leaves one page, and the filter's column one row of it", async () => {
    const { inputs, rows } = await observe({ columns: ["id", "tiny"], bounds: equal("id", 1300) });
    expect(inputs.map((input) => [input.rows[0], input.rows.length])).toEqual([[150, 150]]);
    expect(rows).toEqual([[1300, -35]]);
  });

  test("only the demanded fields of a struct are decoded", async () => {
    const demands = [new Map([["1", new Map([["0", "all"]])]])];
    const { inputs, rows } = await observe({ columns: ["box"], demands });
    expect(inputs[0].columns[0].chunks).toHaveLength(1);
    expect(rows.slice(0, 2)).toEqual([[null], [[null, [1n, null]]]]);
  });

  test("integers' extremes come from the footer, and doubles' do not", async () => {
    const { inputs, rows } = await observe({ columns: ["id"], summary: "extremes" });
    expect([inputs, rows.flat()]).toEqual([[], [1099, 0, 2199, 1100, 3299, 2200]]);
    expect((await observe({ columns: ["real"], summary: "extremes" })).inputs).toHaveLength(3);
  });
});

test("the newest rows are found without reading older files or unused fields", async () => {
  const session = new Session({ threads: 1, execution: "compiled" });
  const bytes = readFileSync(FILE);
  const folder = folderWith({
    "sound.parquet": bytes,
    "damaged.parquet": bytes.map((byte, at) => (at >= 4 && at < 40 ? 0xff : byte)),
  });
  // The damage is to `id` in the first row group.
  (await session.read.parquet(join(folder, "*.parquet"))).createOrReplaceTempView("t");
  const run = async (sql) => (await session.sql(sql)).collect({ rows: "arrays" });
  expect(await run("SELECT id, box.inner.b FROM t WHERE even >= 0 ORDER BY id DESC LIMIT 3")).toEqual([
    [3299, "b3"],
    [3299, "b3"],
    [3298, "b2"],
  ]);
  expect(await run("SELECT min(id), max(id) FROM t")).toEqual([[0, 3299]]);
  await expect(run("SELECT id FROM t ORDER BY id LIMIT 3")).rejects.toThrow(/damaged\.parquet/);
});
