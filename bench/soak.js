// Sends mixed queries from 32 clients to the example service on loopback, checks every answer, and samples the
// service's memory. Usage: node bench/soak.js [queries] [parameters | unique]
import { fork } from "node:child_process";
import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { text } from "node:stream/consumers";
import { isDeepStrictEqual } from "node:util";
import { requestNumber } from "./soak-queries.js";

const CLIENTS = 32;
const SAMPLES = 5;
/** For each sample, since a service that has died fails every request. */
const MAX_PRINTED_FAULTS = 50;
const MAX_RUN_MS = 30 * 60_000;
const QUERIES = Number(process.argv[2] ?? 20_000);
const MODES = process.argv[3] === undefined ? ["parameters", "unique"] : [process.argv[3]];

/** Loaded into the service, which is otherwise as it ships. */
const GAUGE = `process.on("message", () => { gc(); process.send(process.memoryUsage()); });`;

async function startService() {
  const service = fork(new URL("../examples/service/main.js", import.meta.url), ["--port", "0", "--quiet"], {
    execArgv: ["--expose-gc", "--import", `data:text/javascript,if (process.send) { ${GAUGE} }`],
    stdio: ["ignore", "pipe", "inherit", "ipc"],
    timeout: MAX_RUN_MS,
    killSignal: "SIGKILL",
  });
  const [banner] = await once(service.stdout, "data");
  return { service, url: /http\S+/.exec(banner)[0] };
}

async function post(url, body, signal) {
  const request = httpRequest(url, {
    method: "POST",
    headers: { "content-type": "application/json" },
    signal,
  });
  request.on("error", () => undefined).end(JSON.stringify(body));
  const [response] = await once(request, "response");
  return { status: response.statusCode, answer: await text(response) };
}

function isExpected({ rows, errorClass }, answer) {
  const lines = answer
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  return errorClass === undefined
    ? isDeepStrictEqual(lines.slice(1), [...rows, { rows: rows.length }])
    : lines.at(-1).error?.errorClass.startsWith(errorClass);
}

/** What came back, if it is not what the request expects. */
async function faultIn(url, { rows, errorClass, leaveAfterMs, ...body }) {
  const signal = leaveAfterMs && AbortSignal.timeout(leaveAfterMs);
  let reply;
  try {
    reply = await post(url, body, signal);
    return signal === undefined && isExpected({ rows, errorClass }, reply.answer) ? undefined : reply;
  } catch (error) {
    return signal?.aborted ? undefined : { ...reply, failure: String(error) };
  }
}

/** Sends requests `from` up to `to`, and gives the number of wrong answers. */
async function sendRange(url, from, to, isUnique) {
  let next = from;
  let wrong = 0;
  const client = async () => {
    while (next < to) {
      const index = next++;
      const request = requestNumber(index, isUnique);
      const began = performance.now();
      const fault = await faultIn(url, request);
      if (fault === undefined) continue;
      const milliseconds = Math.round(performance.now() - began);
      if (wrong++ < MAX_PRINTED_FAULTS) {
        console.error(JSON.stringify({ index, milliseconds, request, ...fault }));
      }
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  return wrong;
}

async function soak(mode) {
  const { service, url } = await startService();
  try {
    const began = performance.now();
    const boundary = (part) => Math.round((QUERIES * part) / SAMPLES);
    const samples = [];
    let wrong = 0;
    for (let part = 0; part < SAMPLES; part++) {
      wrong += await sendRange(url, boundary(part), boundary(part + 1), mode === "unique");
      service.send("measure");
      samples.push((await once(service, "message"))[0]);
    }
    return { wrong, samples, seconds: (performance.now() - began) / 1000 };
  } finally {
    service.kill("SIGKILL");
  }
}

console.log(
  "| Texts | Queries | Wrong | Time (s) | Live heap after each fifth (MB) | Process after each fifth (MB) |",
);
console.log("| --- | --: | --: | --: | --- | --- |");
for (const mode of MODES) {
  const { wrong, samples, seconds } = await soak(mode);
  const series = (key) => samples.map((sample) => Math.round(sample[key] / 1e6)).join(", ");
  console.log(
    `| ${mode} | ${QUERIES} | ${wrong} | ${seconds.toFixed(0)} | ${series("heapUsed")} | ${series("rss")} |`,
  );
  if (wrong > 0) process.exitCode = 1;
}
