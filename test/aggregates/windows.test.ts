// The answers are those of Spark 4.1 on one partition.
import { describe, test } from "vitest";
import { checkQuery, fails } from "../support/sql.js";

describe("window functions", () => {
  const source = "FROM VALUES (1, 5), (2, NULL), (3, 5), (4, 8), (5, NULL), (6, 2) AS t(id, v) ORDER BY id";
  test.each([
    ["ntile(4) OVER (ORDER BY id), ntile(40) OVER (ORDER BY id)", "1\t1\n1\t2\n2\t3\n2\t4\n3\t5\n4\t6"],
    ["ntile(0) OVER (ORDER BY id)", fails("DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE")],
    [
      "rank() OVER (ORDER BY v), dense_rank() OVER (ORDER BY v), percent_rank() OVER (ORDER BY v), cume_dist() OVER (ORDER BY v)",
      "4\t3\t0.6\t0.8333333333333334\n1\t1\t0.0\t0.3333333333333333\n4\t3\t0.6\t0.8333333333333334\n6\t4\t1.0\t1.0\n1\t1\t0.0\t0.3333333333333333\n3\t2\t0.4\t0.5",
    ],
    ["percent_rank() OVER (PARTITION BY id ORDER BY v)", "0.0\n0.0\n0.0\n0.0\n0.0\n0.0"],
    [
      "lag(v, 2, -1) IGNORE NULLS OVER (ORDER BY id), lead(v, 2) IGNORE NULLS OVER (ORDER BY id), lag(v, 0) IGNORE NULLS OVER (ORDER BY id)",
      "-1\t8\t5\n-1\t8\tNULL\n-1\t2\t5\n5\tNULL\t8\n5\tNULL\tNULL\n5\tNULL\t2",
    ],
    [
      "lag(v, -1, '9') OVER (ORDER BY id), lead(v, 30, id) OVER (ORDER BY id)",
      "NULL\t1\n5\t2\n8\t3\nNULL\t4\n2\t5\n9\t6",
    ],
    ["lag(v, 1, 'none') OVER (ORDER BY id)", fails("CAST_INVALID_INPUT")],
    ["lag(v, id) OVER (ORDER BY id)", fails("DATATYPE_MISMATCH.NON_FOLDABLE_INPUT")],
    [
      "nth_value(v, 2) IGNORE NULLS OVER (ORDER BY id ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING), nth_value(v, 3) OVER (ORDER BY id)",
      "NULL\tNULL\n5\tNULL\n5\t5\n8\t5\n8\t5\n2\t5",
    ],
    [
      "first(v, true) OVER (ORDER BY id ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING), last(v) OVER (ORDER BY id ROWS 2 PRECEDING)",
      "5\t5\n5\tNULL\n8\t5\n2\t8\n2\tNULL\nNULL\t2",
    ],
    [
      "collect_list(v) OVER (ORDER BY id ROWS 2 PRECEDING), max_by(id, v) OVER (ORDER BY id ROWS 3 PRECEDING)",
      "[5]\t1\n[5]\t1\n[5,5]\t3\n[5,8]\t4\n[5,8]\t4\n[8,2]\t4",
    ],
    [
      "percentile(v, 0.5) OVER (ORDER BY id ROWS 2 PRECEDING), percentile_approx(v, 0.5) OVER (ORDER BY id ROWS 2 PRECEDING)",
      "5.0\t5\n5.0\t5\n5.0\t5\n6.5\t5\n6.5\t5\n5.0\t2",
    ],
  ])("%s", (select, expected) => checkQuery(`SELECT ${select} ${source}`, expected));
});
