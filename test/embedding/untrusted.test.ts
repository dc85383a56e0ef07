import { describe, expect, it } from "vitest";
import { verifySource } from "../../codegen/verify.js";
import { col, lit, udf } from "../../src/functions.js";
import { observedSession, rowsOf } from "./support.js";

const PAYLOAD = "globalThis.breached=1";
const HOSTILE = [
  `"+(${PAYLOAD})+"`,
  `');${PAYLOAD};('`,
  `\`+\${${PAYLOAD}}+\``,
  `*/${PAYLOAD}/*`,
  `\\\n${PAYLOAD}\u2028//`,
  `x\nGenerated code:\n/* 001 */ ${PAYLOAD}`,
];

const literal = (text) => `'${text.replace(/[\\']/g, "\\$&")}'`;
const name = (text) => `\`${text.replaceAll("`", "``")}\``;

/** Each gives one row, whose one value is the text. */
const POSITIONS = [
  (text) => `SELECT max(if(id >= 0, ${literal(text)}, hex(id))) FROM range(3)`,
  () => "SELECT s FROM t WHERE s = :text AND s IN (:text, 'b') AND instr(s, :text) = 1",
  (text) => `SELECT ${name(text)} FROM (SELECT s AS ${name(text)} FROM t) GROUP BY 1 ORDER BY ${name(text)}`,
  (text) =>
    `WITH ${name(text)} AS (SELECT * FROM t) SELECT ${name(text)}.s FROM ${name(text)} JOIN t USING (s)`,
  (text) => `SELECT r.${name(text)} FROM (SELECT named_struct(${literal(text)}, s) AS r FROM t)`,
  (text) => `SELECT CAST(struct(s) AS STRUCT<${name(text)}: STRING>).${name(text)} FROM t`,
  (text) => `SELECT map(s, s)[${literal(text)}] FROM t`,
  (text) => `SELECT transform(array(s), ${name(text)} -> ${name(text)})[0] FROM t`,
  (text) => `SELECT first(s) OVER ${name(text)} FROM t WINDOW ${name(text)} AS (ORDER BY s)`,
  (text) => `SELECT * FROM (SELECT s, s AS v FROM t) PIVOT (max(v) FOR s IN (${literal(text)}))`,
  (text) =>
    `SELECT CASE WHEN s LIKE ${literal(`%${text.replaceAll("\\", "")}%!`)} THEN raise_error(s) ELSE s END FROM t`,
];

/** The test set-up also verifies every stage, which fails on any string or unknown name in it. */
function expectHarmlessDump(frame) {
  const lines = frame.debug.codegenString().split(/[\n\r\u2028\u2029]/);
  const source = lines.filter((line) => line.startsWith("/* ")).join("\n");
  // The listing may show the text in a comment or a variable's name, and is as harmless as what ran.
  verifySource(source);
  expect(globalThis.breached).toBeUndefined();
}

describe.each(HOSTILE)("the text %j", (text) => {
  it("is data in every position of SQL", async () => {
    const { spark } = observedSession({ execution: "compiled" });
    (await spark.createDataFrame([{ s: text }]).cache()).createOrReplaceTempView("t");
    for (const position of POSITIONS) {
      const frame = await spark.sql(position(text), { text });
      expect(await frame.collect({ rows: "arrays" }), position(text)).toEqual([[text]]);
      expectHarmlessDump(frame);
    }
  });

  it("is data as the name of a column or a function", async () => {
    const { spark } = observedSession({ execution: "compiled" });
    const echo = udf((value) => value, "STRING");
    const frame = spark
      .createDataFrame([{ [text]: "a" }])
      .select(echo(lit(text)).as(text), col(name(text)).as("a"));
    expect(await frame.collect()).toEqual([{ [text]: text, a: "a" }]);
    expectHarmlessDump(frame);
    spark.udf.register(text, (value) => value, "STRING");
    expect(await rowsOf(spark, `SELECT ${name(text)}(hex(id)) FROM range(1)`)).toEqual([["0"]]);
    verifySource(spark.compile(`${name(text)} + 1`, `${name(text)} INT`).source);
  });
});

describe.each(["__proto__", "constructor", "toString", "hasOwnProperty"])("the name %s", (key) => {
  it.each(["exact", "plain", "json"])(
    "is an ordinary column, field and parameter, with %s values",
    async (values) => {
      const { spark } = observedSession();
      spark.createDataFrame([{ [key]: 1 }, { [key]: 2 }, {}]).createOrReplaceTempView(key);
      const sql = `SELECT struct(sum(${key})::INT + :${key} AS ${key}) AS ${key} FROM ${key}`;
      const [row] = await (await spark.sql(sql, { [key]: 10 })).collect({ values });
      expect(JSON.stringify(row)).toBe(`{"${key}":{"${key}":13}}`);
      expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
    },
  );

  it.each([
    [`SELECT ${key}(1)`, "UNRESOLVED_ROUTINE"],
    [`SELECT * FROM ${key}`, "TABLE_OR_VIEW_NOT_FOUND"],
    [`SELECT :${key}`, "UNBOUND_SQL_PARAMETER"],
    [`SELECT CAST(1 AS ${key})`, "UNSUPPORTED_DATATYPE"],
  ])("finds nothing inherited in %s", async (sql, errorClass) => {
    await expect(rowsOf(observedSession().spark, sql)).rejects.toMatchObject({ errorClass });
  });
});

describe("readOnly", () => {
  it.each([
    "SET spark.sql.ansi.enabled = false",
    "SET TIME ZONE 'Asia/Tokyo'",
    "RESET",
    "USE default",
    "CREATE TEMP VIEW v AS SELECT 1",
    "CREATE TABLE u (a INT) USING parquet",
    "INSERT INTO t VALUES (1)",
    "WITH c AS (SELECT 1) INSERT INTO t SELECT * FROM c",
    "DROP VIEW t",
    "CACHE TABLE t",
  ])("refuses %s", async (sql) => {
    const { spark } = observedSession({ readOnly: true });
    spark.range(1).createOrReplaceTempView("t");
    await expect(spark.sql(sql)).rejects.toMatchObject({ errorClass: "READ_ONLY_SESSION" });
  });
});
