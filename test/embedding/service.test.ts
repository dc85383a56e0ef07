import { once } from "node:events";
import { Session } from "tungstite";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createService } from "../../examples/service/service.js";
import { observedSession } from "./support.js";

const ENDLESS = "SELECT max(id % 7) FROM range(1000000000000)";

async function startService() {
  const { spark, reports } = observedSession({ readOnly: true }, Session);
  const server = createService(spark).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const post = (body, signal) =>
    fetch(`http://127.0.0.1:${server.address().port}/query`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: typeof body === "string" ? body : JSON.stringify(body),
      signal,
    });
  return { post, reports };
}

async function linesOf(response) {
  const lines = (await response.text()).trimEnd().split("\n");
  return lines.map((line) => JSON.parse(line));
}

describe("the example service", () => {
  it("binds parameters and answers in JSON Lines", async () => {
    const { post } = await startService();
    const response = await post({ sql: "SELECT id, :s AS s FROM range(:n)", parameters: { n: 2, s: "'" } });
    const columns = [
      { name: "id", type: "bigint" },
      { name: "s", type: "string" },
    ];
    expect(await linesOf(response)).toEqual([{ columns }, ["0", "'"], ["1", "'"], { rows: 2 }]);
  });

  it.each([
    ["{", 400, "BAD_REQUEST"],
    ["null", 400, "BAD_REQUEST"],
    [{ sql: " ".repeat(200_000) }, 413, "TOO_LARGE"],
    [{ sql: "SELEC 1" }, 400, "PARSE_SYNTAX_ERROR"],
    [{ sql: "SET spark.sql.ansi.enabled=false" }, 400, "READ_ONLY_SESSION"],
    [{ sql: ENDLESS, timeoutMs: 20 }, 504, "TIMEOUT"],
  ])("refuses request %#", async (body, status, errorClass) => {
    const response = await (await startService()).post(body);
    expect(response.status).toBe(status);
    expect(await linesOf(response)).toMatchObject([{ error: { errorClass } }]);
  });

  it("ends with the error of a query that fails after its first rows", async () => {
    const { post } = await startService();
    const lines = await linesOf(await post({ sql: "SELECT 1 div (id - 100000) FROM range(200000)" }));
    expect(lines.filter(Array.isArray)).toHaveLength(100_000);
    expect(lines.at(-1)).toMatchObject({ error: { errorClass: "DIVIDE_BY_ZERO" } });
  });

  it("stops the query of a client that leaves", async () => {
    const { post, reports } = await startService();
    const client = new AbortController();
    await post({ sql: "SELECT id FROM range(1000000000000)" }, client.signal);
    client.abort();
    await vi.waitFor(() => expect(reports).toHaveLength(1), { timeout: 5000 });
  });
});
