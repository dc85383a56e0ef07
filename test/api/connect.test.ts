/** What can be tested of `Session.connect` without a Spark. The rest is in test/spark/. */
import { inspect, promisify } from "node:util";
import { Server, ServerCredentials, status } from "@grpc/grpc-js";
import { expect, test } from "vitest";
import { parseAddress } from "../../src/backends/connect/address.js";
import { Session } from "../../src/index.js";
import { expectFailure } from "./support.js";

const TOKEN = "s3cret-token";

/** Refuses every session, quoting the credentials that it was given. */
async function tactlessServer() {
  const server = new Server();
  const same = (bytes) => bytes;
  const refuse = (call, reply) =>
    reply({ code: status.UNAUTHENTICATED, details: `Unknown ${call.metadata.get("authorization")}` });
  server.register("/spark.connect.SparkConnectService/Config", refuse, same, same, "unary");
  const port = await promisify(server.bindAsync).call(
    server,
    "127.0.0.1:0",
    ServerCredentials.createInsecure(),
  );
  return { server, address: `sc://127.0.0.1:${port}` };
}

test.each([
  ["sc://spark", { target: "spark:15002", useTls: false }],
  ["sc://[::1]:99/", { target: "[::1]:99" }],
  ["sc://spark:443/;use_ssl=true;user_id=a%20b", { useTls: true, userId: "a b" }],
  [
    "sc://spark/;token=a==;use_ssl=false;x-cluster=7",
    { useTls: true, token: "a==", headers: { "x-cluster": "7" } },
  ],
  ["sc://localhost/;token=a", { useTls: false }],
])("reads %s", (text, expected) => {
  expect(parseAddress(text)).toMatchObject(expected);
});

test.each([
  "http://spark/;token=",
  "sc://spark;token=",
  "sc://spark:99999/;token=",
  "sc://spark/;",
  "sc://spark/;token=%0A",
  "sc://spark/;key-bin=",
])("refuses %s without quoting it", (text) => {
  expect(() => parseAddress(text + TOKEN)).toThrow(/connection string/);
  expect(() => parseAddress(text + TOKEN)).not.toThrow(TOKEN);
});

test("a token reaches the server, and no error", async () => {
  const { server, address } = await tactlessServer();
  const error = await Session.connect(`${address}/;token=${TOKEN}`).catch((thrown) => thrown);
  server.forceShutdown();
  expect(error.errorClass).toBe("CONNECTION_REJECTED");
  expect(error.message).toContain("Bearer <token>");
  expect(inspect(error, { depth: null })).not.toContain(TOKEN);
});

test(
  "a server that is gone is a quick error, and guards that a cluster cannot keep are refused",
  { timeout: 5000 },
  async () => {
    const { server, address } = await tactlessServer();
    await promisify(server.tryShutdown).call(server);
    await expectFailure(() => Session.connect(address), "CONNECTION_FAILED", address.slice(5));
    await expectFailure(
      () => Session.connect(address, { readOnly: true }),
      "UNSUPPORTED_FEATURE",
      "readOnly",
    );
    await expectFailure(
      () => Session.connect(address, { fileAccess: [] }),
      "UNSUPPORTED_FEATURE",
      "fileAccess",
    );
  },
);
