import { afterAll, describe, expect, it } from "vitest";
import { Session } from "../../src/index.js";
import { checkQuery, textOf } from "../support/sql.js";

const session = new Session({ execution: "interpreted", memoryLimit: 2 ** 22 });
afterAll(() => session.close());

const answer = async (query: string) => textOf(await session.sql(query));

describe("operators", () => {
  it.each([
    [
      "groups come in the order first seen",
      "SELECT x FROM VALUES 3, 1, 3, NULL, 2 AS t(x) GROUP BY x",
      "3\n1\nNULL\n2",
    ],
    ["-0.0 groups as 0.0", "SELECT x, count(*) FROM VALUES double('-0.0'), 0D AS t(x) GROUP BY x", "0.0\t2"],
    ["a sort is stable", "SELECT id FROM range(9000) ORDER BY id % 2 DESC LIMIT 2 OFFSET 4499", "8999\n0"],
    ["LIMIT stops its input", "SELECT 6 DIV (2 - id) FROM range(1000000000000) LIMIT 2", "3\n6"],
    [
      "NaN joins NaN",
      "SELECT count(*) FROM VALUES double('NaN'), NULL AS l(x) JOIN VALUES double('NaN'), NULL AS r(y) ON x = y",
      "1",
    ],
  ])("%s", async (_, query, expected) => expect(await answer(query)).toBe(expected));
});

describe("frames", () => {
  const ids = Array.from({ length: 150 }, (_, id) => id);

  it.each([
    ["ROWS BETWEEN 40 PRECEDING AND 3 FOLLOWING", -40, 3],
    ["ROWS BETWEEN 2 PRECEDING AND 1 PRECEDING", -2, -1],
    ["ROWS BETWEEN 5 FOLLOWING AND 60 FOLLOWING", 5, 60],
    ["ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING", 0, Infinity],
    ["RANGE BETWEEN UNBOUNDED PRECEDING AND 7 PRECEDING", -Infinity, -7],
    ["RANGE BETWEEN 30 PRECEDING AND 30 FOLLOWING", -30, 30],
  ])("%s holds its rows in order", async (frame, from, to) => {
    const expected = ids.map((id) => `[${ids.filter((other) => other >= id + from && other <= id + to)}]`);
    await checkQuery(
      `SELECT collect_list(id) OVER (ORDER BY id ${frame}) FROM range(150) ORDER BY id`,
      expected.join("\n"),
    );
  });

  it("gives a NULL key its peers in a descending RANGE frame", () =>
    checkQuery(
      "SELECT count(*) OVER (ORDER BY x DESC RANGE 1 PRECEDING) FROM VALUES 1, 2, 2, 4, NULL, NULL AS t(x) ORDER BY x",
      "2\n2\n3\n2\n2\n1",
    ));
});

describe("limits", () => {
  it.each([
    "SELECT * FROM range(1000000) ORDER BY -id",
    "SELECT count(DISTINCT id) FROM range(1000000)",
    "SELECT count(*) FROM range(1000000) l JOIN range(1000000) r ON l.id = r.id",
  ])("refuses to hold too much: %s", (query) =>
    expect(answer(query)).rejects.toMatchObject({ errorClass: "LIMIT_EXCEEDED.MEMORY" }),
  );

  it("can be cancelled in a join that gives no rows", async () => {
    const frame = await session.sql(
      "SELECT * FROM range(1000000000) l JOIN range(1000) r ON l.id + r.id < 0",
    );
    await expect(frame.collect({ signal: AbortSignal.timeout(20) })).rejects.toThrow();
  });
});
