import { execFile } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { PORT, withPort } from "./server.js";

const ROWS = 1_000_000;

/** Forwards to the server, and drops each connection once it has carried `limit` bytes back. */
async function unreliableProxy(limit: number) {
  const proxy = { drops: 0, server: undefined };
  proxy.server = createServer((client) => {
    const upstream = connect(PORT, "127.0.0.1");
    client.pipe(upstream).pipe(client);
    for (const socket of [client, upstream]) socket.on("error", () => undefined);
    client.on("close", () => upstream.destroy());
    upstream.on("data", () => {
      if (upstream.bytesRead < limit || client.destroyed) return;
      proxy.drops++;
      client.destroy();
    });
  });
  await once(proxy.server.listen(0, "127.0.0.1"), "listening");
  return proxy;
}

test("a stream that breaks is resumed, with no row lost or doubled", async () => {
  const proxy = await unreliableProxy(1_500_000);
  const spark = await Session.connect(withPort(proxy.server.address().port), {
    config: { "spark.sql.execution.arrow.maxRecordsPerBatch": 10_000 },
  });
  let next = 0n;
  for await (const rows of spark.range(ROWS).stream()) {
    expect(rows.every(({ id }) => id === next++)).toBe(true);
  }
  expect(next).toBe(BigInt(ROWS));
  expect(proxy.drops).toBeGreaterThan(2);
  await spark.close();
  proxy.server.close();
});

test("a million wide rows stream to a slow reader in bounded memory", async () => {
  const program = `
    import { Session } from "tungstite";
    const spark = await Session.connect(process.env.SPARK_REMOTE);
    const frame = await spark.sql("SELECT id, repeat(md5(string(id)), 10) AS text FROM range(0, ${ROWS}, 1, 20)");
    let [count, peak, slices] = [0, 0, 0];
    for await (const rows of frame.stream()) {
      if (count === 0) await new Promise((resolve) => setTimeout(resolve, 8000));
      count += rows.length;
      if (slices++ % 10 === 0) gc();
      const { heapUsed, arrayBuffers } = process.memoryUsage();
      if (slices % 10 === 1) peak = Math.max(peak, heapUsed + arrayBuffers);
    }
    await spark.close();
    console.log(JSON.stringify({ count, megabytes: Math.round(peak / 1e6) }));`;
  const { stdout } = await promisify(execFile)(process.execPath, [
    "--expose-gc",
    "--input-type=module",
    "-e",
    program,
  ]);
  console.log(stdout);
  const { count, megabytes } = JSON.parse(stdout);
  expect(count).toBe(ROWS);
  // The rows come to 330 MB.
  expect(megabytes).toBeLessThan(130);
});
