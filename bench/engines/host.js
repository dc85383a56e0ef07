// Runs one JavaScript engine for `Peer`.
import { existsSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";

const [name, threads] = process.argv.slice(2);
const { start } = await import(`./${name}.js`);
const engine = await start(Number(threads));

const STATUS = "/proc/self/status";

/** On Linux `maxRSS` starts at the size of the parent, which is large once it has generated data. */
function peakKilobytes() {
  if (!existsSync(STATUS)) return process.resourceUsage().maxRSS;
  return Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(STATUS, "latin1"))[1]);
}

/** A write is compared by a query over the file that it made. */
async function readBack({ path, check }) {
  await engine.open("written", path, false);
  return engine.run(check, {});
}

async function answer(request) {
  if (request.kind === "close") return { peakBytes: peakKilobytes() * 1024 };
  if (request.kind === "open") {
    for (const [table, path] of Object.entries(request.tables)) {
      await engine.open(table, path, request.inMemory);
    }
    return {};
  }
  const began = performance.now();
  const { before, sql, write } = request;
  // A statement is timed together with a query that checks what it did.
  if (before !== undefined) await engine.run(before, request);
  const result = await (write === undefined ? engine.run(sql, request) : engine.write(sql, write.path));
  const milliseconds = performance.now() - began;
  const rows = write === undefined ? result : await readBack(write);
  const text = (value) => (value === null || value === undefined ? null : String(value));
  return { milliseconds, rows: rows.map((row) => row.map(text)) };
}

for await (const line of createInterface({ input: process.stdin })) {
  const reply = await answer(JSON.parse(line)).catch((error) => ({ error: String(error).split("\n")[0] }));
  console.log(JSON.stringify(reply));
}
process.exit(0);
