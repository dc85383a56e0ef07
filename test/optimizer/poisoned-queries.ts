/**
 * Random queries that compute something that fails on the poisoned rows, and also drop those rows or that
 * value somewhere. Whether they fail depends on what is evaluated first. Each relation has the columns k, n, q, s, v.
 */
import fc from "fast-check";

/** The poisoned rows have k = 2 or NULL, no n, q = 0, an s that is no number, and the greatest v. */
export const POISONED_VIEWS = [
  `CREATE TEMPORARY VIEW facts AS SELECT * FROM VALUES (1, 7, 5, '10', 50), (3, 7, 3, '30', 90), (3, 8, 1, '31', 4),
    (4, 9, 2, '42', 8), (2, NULL, 0, 'x', 2147483647), (NULL, NULL, 0, '', 2147483647) AS t(k, n, q, s, v)`,
  "CREATE TEMPORARY VIEW wanted AS SELECT * FROM VALUES (1, 7), (3, 8), (5, 9) AS t(id, m)",
  "CREATE TEMPORARY VIEW banned AS SELECT * FROM VALUES (2), (4) AS t(id)",
];

const failing = fc.constantFrom(
  "v div q",
  "v % q",
  "CAST(s AS INT)",
  "v + 1",
  "array(1, 2, 3, 4, 5)[q - 1]",
  "CAST(v AS SMALLINT)",
  "day(to_date(s, 'yy'))",
);

const guard = fc.constantFrom(
  "q <> 0",
  "n > 0",
  "n = n",
  "k IN (1, 3)",
  "k % 2 = 1",
  "s LIKE '__'",
  "k IN (SELECT id FROM wanted)",
  "k + 2 IN (SELECT id FROM wanted)",
  "k IN (SELECT id FROM wanted) OR k = 4",
  "k NOT IN (SELECT id FROM banned)",
  "EXISTS (SELECT 1 FROM wanted WHERE id = k)",
  "k > 0 AND NOT EXISTS (SELECT 1 FROM banned WHERE id = k)",
  "k > (SELECT min(id) FROM banned)",
  "n = (SELECT max(m) FROM wanted WHERE id = k)",
);

type Step = (input: string) => string;

function steps<Part>(part: fc.Arbitrary<Part>, ...templates: ((input: string, part: Part) => string)[]) {
  return fc.tuple(fc.constantFrom(...templates), part).map(
    ([template, value]): Step =>
      (input) =>
        template(input, value),
  );
}

const COLUMNS = "k, n, q, s, v";

const computes = steps(
  failing,
  (input, value) => `SELECT k, n, q, s, ${value} AS v FROM ${input}`,
  (input, value) =>
    `SELECT k, n, q, s, r.v FROM (SELECT k, n, q, s, struct(v, ${value} AS w) AS r FROM ${input})`,
  (input, value) =>
    `SELECT k, n, q, s, r[0] AS v FROM (SELECT k, n, q, s, array(v, ${value}) AS r FROM ${input})`,
  (input, value) => `SELECT k, n, q, s, max(${value}) AS v FROM ${input} GROUP BY k, n, q, s`,
  (input, value) => `SELECT DISTINCT k, n, q, s, ${value} AS v FROM ${input}`,
  (input, value) => `SELECT k, n, q, s, min(${value}) OVER (PARTITION BY k, n) AS v FROM ${input}`,
  (input, value) => `SELECT k, n, q, s, explode(array(${value}, 1)) AS v FROM ${input}`,
  (input, value) => `SELECT ${COLUMNS} FROM ${input} WHERE ${value} > n`,
  (input, value) => `SELECT ${COLUMNS} FROM ${input} WHERE ${value} > 0`,
  (input, value) => `SELECT ${COLUMNS} FROM ${input} ORDER BY ${value}`,
  (input, value) => `SELECT ${COLUMNS} FROM ${input} JOIN wanted ON k = id AND ${value} >= id`,
  (input, value) => `SELECT ${COLUMNS} FROM ${input} JOIN wanted ON n = m AND ${value} = id`,
  (input, value) => `SELECT k, n, q, s, (SELECT max(${value}) FROM facts) AS v FROM ${input}`,
);

const filters = steps(
  guard,
  (input, condition) => `SELECT ${COLUMNS} FROM ${input} WHERE ${condition}`,
  (input, condition) => `SELECT ${COLUMNS} FROM ${input} WHERE v <> 6 AND (${condition})`,
  (input, condition) => `SELECT ${COLUMNS} FROM ${input} WHERE (${condition}) AND v div q >= 0`,
);

const joins = steps(
  fc.constantFrom("k = id", "n = m", "k + 2 = id", "n >= m"),
  (input, on) => `SELECT ${COLUMNS} FROM ${input} JOIN wanted ON ${on}`,
  (input, on) => `SELECT ${COLUMNS} FROM wanted JOIN ${input} ON ${on}`,
  (input, on) => `SELECT ${COLUMNS} FROM wanted LEFT JOIN ${input} ON ${on}`,
  (input, on) => `SELECT ${COLUMNS} FROM ${input} LEFT SEMI JOIN wanted ON ${on}`,
  (input, on) => `SELECT ${COLUMNS} FROM ${input} LEFT JOIN wanted ON ${on} WHERE m > 0`,
  (input, on) =>
    `SELECT ${COLUMNS} FROM ${input} JOIN wanted ON ${on} JOIN (SELECT id - 1 AS b FROM banned) ON b = k`,
);

const drops = fc.oneof(
  { arbitrary: filters, weight: 4 },
  { arbitrary: joins, weight: 3 },
  {
    arbitrary: fc.constantFrom<Step>(
      (input) => `SELECT ${COLUMNS} FROM ${input} LEFT ANTI JOIN banned ON k = id WHERE k IS NOT NULL`,
      (input) => `SELECT k, n, q, s, 0 AS v FROM ${input}`,
      (input) => `SELECT * FROM ${input} EXCEPT SELECT * FROM ${input} WHERE q = 0`,
      (input) => `SELECT * FROM ${input} INTERSECT SELECT * FROM facts WHERE q > 0`,
      (input) => `SELECT * FROM facts WHERE q > 0 AND EXISTS (SELECT v FROM ${input})`,
    ),
    weight: 2,
  },
);

const passes = fc.constantFrom<Step>(
  (input) => `SELECT * FROM ${input} UNION ALL SELECT * FROM facts`,
  (input) => `SELECT k, n, q, s, max(v) AS v FROM ${input} GROUP BY k, n, q, s`,
  (input) => `SELECT k, n, q, s, max(v) AS v FROM ${input} GROUP BY k, n, q, ROLLUP(s)`,
  (input) => `SELECT k, n, q, s, max(v) OVER (PARTITION BY k) AS v FROM ${input}`,
  (input) => `SELECT * FROM ${input} ORDER BY k`,
  (input) => `SELECT k, n, q, s, coalesce(v, m) AS v FROM ${input} LEFT JOIN wanted ON k = id`,
  (input) => `SELECT k, n, q, upper(s) AS s, if(v > 0, v, 0) AS v FROM ${input}`,
);

const between = fc.array(fc.oneof(passes, passes, computes, drops), { maxLength: 2 });

export function poisonedQueries(seed: number, count: number): string[] {
  const queries = fc
    .tuple(computes, between, drops, fc.integer({ min: 0, max: 3 }))
    .map(([compute, middle, drop, order]) => {
      const chain = order === 0 ? [drop, ...middle, compute] : [compute, ...middle, drop];
      return chain.reduce((query, step) => step(`(${query})`), "TABLE facts");
    });
  return fc.sample(queries, { seed, numRuns: count, unbiased: true });
}
