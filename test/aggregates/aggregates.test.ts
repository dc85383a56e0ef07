// The answers are those of Spark 4.1 on one partition.
import { describe, test } from "vitest";
import { checkQuery, fails } from "../support/sql.js";

describe("aggregates of a few rows", () => {
  const source = "FROM VALUES (NULL, 'e'), (4, 'b'), (17, 'c'), (4, 'a'), (1, NULL) AS t(n, s)";
  test.each([
    [
      "first(n), first(n, true), last(s), last(s) IGNORE NULLS, max_by(s, n), min_by(s, n)",
      "NULL\t4\tNULL\ta\tc\tNULL",
    ],
    ["bool_and(n > 1), bool_or(n > 5), count_if(n > 1)", "false\ttrue\t3"],
    ["collect_list(n), collect_set(n), collect_set(s)", '[4,17,4,1]\t[1,17,4]\t["a","e","c","b"]'],
    ["collect_set(map(1, n))", fails("DATATYPE_MISMATCH.UNSUPPORTED_INPUT_TYPE")],
    ["listagg(s), listagg(s, '-') WITHIN GROUP (ORDER BY n DESC NULLS FIRST, s)", "ebca\te-c-a-b"],
    [
      "listagg(DISTINCT s) WITHIN GROUP (ORDER BY n)",
      fails("INVALID_WITHIN_GROUP_EXPRESSION.MISMATCH_WITH_DISTINCT_INPUT"),
    ],
    ["listagg(s, s)", fails("DATATYPE_MISMATCH.NON_FOLDABLE_INPUT")],
    ["mode(n), mode(s), mode(s, true), mode() WITHIN GROUP (ORDER BY s DESC)", "4\te\ta\te"],
    ["mode(DISTINCT n)", fails("INVALID_WITHIN_GROUP_EXPRESSION.DISTINCT_UNSUPPORTED")],
    ["median(n * 1.5), percentile(n, array(0, 0.4, 1)), percentile(n, 0.5, n)", "6.0\t[1.0,4.0,17.0]\t17.0"],
    [
      "percentile_cont(0.3) WITHIN GROUP (ORDER BY n DESC), percentile_disc(0.3) WITHIN GROUP (ORDER BY string(n))",
      "5.300000000000001\t4.0",
    ],
    [
      "median(INTERVAL 1 MONTH * n), percentile_approx(INTERVAL 1 HOUR * n, 0.5)",
      "0-4\t0 04:00:00.000000000",
    ],
    ["percentile(n, 1.5)", fails("DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE")],
    ["percentile(n, 0.5, -1)", fails("NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION")],
    ["corr(n, 1)", fails("DIVIDE_BY_ZERO")],
    [
      "regr_r2(n, 1), regr_r2(1, n), regr_slope(n, 1), regr_avgx(n, 1.5), regr_count(n, n)",
      "NULL\t1.0\tNULL\t1.50000\t4",
    ],
    ["sum(TIMESTAMP '1970-01-01 00:00:01.5')", "7.5"],
    [
      "bitmap_count(bitmap_construct_agg(bitmap_bit_position(-n))), min(bitmap_bucket_number(-32768 * n))",
      "3\t-17",
    ],
    ["bitmap_construct_agg(32768)", fails("INVALID_BITMAP_POSITION")],
  ])("%s", (select, expected) => checkQuery(`SELECT ${select} ${source}`, expected));
});

describe("aggregates of no rows", () => {
  const source = "FROM range(0)";
  test.each([
    [
      "first(id), collect_list(id), bool_and(id > 1), count_if(id > 1), median(id), mode(id), listagg(id)",
      "NULL\t[]\tNULL\t0\tNULL\tNULL\tNULL",
    ],
    [
      "approx_count_distinct(id), histogram_numeric(id, 2), percentile_approx(id, array(0.5)), stddev(id), corr(id, id)",
      "0\tNULL\tNULL\tNULL\tNULL",
    ],
  ])("%s", (select, expected) => checkQuery(`SELECT ${select} ${source}`, expected));
});

describe("statistics to the last digit", () => {
  const source = "FROM range(500)";
  test.each([
    [
      "stddev(id / 7), var_pop(id * id), skewness(hash(id)), kurtosis(hash(id) / 7)",
      "20.640261823999804\t5.53471536105E9\t-0.10549804061341007\t-1.1778094322628665",
    ],
    [
      "corr(id, hash(id)), covar_samp(id / 3, hash(id)), regr_r2(hash(id), id / 7)",
      "-0.048205626244291616\t-2.856868773315977E9\t0.0023237824016043265",
    ],
    [
      "regr_slope(hash(id), id / 7), regr_intercept(hash(id), id / 7), regr_sxx(1, id / 7), regr_sxy(hash(id), id / 7)",
      "-2873975.771958573\t1.4565448584395194E8\t212584.18367346862\t-6.109617933791404E11",
    ],
    [
      "histogram_numeric(id, 3), histogram_numeric(hash(id) / 1000, 2)",
      '[{"x":74,"y":150.0},{"x":224,"y":150.0},{"x":399,"y":200.0}]\t[{"x":-1113640.499929824,"y":228.0},{"x":1012937.21680147,"y":272.0}]',
    ],
    ["percentile_approx(hash(id) / 3, array(0.1, 0.77), 20)", "[-6.230763896666666E8,3.715363833333333E8]"],
  ])("%s", (select, expected) => checkQuery(`SELECT ${select} ${source}`, expected));
});

describe("estimates over many rows", () => {
  const source = "FROM range(51000)";
  test.each([
    [
      "approx_count_distinct(id), approx_count_distinct(id % 1000), approx_count_distinct(string(id), 0.3)",
      "51613\t1026\t67209",
    ],
    // The value picked depends on how the rows were split; its distance from the exact rank is bounded.
    ["abs(percentile_approx(id * 7919 % 51000, 0.33, 100) - 16830) <= 510", "true"],
  ])("%s", (select, expected) => checkQuery(`SELECT ${select} ${source}`, expected));
});

test("max_by and min_by keep the best k of many rows, and skip NULL keys", () =>
  checkQuery(
    "SELECT max_by(id, nullif(id, 49), 3), min_by(id, abs(id - 20.4), 2) FROM range(50)",
    "[48,47,46]\t[20,21]",
  ));
