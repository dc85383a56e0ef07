// Stored arrays, maps and structs are columns of their parts, and functions on them are loops in a stage.
import { beforeAll, describe, expect, it } from "vitest";
import { Session } from "../../src/index.js";
import { textOf } from "../support/sql.js";

const ROWS = `SELECT id, CAST(id % 5 - 1 AS INT) AS n, concat('é', id % 7) AS word,
    if(id % 11 = 0, NULL, transform(sequence(0, id % 23), i -> if((id + i) % 9 = 0, NULL, concat('é', (id * i) % 7)))) AS tags,
    filter(sequence(1L, id % 4 + 1), i -> id % 6 > 0) AS small,
    transform(sequence(0, id % 3), i -> if(i = 2, NULL, xxhash64(id % 4, i))) AS wide,
    array(double(id % 3), double('NaN'), -0.0D, NULL) AS floats, array(id % 2 = 0, NULL, true) AS flags,
    array(CAST(id AS DECIMAL(30, 2)) * 1e20BD, NULL) AS decimals, array(binary(string(id % 3))) AS blobs,
    if(id % 13 = 0, NULL, map('é1', id, concat('k', id % 3), NULL)) AS scores,
    if(id % 7 = 0, NULL, named_struct('os', concat('os', id % 3), 'sizes', array(id, id % 2), 'at', if(id % 2 = 0, NULL, id))) AS device,
    array(named_struct('k', id % 3, 'v', array('x', word)), NULL) AS pairs
  FROM range(150)`;

const EXPRESSIONS = [
  "size(tags), size(small), size(scores), array_size(pairs), tags IS NULL",
  "array_contains(tags, word), array_contains(small, 2), array_contains(floats, double('NaN')), array_position(tags, 'é3')",
  "get(tags, n), try_element_at(small, nullif(n, 0)), wide[0], element_at(wide, -1), get(pairs, n).v[1], get(flags, n)",
  "scores['é1'], scores[word], element_at(scores, 'k1'), map_contains_key(scores, 'k2'), map_keys(scores), map_values(scores)",
  "device.os, device.sizes[1], device.at, pairs.k, pairs.v, device, coalesce(tags, array(word)), if(n > 0, tags, split(word, ''))",
  "array_max(tags), array_min(wide), array_max(floats), array_min(flags), array_max(pairs), array_max(decimals), array_min(blobs)",
  "sort_array(tags), sort_array(tags, false), array_sort(wide), sort_array(floats), sort_array(pairs), array_sort(decimals)",
  "array_distinct(tags), array_distinct(wide), array_distinct(flags), array_distinct(floats), reverse(tags), reverse(pairs)",
  "arrays_overlap(tags, array(word, 'x')), arrays_overlap(small, device.sizes), arrays_overlap(tags, reverse(tags))",
  "array_join(tags, ','), array_join(sort_array(array_distinct(tags)), word, '?'), split(array_join(tags, '--'), '--', n)",
  "filter(tags, t -> t > word), filter(wide, (w, i) -> i < n), transform(small, (s, i) -> s * i + n), transform(tags, t -> t)",
  "transform(tags, t -> upper(t)), transform(pairs, p -> p.k), transform(small, s -> filter(small, r -> r < s))",
  "exists(tags, t -> t = word), forall(tags, t -> t <> 'é2'), exists(filter(small, s -> s > 1), s -> s > n), forall(flags, f -> f)",
  "aggregate(small, 0L, (a, s) -> a + s), aggregate(floats, 0D, (a, f) -> a + f, a -> -a), aggregate(tags, 0, (a, t) -> a + length(t))",
  "tags = reverse(tags), small < device.sizes, small IN (array(1L), array(1L, 2L)), greatest(small, device.sizes), to_json(device)",
];

const QUERIES = [
  ...EXPRESSIONS.map((list) => `SELECT ${list} FROM t`),
  "SELECT id, explode_outer(tags) FROM t",
  "SELECT id, posexplode_outer(scores) FROM t",
  "SELECT id, inline(pairs) FROM t",
  "SELECT part, count(*) FROM t LATERAL VIEW explode(split(concat(word, ' ', id % 3), ' ')) AS part GROUP BY 1 ORDER BY 1",
  "SELECT small, device.os, count(*), min(tags), max(device), first(scores), max_by(id, tags) FROM t GROUP BY 1, 2 ORDER BY 1, 2",
  "SELECT filter(small, s -> s > 1) AS k, collect_list(device), count(DISTINCT wide) FROM t GROUP BY 1 ORDER BY 1",
  "SELECT tags, device FROM t ORDER BY device DESC, tags, id LIMIT 9",
  "SELECT a.id, b.tags, b.device.os FROM t a LEFT JOIN t b ON a.small = b.device.sizes ORDER BY 1, b.id",
  "SELECT id, lag(tags) OVER (PARTITION BY small ORDER BY device, id) FROM t ORDER BY id",
  "SELECT * FROM (SELECT small FROM t UNION SELECT device.sizes FROM t UNION SELECT array(7L)) ORDER BY 1",
];

async function sessionWith(execution) {
  const session = new Session({ execution, threads: 1 });
  const rows = await session.sql(ROWS);
  (execution === "compiled" ? await rows.cache() : rows).createOrReplaceTempView("t");
  return session;
}

describe("nested columns", () => {
  let oracle;
  let compiled;

  // The oracle's table is never stored, so it shares neither the columns nor the loops.
  beforeAll(async () => {
    oracle = await sessionWith("interpreted");
    compiled = await sessionWith("compiled");
  });

  it.each(["SELECT * FROM t", ...QUERIES])("%s", async (query) => {
    expect(await textOf(await compiled.sql(query))).toBe(await textOf(await oracle.sql(query)));
  });

  it("stores a part of a stored table again", async () => {
    const query = "SELECT * FROM t WHERE id % 4 = 3 ORDER BY id DESC";
    expect(await textOf(await (await compiled.sql(query)).cache())).toBe(
      await textOf(await oracle.sql(query)),
    );
  });

  it.each([
    ["small[4]", "INVALID_ARRAY_INDEX"],
    ["element_at(tags, 30)", "INVALID_ARRAY_INDEX_IN_ELEMENT_AT"],
    ["try_element_at(tags, n)", "INVALID_INDEX_OF_ZERO"],
  ])("%s fails", async (expression, errorClass) => {
    const frame = await compiled.sql(`SELECT ${expression} FROM t`);
    await expect(frame.collect()).rejects.toMatchObject({ errorClass });
  });
});
