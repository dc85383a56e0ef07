import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createServer } from "node:tls";
import { inspect, promisify } from "node:util";
import { afterAll, expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { PORT, TOKEN } from "./server.js";

const folder = mkdtempSync(join(tmpdir(), "tungstite-"));
const [keyPath, certificatePath] = [join(folder, "key.pem"), join(folder, "certificate.pem")];
const REQUEST =
  "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost -addext subjectAltName=DNS:localhost";
execFileSync("openssl", [...REQUEST.split(" "), "-keyout", keyPath, "-out", certificatePath], {
  stdio: "pipe",
});

/** Spark Connect has no TLS of its own: a proxy in front of it ends the encryption. */
const proxy = createServer(
  { key: readFileSync(keyPath), cert: readFileSync(certificatePath), ALPNProtocols: ["h2"] },
  (client) => {
    const upstream = connect(PORT, "127.0.0.1");
    client.pipe(upstream).pipe(client);
    for (const socket of [client, upstream]) socket.on("error", () => undefined);
    client.on("close", () => upstream.destroy());
  },
);
await once(proxy.listen(0, "127.0.0.1"), "listening");
afterAll(() => {
  proxy.close();
  rmSync(folder, { recursive: true });
});

const behindProxy = (host: string, parameters: string) =>
  `sc://${host}:${proxy.address().port}/;${parameters}`;

/** In a process of its own, since gRPC reads the trusted authorities once. `table` goes through a worker. */
async function runTrusting(address: string) {
  const program = `
    import { Session } from "tungstite";
    try {
      const spark = await Session.connect(process.argv[1]);
      spark.range(100_000).createTempView("numbers");
      console.log((await spark.table("numbers").collect()).length);
      await spark.close();
    } catch (error) {
      console.log(error);
    }`;
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    ["--input-type=module", "-e", program, address],
    {
      env: { ...process.env, GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: certificatePath },
    },
  );
  expect(stdout + stderr).not.toContain(TOKEN);
  return stdout.trim();
}

async function refusalOf(address: string) {
  const error = await Session.connect(address).catch((thrown) => thrown);
  expect(inspect(error, { depth: null })).not.toContain(TOKEN);
  return error.errorClass;
}

test("Spark refuses a token that is missing or wrong", async () => {
  expect(await refusalOf(`sc://127.0.0.1:${PORT}`)).toBe("CONNECTION_REJECTED");
  expect(await refusalOf(`sc://127.0.0.1:${PORT}/;token=${TOKEN}x`)).toBe("CONNECTION_REJECTED");
});

test("printing a session or a DataFrame does not show the token", async () => {
  const spark = await Session.connect(process.env.SPARK_REMOTE);
  const frame = await spark.sql("SELECT 1");
  expect(inspect([spark, frame.write], { depth: 20, showHidden: true })).not.toContain(TOKEN);
  await spark.close();
});

test("the token and the rows travel over TLS", async () => {
  expect(await runTrusting(behindProxy("localhost", `use_ssl=true;token=${TOKEN}`))).toBe("100000");
  expect(await runTrusting(behindProxy("localhost", `use_ssl=true;token=${TOKEN}x`))).toContain(
    "CONNECTION_REJECTED",
  );
});

test("a certificate must come from a trusted authority, and name the host", async () => {
  const parameters = `use_ssl=true;token=${TOKEN}`;
  expect(await refusalOf(behindProxy("localhost", parameters))).toBe("CONNECTION_FAILED");
  expect(await runTrusting(behindProxy("127.0.0.1", parameters))).toMatch(/CONNECTION_FAILED.*altnames/s);
});

test("TLS on one side only is an error", async () => {
  expect(await refusalOf(behindProxy("localhost", `token=${TOKEN}`))).toBe("CONNECTION_FAILED");
  expect(await refusalOf(`sc://localhost:${PORT}/;use_ssl=true;token=${TOKEN}`)).toBe("CONNECTION_FAILED");
});
