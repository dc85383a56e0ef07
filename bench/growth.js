// Shows how the time of a statement grows with its size: from the text to the rows, at a tenth of the size and in full.
// Each case has its own process, with a heap of 512 MB. The aims are 2 s, and at most 15 times the time of a tenth.
// Usage: node bench/growth.js [part of a case's name]...
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { CASES } from "./growth-cases.js";
import { milliseconds } from "./thread-clock.js";

const MAX_MILLISECONDS = 2000;
const MAX_RATIO = 15;

async function timeOf({ prepare, make }, size) {
  const { Session } = await import("../dist/index.js");
  const functions = await import("../dist/functions.js");
  const spark = new Session({ threads: 1, execution: "compiled" });
  await prepare?.(spark, size);
  const began = milliseconds();
  let isRefused = false;
  try {
    await (await make(spark, size, functions)).collect();
  } catch (error) {
    if (!error.errorClass?.startsWith("LIMIT_EXCEEDED")) throw error;
    isRefused = true;
  }
  const time = milliseconds() - began;
  await spark.close();
  return { time, isRefused };
}

/** A still smaller statement goes first, so that neither time includes loading the engine. */
async function measure(growing) {
  await timeOf(growing, 2);
  return [await timeOf(growing, growing.size / 10), await timeOf(growing, growing.size)];
}

function lineFor(name) {
  const args = ["--max-old-space-size=512", fileURLToPath(import.meta.url), "--case", name];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", timeout: 20_000 });
  if (status !== 0) return `failed: ${/^.*Error.*$/im.exec(stderr)?.[0].slice(0, 100) ?? "out of time"}`;
  const outcomes = JSON.parse(stdout);
  const [small, large] = outcomes.map(({ time }) => time);
  if (outcomes[1].isRefused) return `refused after ${large.toFixed(0)} ms`;
  const remark = large > MAX_MILLISECONDS || large > MAX_RATIO * small ? "  over the aim" : "";
  const cells = [`${small.toFixed(0)} ms`, `${large.toFixed(0)} ms`, `${(large / small).toFixed(1)}x`];
  return cells.map((cell) => cell.padStart(9)).join("") + remark;
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { case: { type: "string" } } });
if (values.case !== undefined) console.log(JSON.stringify(await measure(CASES[values.case])));
else {
  for (const [name, { size }] of Object.entries(CASES)) {
    if (positionals.length > 0 && !positionals.some((part) => name.includes(part))) continue;
    console.log(`${name.padEnd(38)}${String(size).padStart(5)} ${lineFor(name)}`);
  }
}
