import { expect, it } from "vitest";
import { planOf, sessionWithTables } from "./plans.js";

const session = await sessionWithTables();
for (const statement of [
  "CREATE TABLE sales AS SELECT id AS sale, id % 500 AS sold_item, id % 47 AS sold_in FROM range(5000)",
  "CREATE TABLE items AS SELECT id AS item, id * 2 AS price FROM range(500)",
  "CREATE TABLE shops AS SELECT id AS shop, id * 3 AS size FROM range(47)",
]) {
  await session.sql(statement);
}

/** From the last join to the first. */
async function joinsOf(query: string) {
  return (await planOf(session, query)).filter((line) => line.startsWith("Join"));
}

const STAR = "SELECT * FROM items, shops, sales WHERE item = sold_item AND shop = sold_in";

it.each([
  ["price < 10", /shop/, /item/],
  ["size < 5", /item/, /shop/],
])("joins the more selective table first: %s", async (condition, last, first) => {
  expect(await joinsOf(`${STAR} AND ${condition}`)).toEqual([
    expect.stringMatching(last),
    expect.stringMatching(first),
  ]);
});

it("does a semi join early only if it drops many rows", async () => {
  expect((await joinsOf(`${STAR} AND item IN (SELECT p FROM v)`)).at(-1)).toMatch(/LeftSemi/);
  expect(
    (await joinsOf(`${STAR} AND price < 10 AND sale IN (SELECT sale FROM sales)`)).slice(0, 2).join(),
  ).toMatch(/LeftSemi/);
});

it("compares with a scalar subquery before it joins", async () => {
  expect((await joinsOf(`${STAR} AND price > (SELECT max(p) FROM v)`)).at(-1)).toBe("Join LeftSingle");
});

it.each([6, 25])(
  "makes no cross product of a chain of %i tables that are listed out of order",
  async (count) => {
    const numbers = Array.from({ length: count }, (_, index) => index);
    const tables = numbers.toSorted((left, right) => (left % 2) - (right % 2)).map((n) => `items i${n}`);
    const links = numbers.slice(1).map((n) => `i${n - 1}.price = i${n}.item`);
    const query = `SELECT i0.item FROM ${tables.join(", ")} WHERE ${links.join(" AND ")}`;
    expect((await joinsOf(query)).filter((join) => join.includes(" = "))).toHaveLength(count - 1);
    expect(await (await session.sql(query)).count()).toBe(Math.ceil(500 / 2 ** (count - 1)));
  },
);

it("keeps two columns of one table equal when both equal a third", async () => {
  const query =
    "SELECT * FROM sales, items, shops WHERE sold_item = shop AND sold_in = shop AND item = sold_item";
  expect(await (await session.sql(query)).count()).toBe(47);
});

it("judges a filter by the rows that are referred to, not by its whole table", async () => {
  // A twentieth of the calendar, but every sale: the shops, of which half pass, drop more.
  await session.sql("CREATE TABLE calendar AS SELECT id AS day, id div 500 AS era FROM range(10000)");
  const query = `SELECT * FROM sales, calendar, shops
    WHERE day = sold_item AND shop = sold_in AND era = 0 AND size < 70`;
  expect(await joinsOf(query)).toEqual([expect.stringMatching(/day/), expect.stringMatching(/shop/)]);
});
