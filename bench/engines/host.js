// Runs one JavaScript engine for `Peer`.
import { createInterface } from "node:readline";

const [name, threads] = process.argv.slice(2);
const { start } = await import(`./${name}.js`);
const engine = await start(Number(threads));

async function answer(request) {
  if (request.kind === "close") return { peakBytes: process.resourceUsage().maxRSS * 1024 };
  if (request.kind === "open") {
    for (const [table, path] of Object.entries(request.tables)) {
      await engine.open(table, path, request.inMemory);
    }
    return {};
  }
  const began = performance.now();
  const rows = await engine.run(request.sql, request);
  const milliseconds = performance.now() - began;
  const text = (value) => (value === null || value === undefined ? null : String(value));
  return { milliseconds, rows: rows.map((row) => row.map(text)) };
}

for await (const line of createInterface({ input: process.stdin })) {
  const reply = await answer(JSON.parse(line)).catch((error) => ({ error: String(error).split("\n")[0] }));
  console.log(JSON.stringify(reply));
}
process.exit(0);
