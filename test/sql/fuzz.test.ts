import fc from "fast-check";
import { expect, test } from "vitest";
import { QueryError, Session } from "../../src/index.js";
import { parseStatement } from "../../src/sql/parser.js";
import { createSettings } from "../../src/types/settings.js";
import { tokenize } from "../../src/types/text/lexer.js";

const SETUP = [
  "CREATE TABLE t (a INT, b STRING DEFAULT 'x', c ARRAY<INT>, s STRUCT<x: DOUBLE>)",
  "INSERT INTO t VALUES (1, 'p', array(1, 2), struct(1.5)), (NULL, 'q', NULL, NULL)",
];

const SOUND_STATEMENTS = [
  "SELECT a + 1 AS n, b || 'z', c[0], s.x, -a >>> 2, a::string FROM t WHERE a IS NOT NULL AND b LIKE ANY ('p', 'q%')",
  "SELECT b, count(DISTINCT a) FILTER (WHERE a > 0) FROM t GROUP BY ROLLUP (b) HAVING sum(a) > 0 ORDER BY 2 DESC NULLS FIRST LIMIT 3",
  "WITH w (k) AS (SELECT a FROM t) SELECT * FROM w LEFT JOIN t ON k = a WHERE k IN (SELECT a FROM t) OR EXISTS (TABLE w)",
  "SELECT sum(a) OVER (PARTITION BY b ORDER BY a ROWS BETWEEN 1 PRECEDING AND CURRENT ROW), rank() OVER w FROM t WINDOW w AS (ORDER BY b)",
  "SELECT CASE a WHEN 1 THEN DATE '2020-02-29' + INTERVAL 1 YEAR END, CAST(1.5e0 AS DECIMAL(4, 1)), x'0f', INTERVAL '1 2' DAY TO HOUR FROM t",
  "SELECT trim(BOTH 'p' FROM b), substring(b FROM 1 FOR 2), transform(c, (v, i) -> v * i), e FROM t LATERAL VIEW OUTER explode(c) u AS e",
  "SELECT * FROM (SELECT a, b FROM t) PIVOT (max(a) FOR b IN ('p' AS p, 'q')) UNPIVOT (v FOR k IN (p, q))",
  "(SELECT /*+ BROADCAST(t) */ a FROM t) UNION ALL VALUES (2), (3) EXCEPT SELECT a FROM t, LATERAL (SELECT a + 1 AS z)",
  "INSERT INTO t (b, a) VALUES (DEFAULT, 7)",
  "CREATE OR REPLACE TEMPORARY VIEW v (x, y) AS SELECT a, b FROM t",
  "CREATE TABLE IF NOT EXISTS u USING parquet PARTITIONED BY (a) AS SELECT a, b FROM t",
  "EXPLAIN EXTENDED SELECT * EXCEPT (c) FROM t TABLESAMPLE (50 PERCENT)",
  "SHOW TABLES IN default LIKE 't*'",
  "DESCRIBE FUNCTION EXTENDED abs",
];

const tokensOf = (sql) => tokenize(sql).map(({ text }) => text);
const VOCABULARY = [
  ...new Set(SOUND_STATEMENTS.flatMap(tokensOf)),
  "'",
  "`",
  "/*",
  "\\",
  "\0",
  "é",
  "\ud800",
  "?",
  ":",
];

const edit = fc.record({
  position: fc.nat(),
  removed: fc.integer({ min: 0, max: 2 }),
  inserted: fc.array(fc.constantFrom(...VOCABULARY), { maxLength: 1 }),
});

const damagedStatement = fc
  .tuple(fc.constantFrom(...SOUND_STATEMENTS), fc.array(edit, { minLength: 1, maxLength: 2 }))
  .map(([sql, edits]) => {
    const tokens = tokensOf(sql);
    for (const { position, removed, inserted } of edits) {
      tokens.splice(position % tokens.length, removed, ...inserted);
    }
    return tokens.join(" ");
  });

test("damaged SQL gives rows or a QueryError", { timeout: 300_000 }, async () => {
  const session = new Session({ threads: 1 });
  for (const statement of SETUP) await session.sql(statement);
  for (const statement of SOUND_STATEMENTS) parseStatement(statement, createSettings());

  const property = fc.asyncProperty(damagedStatement, async (sql) => {
    try {
      await (await session.sql(sql)).collect();
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
      expect(error.errorClass, error.message).not.toBe("INTERNAL_ERROR");
    }
  });
  await fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.FUZZ_RUNS ?? 5000),
  });
  await session.close();
});
