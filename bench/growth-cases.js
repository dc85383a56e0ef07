// Statements that grow along one dimension. Each case has its large size, and makes a DataFrame of any size.
const listOf = (count, item) => Array.from({ length: count }, (_, index) => item(index));
const repeat = (count, start, step) => listOf(count, (index) => index).reduce(step, start);

const ROWS = "SELECT id AS k, IF(id = 9, NULL, id) AS x FROM range(10)";

/** An expression inside itself. */
const nested = (start, wrap, size = 190) => ({
  size,
  make: (spark, depth) => spark.sql(`SELECT ${repeat(depth, start, wrap)} AS v FROM (${ROWS})`),
});

/** A query inside itself. */
const subqueries = (wrap, size = 90) => ({
  size,
  make: (spark, depth) => spark.sql(repeat(depth, ROWS, wrap)),
});

/** Common tables, each made of the one before. */
const commonTables = (step, size = 1000, first = ROWS) => ({
  size,
  make(spark, length) {
    const tables = listOf(length, (index) => `t${index + 1} AS (${step(`t${index}`, index)})`);
    return spark.sql(`WITH t0 AS (${first}), ${tables} SELECT * FROM t${length}`);
  },
});

/** Views, each made of the one before. */
const views = (step, first = ROWS) => ({
  size: 90,
  async prepare(spark, length) {
    await spark.sql(`CREATE TEMP VIEW v0 AS ${first}`);
    for (let index = 0; index < length; index++) {
      await spark.sql(`CREATE TEMP VIEW v${index + 1} AS ${step(`v${index}`)}`);
    }
  },
  make: (spark, length) => spark.sql(`SELECT * FROM v${length}`),
});

/** A chain of DataFrame calls. */
const calls = (step, size = 4000) => ({
  size,
  async make(spark, length, functions) {
    const first = await spark.sql(ROWS);
    return repeat(length, first, (frame, index) => step(frame, index, functions, first));
  },
});

const text = (size, write) => ({ size, make: (spark, count) => spark.sql(write(count)) });

const selfJoin = (table) => `SELECT a.k, b.x FROM ${table} a JOIN ${table} b ON a.k = b.k`;
const selfUnion = (table) =>
  `SELECT * FROM ${table} WHERE k < 5 UNION ALL SELECT * FROM ${table} WHERE k >= 5`;

export const CASES = {
  nullif: nested("x", (inner, index) => `nullif(${inner}, ${index + 5})`),
  nullifzero: nested("x", (inner) => `nullifzero(${inner})`),
  nanvl: nested("double(x)", (inner) => `nanvl(${inner}, 1)`),
  nvl2: nested("x", (inner) => `nvl2(${inner}, x, 0)`),
  between: nested("x > 3", (inner) => `(${inner}) BETWEEN x > 5 AND true`),
  "simple case": nested("x", (inner) => `CASE ${inner} WHEN 1 THEN 2 WHEN 2 THEN 1 ELSE x END`),
  "random simple case": nested(
    "int(rand(1) * 3)",
    (inner) => `CASE ${inner} WHEN 1 THEN 2 WHEN 2 THEN 1 END`,
  ),
  decode: nested("x", (inner) => `decode(${inner}, 1, 2, 2, 1, x)`),
  in: nested("x > 3", (inner) => `(${inner}) IN (k > 5, k < 2)`),
  "like any": nested("x", (inner) => `string(${inner}) LIKE ANY ('t%', '1%')`),
  try_: nested("x", (inner) => `try_add(try_mod(try_cast(${inner} AS INT), 7), 1)`, 60),
  "array_insert and array_compact": nested(
    "array(x)",
    (inner) => `array_compact(array_prepend(${inner}, x))`,
    90,
  ),
  "left and right": nested("string(x)", (inner) => `left(right(${inner}, 5), 5)`, 90),
  "between over subqueries": nested(
    "3",
    (inner) => `(SELECT max(id) FROM range(10) WHERE ${inner} BETWEEN 0 AND id)`,
    60,
  ),
  "nested in": subqueries((inner) => `SELECT * FROM (${ROWS}) WHERE (k, x) IN (${inner})`, 60),
  "nested not in": subqueries(
    (inner) => `SELECT * FROM (${ROWS}) WHERE x NOT IN (SELECT x FROM (${inner}) WHERE k < 5)`,
    50,
  ),
  "nested correlated subqueries": subqueries(
    (inner) => `SELECT * FROM (${ROWS}) o WHERE k < (SELECT count(*) FROM (${inner}) i WHERE i.k <= o.k + 1)`,
    50,
  ),
  "nested projections": subqueries(
    (inner) => `SELECT k, (x + x) % 7 AS x FROM (${inner}) WHERE x < 100`,
    160,
  ),
  "not in, side by side": text(
    200,
    (count) =>
      `SELECT * FROM (${ROWS}) WHERE ${listOf(count, (index) => `x NOT IN (SELECT x + ${index} FROM (${ROWS}) WHERE k = 8)`).join(" AND ")}`,
  ),
  "correlated subqueries, side by side": text(
    100,
    (count) =>
      `SELECT ${listOf(count, (index) => `(SELECT count(*) FROM range(10) WHERE id < k + ${index})`)} FROM (${ROWS})`,
  ),
  "lateral aliases": text(
    1000,
    (count) =>
      `SELECT k AS c0, ${listOf(count, (index) => `(c${index} + c${index}) % 7 AS c${index + 1}`)} FROM (${ROWS})`,
  ),
  unions: text(1000, (count) =>
    listOf(count, (index) => `SELECT k + ${index} FROM (${ROWS})`).join(" UNION ALL "),
  ),
  "distinct unions": text(1000, (count) =>
    listOf(count, (index) => `SELECT k + ${index} FROM (${ROWS})`).join(" UNION "),
  ),
  joins: text(
    200,
    (count) =>
      `SELECT t0.id FROM range(10) t0 ${listOf(count, (index) => `JOIN range(10) t${index + 1} ON t${index}.id = t${index + 1}.id`).join(" ")}`,
  ),
  "common tables": commonTables((table) => `SELECT k, x + 1 AS x FROM ${table}`),
  "common tables with filters": commonTables(
    (table, index) => `SELECT * FROM ${table} WHERE x <> ${index + 5}`,
  ),
  "common tables with groups": commonTables((table) => `SELECT k, max(x) AS x FROM ${table} GROUP BY k`),
  "common tables joined twice": commonTables(selfJoin),
  "common tables in a union twice": commonTables(selfUnion),
  "common tables with not in": commonTables(
    (table) => `SELECT * FROM ${table} WHERE x NOT IN (SELECT x FROM ${table} WHERE k > 20)`,
    300,
  ),
  "random common tables": commonTables(selfJoin, 1000, "SELECT id AS k, uuid() AS x FROM range(10)"),
  "views joined twice": views(selfJoin),
  "views in a union twice": views(selfUnion),
  "withColumn, new": calls((frame, index, { col }) => frame.withColumn(`c${index}`, col("x").plus(index))),
  "withColumn, from the last": calls((frame, index, { col }) =>
    frame.withColumn(`c${index + 1}`, col(index === 0 ? "x" : `c${index}`).plus(1)),
  ),
  "withColumn, replaced": calls((frame, _, { col }) => frame.withColumn("x", col("x").plus(1))),
  "withColumn, read twice": calls((frame, _, { expr }) => frame.withColumn("x", expr("(x + x) % 7"))),
  withColumnRenamed: calls((frame, index) =>
    frame.withColumnRenamed(index === 0 ? "x" : `c${index}`, `c${index + 1}`),
  ),
  select: calls((frame) => frame.select("x", "k")),
  filter: calls((frame, index, { col }) => frame.filter(col("x").notEqual(index + 5))),
  "withColumn and filter": calls(
    (frame, _, { expr }) => frame.withColumn("x", expr("(x + x) % 7")).filter("x < 100"),
    2000,
  ),
  union: calls((frame, _, __, first) => frame.union(first)),
  "DataFrames joined twice": calls((frame) => frame.join(frame.select("k"), "k"), 200),
};
