/** Queries whose cost is in their shape and not in their data. */
import { measure } from "../measure.js";
import { generatedFile } from "../setup.js";

const numbers = (rows) =>
  `SELECT i::INT AS id, (hash(i) % 20)::INT AS kind, (hash(i, 1) % 1000)::INT AS amount FROM range(${rows}) AS t(i)`;

export async function small(options) {
  const tables = { numbers: await generatedFile("numbers-1000.parquet", numbers(1000)) };
  const sql =
    "SELECT kind, count(*), sum(amount) FROM numbers WHERE amount > 500 GROUP BY kind ORDER BY kind";
  const queries = [{ name: "filter and group", sql, turns: 2000 }];
  const peers = options.start(["tungstite", "duckdb"], 2);
  return [{ title: "1,000 rows, text to rows", ...(await measure({ peers, tables, queries }, options)) }];
}

const list = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Otherwise the optimizer skips the rows before an OFFSET without computing them. */
const EVERY_ROW = { "spark.sql.optimizer.excludedRules": "LimitPushDown" };

/** Every row is computed and stored, but only the last is turned into JavaScript values. */
const projection = (count, rows) => `
  SELECT * FROM (SELECT id, ${list(count, (n) => `amount * ${n + 2} + kind AS c${n}`).join(", ")} FROM numbers WHERE id < ${rows}) AS wide
  LIMIT 1 OFFSET ${rows - 1}`;

/** No branch holds, so every row tests them all. */
const branches = (count, rows) => `
  SELECT sum(CASE ${list(count, (n) => `WHEN amount = 2 * (kind + ${n % 400}) + 1 - amount THEN ${n}`).join(" ")} ELSE 1 END)
  FROM numbers WHERE id < ${rows}`;

/** Each query evaluates 200 million expressions. The last does ten times that, to show planning apart. */
export async function wide(options) {
  const tables = { numbers: await generatedFile("numbers-10000000.parquet", numbers(10_000_000)) };
  const queries = [
    { name: "20 columns, 10M rows", sql: projection(20, 10_000_000), config: EVERY_ROW },
    { name: "1,000 columns, 200k rows", sql: projection(1000, 200_000), config: EVERY_ROW },
    { name: "20 branches, 10M rows", sql: branches(20, 10_000_000) },
    { name: "2,000 branches, 100k rows", sql: branches(2000, 100_000) },
    { name: "2,000 branches, 1M rows", sql: branches(2000, 1_000_000), turns: 3 },
  ];
  const peers = options.start(["tungstite", "duckdb"], 1);
  return [{ title: "Wide expressions, 1 thread", ...(await measure({ peers, tables, queries }, options)) }];
}
