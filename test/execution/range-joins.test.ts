// The interpreter, which tests every pair, is the oracle.
import { beforeAll, describe, expect, it } from "vitest";
import { Session } from "../../src/index.js";
import { ANSI_OFF, textOf } from "../support/sql.js";

function rows(count: number, salt: number) {
  const draw = (column: number, bound: number) => `pmod(hash(id, ${salt}, ${column}), ${bound})`;
  return `SELECT id, if(id % 10 = 0, NULL, ${draw(1, 2)}) AS k, nullif(${draw(2, 100)}, 7) AS n, ${draw(3, 100)} AS lo,
    ${draw(3, 100)} + if(id % 20 = 0, 80, ${draw(4, 6)}) AS hi, 9007199254740990 + ${draw(5, 40)} AS wide,
    element_at(array(0e0, double('-0'), double('NaN'), double('Inf'), double('-Inf'), NULL, 0.1e0, 0.3e0, 0.4e0), ${draw(6, 9)} + 1) AS x,
    CAST(${draw(7, 900)} / 100 AS DECIMAL(9, 2)) AS d, date_add(DATE '2025-01-01', ${draw(8, 60)}) AS day,
    timestamp_seconds(1762000000 + 600 * ${draw(9, 200)}) AS ts,
    element_at(array(2147483647, -2147483648, 2147483645, 1, 3), ${draw(10, 5)} + 1) AS edge FROM range(${count})`;
}

async function sessionsWith(config: Record<string, string>) {
  const sessions = (["compiled", "interpreted"] as const).map(
    (execution) => new Session({ execution, config }),
  );
  for (const session of sessions) {
    (await (await session.sql(rows(110, 1))).cache()).createOrReplaceTempView("a");
    (await (await session.sql(rows(100, 2))).cache()).createOrReplaceTempView("b");
  }
  return sessions;
}

async function expectSearched([compiled, oracle]: Session[], query: string) {
  const linesOf = async (frame) => (await textOf(frame)).split("\n").sort();
  const frame = await compiled.sql(query);
  expect(await linesOf(frame)).toEqual(await linesOf(await oracle.sql(query)));
  expect(frame.debug.codegenString()).toContain("searching ranges");
}

const pairsWhere = (condition: string) => `SELECT a.id, b.id FROM a JOIN b ON ${condition}`;

describe("joins on ranges", () => {
  let sessions: Session[];

  beforeAll(async () => {
    sessions = await sessionsWith({ "spark.sql.session.timeZone": "America/New_York" });
  });

  it.each([
    "a.n BETWEEN b.lo AND b.hi",
    "b.n BETWEEN a.lo AND a.hi",
    "a.lo < b.hi AND b.lo < a.hi AND a.id <> b.id",
    "a.k <=> b.k AND a.n > b.n",
    "a.n >= b.n AND a.lo >= b.lo",
    "a.wide > b.wide AND a.wide < b.wide + 2",
    "abs(a.wide - b.wide) <= 1",
    "a.x <= b.x AND a.x >= b.x",
    "abs(a.x - b.x) <= 0.30000000000000004e0",
    "a.d BETWEEN b.d AND b.d + 0.05",
    "datediff(a.day, b.day) BETWEEN 2 AND 4",
    "b.ts BETWEEN a.ts - INTERVAL 1 HOUR AND a.ts",
    "abs(a.ts - b.ts) < INTERVAL '0 00:30:00' DAY TO SECOND",
    "a.n < b.n - 200 AND a.edge + 5 > b.edge - 5",
  ])("finds the pairs with %s", (condition) => expectSearched(sessions, pairsWhere(condition)));

  it.each(["LEFT", "RIGHT", "FULL", "SEMI", "ANTI"])(
    "serves a %s join, whichever side is built",
    async (type) => {
      for (const side of ["a", "b"]) {
        const condition = "a.k = b.k AND a.n BETWEEN b.lo AND b.hi AND a.id % 3 <> b.id % 3";
        await expectSearched(
          sessions,
          `SELECT /*+ BROADCAST(${side}) */ * FROM a ${type} JOIN b ON ${condition}`,
        );
      }
    },
  );

  it("fails where the condition gets as far as a bound that fails", async () => {
    const query = pairsWhere("a.n < b.n AND b.edge < a.edge + 5");
    await expect(textOf(await sessions[0].sql(query))).rejects.toMatchObject({
      errorClass: "ARITHMETIC_OVERFLOW",
    });
  });

  it("finds differences that wrap around", async () =>
    expectSearched(await sessionsWith(ANSI_OFF), pairsWhere("abs(a.edge - b.edge) <= 3")));
});
