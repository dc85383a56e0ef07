// Reports how long heavy work holds the event loop, and how soon it heeds a signal. Each case has its own process.
// Usage: node bench/stalls.js [--threads N] [--aborts N] [part of a case's name | a file to read]...
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { CASES, readFile } from "./stall-cases.js";
import { milliseconds } from "./thread-clock.js";

/** Runs a case, and aborts it in the first turn of the event loop after `abortAfter` milliseconds. */
async function watch(run, context, abortAfter = Infinity) {
  const controller = new AbortController();
  const began = milliseconds();
  const holds = [];
  let turnBegan = began;
  let abortedAt;
  const endTurn = () => {
    const now = milliseconds();
    holds.push(now - turnBegan);
    turnBegan = now;
    if (now - began < abortAfter || abortedAt !== undefined) return;
    abortedAt = now;
    controller.abort();
  };
  const timer = setInterval(endTurn, 1);
  try {
    await run({ ...context, signal: controller.signal });
  } catch (error) {
    if (error !== controller.signal.reason) throw error;
  } finally {
    clearInterval(timer);
  }
  endTurn();
  const longestHold = holds.reduce((longest, hold) => Math.max(longest, hold));
  return { total: turnBegan - began, longestHold, toRejection: turnBegan - (abortedAt ?? turnBegan) };
}

async function measure(name, { threads, aborts }) {
  const { options, prepare, run } = CASES[name] ?? {
    run: ({ spark, signal }) => readFile(spark, name, signal),
  };
  const { Session } = await import("../dist/index.js");
  const spark = new Session({ threads: threads && Number(threads), ...options });
  const context = { spark, folder: mkdtempSync(join(tmpdir(), "stalls-")) };
  try {
    // The first query of a process also loads and warms the engine's own code.
    await (await spark.sql("SELECT id % 2, count(*) FROM range(9) GROUP BY 1 ORDER BY 1")).collect();
    await prepare?.(context);
    const { total, longestHold } = await watch(run, context);
    const delays = [];
    for (let part = 1; part <= aborts; part++) {
      delays.push((await watch(run, context, (total * part) / (Number(aborts) + 1))).toRejection);
    }
    return [total, longestHold, Math.max(0, ...delays)];
  } finally {
    rmSync(context.folder, { recursive: true });
  }
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    threads: { type: "string" },
    aborts: { type: "string", default: "3" },
    case: { type: "string" },
  },
});

if (options.case !== undefined) {
  const figures = await measure(options.case, options);
  console.log(`| ${options.case} | ${figures.map(Math.round).join(" | ")} |`);
} else {
  const matching = (part) =>
    existsSync(part) ? part : Object.keys(CASES).filter((name) => name.includes(part));
  console.log("| Work | In all (ms) | Longest hold (ms) | From abort to rejection (ms) |");
  console.log("| --- | --: | --: | --: |");
  for (const name of positionals.length === 0 ? Object.keys(CASES) : positionals.flatMap(matching)) {
    const script = [fileURLToPath(import.meta.url), ...process.argv.slice(2), "--case", name];
    execFileSync(process.execPath, script, { stdio: "inherit" });
  }
}
