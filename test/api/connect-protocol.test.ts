/** The client against a server that follows a script. */
import { promisify } from "node:util";
import { Metadata, Server, ServerCredentials, status } from "@grpc/grpc-js";
import { expect, onTestFinished, test, vi } from "vitest";
import { decode, encode } from "../../src/backends/connect/messages.js";
import { Session } from "../../src/index.js";

const COMPLETE = encode("ExecuteResponse", { id: "1", complete: {} });
const METHODS = ["Config", "ExecutePlan", "ReattachExecute", "ReleaseExecute", "Interrupt", "ReleaseSession"];

/** A failure with a report, as a server sends one. A broken connection has none. */
function reported(code, details, name = "ErrorInfo", detail = { reason: "Exception" }) {
  const metadata = new Metadata();
  const report = { details: [{ typeUrl: `google.rpc.${name}`, value: encode(name, detail) }] };
  metadata.set("grpc-status-details-bin", Buffer.from(encode("Status", report)));
  return { code, details, metadata };
}

/** `answer` gives a failure, the bytes of a response, or nothing for plain success. */
async function scripted(answer = () => undefined) {
  const server = new Server();
  const calls = [];
  for (const method of METHODS) {
    const handle = (stream) => {
      const call = { method, ...decode(method, stream.request), metadata: stream.metadata.getMap() };
      calls.push(call);
      const success = /^(ExecutePlan|ReattachExecute)$/.test(method) ? COMPLETE : new Uint8Array();
      const outcome = answer(call, calls.filter((other) => other.method === method).length) ?? success;
      if (outcome instanceof Uint8Array) stream.write(Buffer.from(outcome), () => stream.end());
      else stream.emit("error", outcome);
    };
    const same = (bytes) => bytes;
    server.register(`/spark.connect.SparkConnectService/${method}`, handle, same, same, "serverStream");
  }
  const port = await promisify(server.bindAsync).call(
    server,
    "127.0.0.1:0",
    ServerCredentials.createInsecure(),
  );
  onTestFinished(() => server.forceShutdown());
  const connect = async (parameters = "", options = {}) => {
    const spark = await Session.connect(`sc://127.0.0.1:${port}/;${parameters}`, options);
    onTestFinished(() => spark.close());
    return spark;
  };
  return { connect, calls, named: (pattern) => calls.filter(({ method }) => pattern.test(method)) };
}

const runCommand = (spark) => spark.range(1).write.parquet("out");

test("every request says who is calling, and a view's name is quoted only if it must be", async () => {
  const { connect, calls, named } = await scripted();
  const spark = await connect("user_agent=reports");
  for (const name of ["daily_sales", "daily sales"]) spark.range(1).createOrReplaceTempView(name);
  await runCommand(spark);
  await spark.close();
  const names = named(/ExecutePlan/).map(({ plan }) => plan.command.createView?.name);
  expect(names).toEqual(["daily_sales", "`daily sales`", undefined]);
  expect(new Set(calls.map(({ clientType }) => clientType))).toEqual(new Set(["reports"]));
});

test("the token comes from the environment, unless the address has one", async () => {
  vi.stubEnv("SPARK_CONNECT_AUTHENTICATE_TOKEN", "outer");
  onTestFinished(() => void vi.unstubAllEnvs());
  const { connect, calls } = await scripted();
  await connect();
  await connect("token=inner");
  expect([calls[0], calls.at(-1)].map(({ metadata }) => metadata.authorization)).toEqual([
    "Bearer outer",
    "Bearer inner",
  ]);
});

test.each([
  ["is unavailable", { code: status.UNAVAILABLE, details: "Starting" }],
  ["asks for a pause", reported(status.RESOURCE_EXHAUSTED, "Busy", "RetryInfo", { delay: { nanos: 1e6 } })],
])("a call is repeated if the server %s", async (_, failure) => {
  const { connect, named } = await scripted(({ method }, count) =>
    method === "Config" && [1, 4].includes(count) ? failure : undefined,
  );
  await connect();
  const operations = named(/Config/).map(({ operation }) => operation);
  expect([operations[1], operations[4]]).toEqual([operations[0], operations[3]]);
});

test("a plan that never arrived is sent again, and one that did is not", async () => {
  const broken = { code: status.UNAVAILABLE, details: "Connection dropped" };
  const unknown = reported(status.INTERNAL, "[INVALID_HANDLE.OPERATION_NOT_FOUND] No such operation.");
  const { connect, named } = await scripted(({ method }, count) => {
    if (method === "ExecutePlan") return broken;
    return method === "ReattachExecute" && count === 1 ? unknown : undefined;
  });
  await runCommand(await connect());
  const calls = named(/ExecutePlan|Reattach/);
  expect(calls.map(({ method }) => method)).toEqual([
    "ExecutePlan",
    "ReattachExecute",
    "ExecutePlan",
    "ReattachExecute",
  ]);
  expect(new Set(calls.map(({ operationId }) => operationId)).size).toBe(1);
});

test("a plan that has answered is never run again", async () => {
  const { connect, named } = await scripted(({ method }) => {
    if (method === "ExecutePlan") return encode("ExecuteResponse", { id: "1" });
    if (method === "ReattachExecute") {
      return reported(status.INTERNAL, "[INVALID_HANDLE.OPERATION_NOT_FOUND] Gone.");
    }
    return undefined;
  });
  await expect(runCommand(await connect())).rejects.toThrow(/OPERATION_NOT_FOUND/);
  expect(named(/ExecutePlan/)).toHaveLength(1);
});

test("a server that refuses all settings is usable only while it has those that decide the answers", async () => {
  const pairs = Object.entries({
    "spark.sql.ansi.enabled": "true",
    "spark.sql.caseSensitive": "false",
    "spark.sql.session.timeZone": "UTC",
  }).map(([key, value]) => ({ key, value }));
  const { connect } = await scripted(({ operation }) => {
    if (operation?.getOption) return encode("ConfigResponse", { pairs });
    const [pair] = operation?.set?.pairs ?? [];
    return pair && reported(status.INTERNAL, `[CONFIG_NOT_AVAILABLE] ${pair.key} is not available.`);
  });
  await runCommand(await connect());
  await expect(connect("", { config: { "spark.sql.ansi.enabled": false } })).rejects.toThrow(
    /CONFIG_NOT_AVAILABLE.*ansi/,
  );
});
