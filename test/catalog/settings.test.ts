// The answers are those of Spark 4.1.
import { expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { checkExpression, checkQuery, fails } from "../support/sql.js";

const policy = (value: string) => ({
  config: { "spark.sql.legacy.timeParserPolicy": value, "spark.sql.session.timeZone": "America/Los_Angeles" },
});

test("escapedStringLiterals keeps backslashes", () =>
  checkQuery(String.raw`SELECT 'a\nb', 'a''b'`, "a\\nb\ta''b", {
    config: { "spark.sql.parser.escapedStringLiterals": "true" },
  }));

test.each([
  ["2021-3-4 5:6:7 and more", "yyyy-MM-dd HH:mm:ss", "2021-03-04 05:06:07"],
  ["2021-02-30", "yyyy-MM-dd", "NULL"],
  ["2021-03-04", "YYYY-MM-dd", "2020-12-27 00:00:00"],
  ["Thu, 04 Mar 2021 10:00:00 GMT", "EEE, dd MMM yyyy HH:mm:ss z", "2021-03-04 02:00:00"],
  ["1500-02-29", "yyyy-MM-dd", "1500-03-01 00:00:00"],
])("the LEGACY policy reads %s by %s", (text, pattern, expected) =>
  checkExpression("try_to_timestamp($1, $2)", [`'${text}'`, `'${pattern}'`], expected, policy("LEGACY")),
);

test("the LEGACY policy writes weeks", () =>
  checkQuery("SELECT date_format(DATE'2021-12-27', 'YYYY-ww-u W F')", "2022-01-1 5 4", policy("LEGACY")));

test("the EXCEPTION policy refuses what only the old parser reads", () =>
  checkQuery(
    "SELECT try_to_timestamp('2021-3-4', 'yyyy-MM-dd')",
    fails("INCONSISTENT_BEHAVIOR_CROSS_VERSION"),
    policy("EXCEPTION"),
  ));

test("a value that is not followed is refused, and tuning is harmless", () => {
  const { conf } = new Session();
  expect(() => conf.set("spark.sql.legacy.statisticalAggregate", true)).toThrow("UNSUPPORTED_FEATURE");
  expect(() => conf.set("spark.sql.mapKeyDedupPolicy", "FIRST_WIN")).toThrow("INVALID_CONF_VALUE");
  conf.set("spark.sql.legacy.statisticalAggregate", false);
  conf.set("spark.sql.shuffle.partitions", 8);
  expect(conf.get("spark.sql.shuffle.partitions")).toBe("8");
});
