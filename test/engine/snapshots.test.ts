import { describe, expect, test } from "vitest";
import { batchOfRows } from "../../runtime/columns/vector.js";
import { relationOf } from "../../src/commands/command-context.js";
import { parseSchema } from "../../src/types/text/parse-type.js";
import { EXECUTIONS } from "../support/sql.js";
import { column, sessionAfter } from "./support.js";

const ROWS = 3000;

describe.each(EXECUTIONS)("%s", (execution) => {
  test.each([
    "SELECT id FROM t UNION ALL SELECT id FROM t",
    "SELECT id FROM t UNION ALL SELECT id FROM v",
    "WITH c AS (SELECT id, rand() AS r FROM t) SELECT id FROM c UNION ALL SELECT c.id FROM c JOIN t USING (id)",
    "SELECT id FROM range(3000) UNION ALL SELECT id FROM range(5000) WHERE id IN (SELECT id FROM v)",
    "SELECT id FROM range(3000) UNION ALL SELECT id FROM range(5000) WHERE id < (SELECT count(*) FROM t)",
  ])("a stream keeps its snapshot: %s", async (query) => {
    const setup = [`CREATE TABLE t AS SELECT id FROM range(${ROWS})`, "CREATE VIEW v AS SELECT * FROM t"];
    const spark = await sessionAfter(setup, { execution });
    const frame = await spark.sql(query);
    let count = 0;
    for await (const rows of frame.stream()) {
      count += rows.length;
      await spark.sql("TRUNCATE TABLE t");
    }
    expect(count).toBe(2 * ROWS);
    expect(await frame.count()).toBeLessThanOrEqual(ROWS);
  });

  /** A table outside the engine, which answers late and records what it is asked. */
  async function sessionWithHostTable() {
    const host = { ddl: "n INT", rows: [[1], [2]], snapshots: 0, scans: [] };
    const current = () => {
      const { rows } = host;
      async function* scan(request) {
        host.scans.push(request);
        const picked = rows.map((row) => request.columns.map((position) => row[position]));
        yield batchOfRows(
          request.columns.map(() => "int"),
          picked,
        );
      }
      return { schema: parseSchema(host.ddl), statistics: { rowCount: rows.length }, scan };
    };
    const provider = {
      description: "host",
      lastSeen: current(),
      async snapshot() {
        host.snapshots++;
        await host.answered;
        return (provider.lastSeen = current());
      },
    };
    const spark = await sessionAfter([], { execution });
    const { state } = spark.range(0).frame;
    state.catalog.createTempView("h", relationOf(provider), false, state.settings());
    return { spark, host };
  }

  test("a provider is asked once for each run, however often the query names it", async () => {
    const { spark, host } = await sessionWithHostTable();
    const query = "SELECT a.n + (SELECT max(n) FROM h) FROM h a JOIN h b USING (n) ORDER BY 1";
    expect(await column(spark, query)).toEqual([3, 4]);
    host.rows = [[5]];
    expect(await column(spark, query)).toEqual([10]);
    expect(host.snapshots).toBe(2);
  });

  test("a scan is told of a limit only where no other rows can be wanted", async () => {
    const { spark, host } = await sessionWithHostTable();
    expect(await column(spark, "SELECT n * 10 FROM h LIMIT 5 OFFSET 1")).toEqual([20]);
    expect(await column(spark, "SELECT n FROM h WHERE n > 1 LIMIT 1")).toEqual([2]);
    expect(await column(spark, "SELECT n FROM h ORDER BY n DESC LIMIT 1")).toEqual([2]);
    const first = execution === "compiled" ? 6 : undefined;
    expect(host.scans.map(({ limit }) => limit)).toEqual([first, undefined, undefined]);
  });

  test("a run checks that the columns are still those that were analysed", async () => {
    const { spark, host } = await sessionWithHostTable();
    const frame = spark.table("h");
    Object.assign(host, { ddl: "n INT, added INT", rows: [[1, 2]] });
    expect(await frame.collect()).toEqual([{ n: 1 }]);
    for (host.ddl of ["n STRING", "added INT, n INT"]) {
      await expect(frame.collect()).rejects.toMatchObject({
        errorClass: "INCOMPATIBLE_TABLE_CHANGE_AFTER_ANALYSIS.COLUMNS_MISMATCH",
      });
    }
  });

  test("a signal ends the wait for a snapshot, and reaches a scan", async () => {
    const { spark, host } = await sessionWithHostTable();
    const controller = new AbortController();
    await spark.table("h").stream({ signal: controller.signal })[Symbol.asyncIterator]().next();
    host.answered = new Promise(() => undefined);
    const waiting = spark.table("h").collect({ signal: controller.signal });
    setImmediate(() => controller.abort("stop"));
    await expect(waiting).rejects.toBe("stop");
    expect(host.scans[0].signal.reason).toBe("stop");
  });
});
