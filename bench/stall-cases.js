// The heavy work that bench/stalls.js watches. A case gets a session, a folder and a signal.
import { extname, join } from "node:path";

const ROWS = 5_000_000;
const INTERPRETED_ROWS = 1_000_000;
const SMALL_MEMORY = { memoryLimit: 64 * 2 ** 20 };

/** `key` and `name` are distinct and scattered, and `kind` has 1,000 values. */
const rowsOf = (count) =>
  `(SELECT id, key, CAST(key % 1000 AS INT) AS kind, key / 7 AS amount, concat('name-', key) AS name
    FROM (SELECT id, id * 48271 % 2147483647 * 1009 AS key FROM range(${count})))`;

/** Runs a query over `t`, and hashes its rows so that none has to be built. */
const query =
  (sql, rows = ROWS) =>
  async ({ spark, signal }) => {
    const text = `WITH t AS ${rowsOf(rows)} SELECT max(hash(*)) FROM (${sql})`;
    await (await spark.sql(text)).collect({ signal });
  };

/** A sort beneath an aggregate would be dropped, unless it has an offset. */
const sorted = (columns, order, rows) => query(`SELECT ${columns} FROM t ORDER BY ${order} OFFSET 1`, rows);

const action =
  (act) =>
  async ({ spark, folder, signal }) =>
    act(await spark.sql(`SELECT * FROM ${rowsOf(ROWS)}`), { signal }, folder);

function fileCases(label, format) {
  const write = action((frame, run, folder) =>
    frame.write[format](join(folder, `rows.${format}`), { mode: "overwrite", ...run }),
  );
  return {
    [`Write ${label}`]: { run: write },
    [`Read ${label}`]: {
      prepare: write,
      run: ({ spark, folder, signal }) => readFile(spark, join(folder, `rows.${format}`), signal),
    },
  };
}

export async function readFile(spark, path, signal) {
  const frame = await spark.read[extname(path.replace(/\.gz$/, "")).slice(1)](path);
  await frame.selectExpr("max(hash(*))").collect({ signal });
}

const JOIN = "SELECT a.id, b.id AS other FROM t a JOIN t b ON a.key = b.key";
const GROUPING = "SELECT key, count(*), sum(amount) FROM t GROUP BY key";
const RANKING = "SELECT rank() OVER (PARTITION BY kind ORDER BY amount) FROM t";

const listOf = (count, item) => Array.from({ length: count }, (_, index) => item(index)).join(", ");
const DOZEN = listOf(12, (index) => `c${index}`);

/** `id` is 0, and keeps the expression from being computed while the query is planned. */
const oneRow = (expression) => query(`SELECT hash(${expression}) FROM t`, 1);

/** Work that is large for one row, or for one plan. */
const CONCENTRATED = {
  "One row: costly lambda": oneRow("transform(sequence(id, 300000), x -> length(sha2(string(x), 512)))"),
  "One row: nested lambdas": oneRow(
    "aggregate(sequence(id, 3000), 0L, (sum, x) -> sum + size(filter(sequence(id, 3000), y -> xxhash64(x, y) > 0)))",
  ),
  "One row: explode": query(
    "SELECT sha2(string(x), 512) FROM t LATERAL VIEW explode(sequence(id, 300000)) AS x",
    1,
  ),
  "One row: sequence": oneRow("size(sequence(id, 5000000))"),
  "One row: repeat": oneRow("md5(repeat(name, 2000000))"),
  "One row: regular expression": oneRow("regexp_replace(repeat(name, 500000), '(a|m)+e', '$1')"),
  "One plan: CUBE": query(
    `SELECT ${DOZEN}, count(*) FROM (SELECT ${listOf(12, (index) => `key % ${index + 2} AS c${index}`)} FROM t) GROUP BY CUBE (${DOZEN})`,
    300,
  ),
  "One plan: PIVOT": query(
    `SELECT * FROM (SELECT id % 7 AS weekday, kind, amount FROM t) PIVOT (sum(amount) FOR kind IN (${listOf(1000, String)}))`,
    50_000,
  ),
};

export const CASES = {
  ...Object.fromEntries(Object.entries(CONCENTRATED).map(([name, run]) => [name, { run }])),
  "Exploding join": { run: query("SELECT a.id, b.key FROM t a JOIN t b ON a.kind = b.kind", 300_000) },
  Join: { run: query(JOIN) },
  "Join on strings": { run: query("SELECT a.id, b.key FROM t a JOIN t b ON a.name = b.name") },
  Grouping: { run: query(GROUPING) },
  "Grouping by strings": { run: query("SELECT name, count(*) FROM t GROUP BY name") },
  "count(DISTINCT)": { run: query("SELECT count(DISTINCT key), count(DISTINCT kind) FROM t") },
  "Sort by numbers": { run: sorted("id, amount", "amount") },
  "Sort by strings": { run: sorted("id, name", "name") },
  "Sort by arrays": { run: sorted("id", "array(kind, key)", 1_000_000) },
  "Window: ranks": { run: query(RANKING) },
  "Window: top ranks": { run: query(`SELECT * FROM (${RANKING}) AS ranks(place) WHERE place <= 3`) },
  "Window: one partition": {
    run: query(
      `SELECT sum(amount) OVER w, max(amount) OVER (ORDER BY key ROWS 1000 PRECEDING), cume_dist() OVER w, lag(id) OVER w,
         avg(amount) OVER () FROM t WINDOW w AS (ORDER BY key)`,
    ),
  },
  "Window: exact values": {
    run: query("SELECT max(name) OVER (), stddev(amount) OVER (ORDER BY kind) FROM t"),
  },
  "One group: median": { run: query("SELECT median(amount), percentile(key, array(0.1, 0.9)) FROM t") },
  "One group: approximate": {
    run: query("SELECT percentile_approx(amount, 0.5), approx_count_distinct(key) FROM t"),
  },
  "One group: collect_list": { run: query("SELECT size(collect_list(amount)) FROM t") },
  "cache()": { run: action((frame, run) => frame.cache(run)) },
  "CREATE TABLE AS": {
    run: async ({ spark, signal }) => {
      await spark.sql("DROP TABLE IF EXISTS kept");
      await spark.sql(`CREATE TABLE kept AS SELECT * FROM ${rowsOf(ROWS)}`, {}, { signal });
      await spark.table("kept").first({ signal });
    },
  },
  "collect()": { run: action((frame, run) => frame.collect(run)) },
  "toArrow()": { run: action((frame, run) => frame.toArrow(run)) },
  ...fileCases("CSV", "csv"),
  ...fileCases("JSON", "json"),
  ...fileCases("Parquet", "parquet"),
  ...fileCases("Arrow", "arrow"),
  "Spilling: grouping": { options: SMALL_MEMORY, run: query(GROUPING) },
  "Spilling: join": { options: SMALL_MEMORY, run: query(JOIN) },
  "Spilling: join on one key": {
    options: SMALL_MEMORY,
    run: query(
      "SELECT /*+ BROADCAST(a) */ a.id, b.id AS other FROM t a FULL JOIN range(9) b ON sign(a.key) = b.id",
    ),
  },
  "Spilling: sort": { options: SMALL_MEMORY, run: sorted("id, name", "name") },
  "Spilling: window": { options: SMALL_MEMORY, run: query(RANKING) },
  ...Object.fromEntries(
    Object.entries({
      grouping: query(GROUPING, INTERPRETED_ROWS),
      join: query(JOIN, INTERPRETED_ROWS),
      sort: sorted("id, name", "name", INTERPRETED_ROWS),
      window: query(RANKING, INTERPRETED_ROWS),
    }).map(([name, run]) => [`Interpreted: ${name}`, { options: { execution: "interpreted" }, run }]),
  ),
};
