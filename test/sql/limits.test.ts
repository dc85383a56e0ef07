import { describe, expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { MAX_NESTING, MAX_TEXT_LENGTH, MAX_TREE_HEIGHT } from "../../src/types/text/limits.js";
import { checkQuery, textOf } from "../support/sql.js";

const series = (count, item, separator) =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);
const wrapped = (depth, open, core, close) => open.repeat(depth) + core + close.repeat(depth);

describe("what generated SQL holds", () => {
  test.each([
    ["5,000 ORs", `SELECT count(*) FROM range(9) WHERE ${series(5000, (i) => `id = ${i * 2}`, " OR ")}`, "5"],
    [
      "an IN list of 100,000",
      `SELECT count(*) FROM range(9) WHERE id IN (${series(100_000, (i) => i * 3, ",")})`,
      "3",
    ],
    [
      "a UNION ALL of 1,000",
      `SELECT sum(n) FROM (${series(1000, (i) => `SELECT ${i} n`, " UNION ALL ")})`,
      "499500",
    ],
    [
      "a CASE of 2,000",
      `SELECT CASE ${series(2000, (i) => `WHEN id = ${i} THEN ${-i}`, " ")} END FROM range(1999, 2000)`,
      "-1999",
    ],
  ])(
    "%s",
    async (_, sql, expected) => expect(await textOf(await new Session().sql(sql))).toBe(expected),
    30_000,
  );
});

describe("just inside the limits", () => {
  const depth = MAX_NESTING - 3;
  const height = MAX_TREE_HEIGHT - 5;
  test.each([
    ["calls", `SELECT ${wrapped(depth, "abs(", "id", ")")} FROM range(1, 2)`, "1"],
    [
      "subqueries in FROM",
      wrapped(depth, "SELECT id + 1 AS id FROM (", "SELECT id FROM range(1)", ")"),
      `${depth}`,
    ],
    ["CASE", `SELECT ${wrapped(depth, "CASE WHEN id < 0 THEN 0 ELSE ", "id", " END")} FROM range(1, 2)`, "1"],
    ["a sum", `SELECT ${series(height, () => "id", " + ")} FROM range(1, 2)`, `${height}`],
  ])("%s", (_, sql, expected) => checkQuery(sql, expected), 30_000);
});

describe("beyond the limits", () => {
  const many = 20_000;
  test.each([
    ["parentheses", `SELECT ${wrapped(many, "(", "1", ")")}`],
    ["open parentheses", "(".repeat(many)],
    ["queries", wrapped(many, "(", "SELECT 1", ")")],
    ["joins", `SELECT 1 FROM ${wrapped(many, "(", "t", ")")}`],
    ["casts", `SELECT ${wrapped(many, "CAST(", "1", " AS INT)")}`],
    ["signs", `SELECT ${"- ".repeat(many)}a`],
    ["negations", `SELECT ${"NOT ".repeat(many)}a`],
    ["lambdas", `SELECT ${"x -> ".repeat(many)}1`],
    ["types", `SELECT 1::${wrapped(many, "array<", "int", ">")}`],
    ["a sum", `SELECT 1${" + 1".repeat(many)}`],
    ["sums inside sums", `SELECT ${wrapped(100, "(", "1", `${" + 1".repeat(100)})`)}`],
    ["subscripts", `SELECT a${"[0]".repeat(many)}`],
    ["a chain of EXCEPT", `SELECT 1${" EXCEPT SELECT 1".repeat(many)}`],
    ["a list of tables", `SELECT 1 FROM t${", t".repeat(many)}`],
    ["an operand that LIKE ANY repeats", `SELECT ${wrapped(60, "(", "a", " LIKE ANY ('x', 'y'))")}`],
    ["a name", `SELECT (a)${".b".repeat(many)}`],
    ["text", `SELECT '${"x".repeat(MAX_TEXT_LENGTH)}'`],
  ])("%s", async (_, sql) => {
    const error = await new Session().sql(sql).catch((failure) => failure);
    expect(error.errorClass).toMatch(/^LIMIT_EXCEEDED\./);
  });
});
