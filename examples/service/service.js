// An HTTP service that runs its clients' SQL in a session.
//
// POST /query takes { sql, parameters?, timeoutMs? } and answers in JSON Lines: first { columns }, then an array
// for each row, and last { rows } or, if the query fails on the way, { error }.
import { once } from "node:events";
import { createServer } from "node:http";
import { QueryError } from "tungstite";

const MAX_BODY_BYTES = 100_000;
const MAX_TIMEOUT_MS = 10_000;
/** Each may use the session's whole `memoryLimit`. */
const MAX_RUNNING_QUERIES = 64;

class Refusal extends Error {
  constructor(status, errorClass, message) {
    super(message);
    this.status = status;
    this.errorClass = errorClass;
  }
}

export function createService(spark) {
  let running = 0;
  return createServer({ requestTimeout: MAX_TIMEOUT_MS }, async (request, response) => {
    try {
      const query = await readQuery(request);
      if (running >= MAX_RUNNING_QUERIES) throw new Refusal(503, "BUSY", "Too many queries are running.");
      running++;
      await answer(spark, query, response).finally(() => running--);
    } catch (error) {
      fail(response, error);
    }
  });
}

async function readQuery(request) {
  if (request.method !== "POST" || request.url !== "/query") {
    throw new Refusal(404, "NOT_FOUND", "Use POST /query.");
  }
  // A page of another site cannot send this type unless the service agrees to it.
  if (!request.headers["content-type"]?.startsWith("application/json")) {
    throw new Refusal(415, "BAD_REQUEST", "The content type must be application/json.");
  }
  const { sql, parameters = {}, timeoutMs = MAX_TIMEOUT_MS } = (await readJson(request)) ?? {};
  if (typeof sql !== "string" || typeof timeoutMs !== "number") {
    throw new Refusal(400, "BAD_REQUEST", "The body needs a string `sql`, and `timeoutMs` must be a number.");
  }
  return { sql, parameters, timeoutMs: Math.min(Math.max(timeoutMs, 0), MAX_TIMEOUT_MS) };
}

async function readJson(request) {
  const chunks = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (size > MAX_BODY_BYTES) {
    throw new Refusal(413, "TOO_LARGE", `A body has at most ${MAX_BODY_BYTES} bytes.`);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch (error) {
    throw new Refusal(400, "BAD_REQUEST", error.message);
  }
}

async function answer(spark, { sql, parameters, timeoutMs }, response) {
  const controller = new AbortController();
  const { signal } = controller;
  const timeOut = () => controller.abort(new Refusal(504, "TIMEOUT", `The query took over ${timeoutMs} ms.`));
  const timer = setTimeout(timeOut, timeoutMs);
  response.on("close", () => controller.abort(new Refusal(499, "CANCELLED", "The client left.")));

  try {
    const result = await spark.sql(sql, parameters, { signal });
    // The status waits for the first rows, so that most failures get one of their own.
    let heading = [{ columns: result.dtypes.map(([name, type]) => ({ name, type })) }];
    let count = 0;
    response.setHeader("content-type", "application/jsonl");
    for await (const rows of result.stream({ rows: "arrays", values: "json", signal })) {
      // While this waits for a slow client, so does the query.
      if (!response.write(jsonLines([...heading, ...rows]))) await once(response, "drain", { signal });
      heading = [];
      count += rows.length;
    }
    response.end(jsonLines([...heading, { rows: count }]));
  } catch (error) {
    throw signal.aborted ? signal.reason : error;
  } finally {
    clearTimeout(timer);
  }
}

function fail(response, error) {
  const { status, errorClass, message } = refusalFor(error);
  // A client that has stopped reading must not keep the connection and its buffers.
  if (response.writableNeedDrain) return response.destroy();
  if (!response.headersSent) response.writeHead(status, { "content-type": "application/jsonl" });
  return response.end(jsonLines([{ error: { errorClass, message } }]));
}

function refusalFor(error) {
  if (error instanceof Refusal) return error;
  if (error instanceof QueryError && error.errorClass !== "INTERNAL_ERROR") {
    return new Refusal(400, error.errorClass, error.message);
  }
  console.error(error);
  return new Refusal(500, "INTERNAL_ERROR", "The service failed.");
}

function jsonLines(values) {
  return values.map((value) => `${JSON.stringify(value)}\n`).join("");
}
