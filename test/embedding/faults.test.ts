// Each program breaks something under the built package, so it runs in a process of its own.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { runNode, scratchProject } from "./support.js";

const PRELUDE = `
  import { syncBuiltinESMExports } from "node:module";
  import { Session } from "tungstite";
  const outcomeOf = async (spark, sql) =>
    (await spark.sql(sql)).collect({ rows: "arrays", values: "json" }).catch((error) => error.message);`;

function runProgram(source, folder = scratchProject(), ...flags) {
  return runNode(folder, ...flags, "--input-type=module", "-e", PRELUDE + source);
}

it("a worker that dies fails only its query, and is replaced", () => {
  const outcomes = runProgram(`
    import { Worker } from "node:worker_threads";
    const { postMessage } = Worker.prototype;
    let threads;
    const spark = new Session({ threads: 2, onQuery: (report) => (threads = report.threads) });
    const SUM = "SELECT sum(id % 4) FROM range(2000000)";
    const onTwoThreads = async () => {
      for (;;) {
        const outcome = await outcomeOf(spark, SUM);
        if (threads === 2) return outcome;
      }
    };
    await onTwoThreads();

    Worker.prototype.postMessage = function () { this.terminate(); };
    const both = await Promise.all([outcomeOf(spark, SUM), outcomeOf(new Session({ threads: 1 }), SUM)]);
    Worker.prototype.postMessage = postMessage;
    console.log(JSON.stringify([...both, await onTwoThreads()]));`);
  expect(outcomes).toEqual([expect.stringContaining("worker thread died"), [["3000000"]], [["3000000"]]]);
});

it("many computed strings come back whole from a worker", () => {
  const outcome = runProgram(`
    let threads;
    const spark = new Session({ threads: 2, onQuery: (report) => (threads = report.threads) });
    const TEXTS = "SELECT id, if(id % 7 = 0, NULL, concat('é', id)) FROM range(1000000)";
    let rows;
    while (threads !== 2) rows = await (await spark.sql(TEXTS)).collect({ rows: "arrays", values: "plain" });
    const right = rows.filter(([id, text], index) => id === index && text === (id % 7 === 0 ? null : "é" + id));
    console.log(right.length);`);
  expect(outcome).toBe(1_000_000);
});

it("a full disk is a clear error, which leaves no file behind or open", () => {
  const folder = scratchProject();
  const result = runProgram(
    `import fs from "node:fs";
    const { closeSync, writeSync } = fs;
    const open = new Set();
    let writes = 0;
    fs.writeSync = (file, ...rest) => {
      open.add(file);
      if (++writes > 3) throw Object.assign(new Error("no space left"), { code: "ENOSPC" });
      return writeSync(file, ...rest);
    };
    fs.closeSync = (file) => (open.delete(file), closeSync(file));
    syncBuiltinESMExports();
    const spark = new Session({ memoryLimit: 1e6, spillDirectory: "spill" });
    const outcome = await outcomeOf(spark, "SELECT id FROM range(1000000) ORDER BY -id");
    console.log(JSON.stringify({ outcome, open: open.size }));`,
    folder,
  );
  expect(result).toEqual({ outcome: expect.stringMatching(/LIMIT_EXCEEDED.DISK.*disk is full/), open: 0 });
  expect(readdirSync(join(folder, "spill"))).toEqual([]);
});

it("a stream that is not being read closes its spill file when it is cancelled or dropped", () => {
  const counts = runProgram(
    `import fs from "node:fs";
    import { setTimeout } from "node:timers/promises";
    const { closeSync, unlinkSync } = fs;
    let open = 0;
    fs.unlinkSync = (path) => (open++, unlinkSync(path));
    const spark = new Session({ memoryLimit: 1e6 });
    const start = async (signal) => {
      const frame = await spark.sql("SELECT id FROM range(100000) ORDER BY -id");
      const reader = frame.stream({ signal })[Symbol.asyncIterator]();
      await reader.next();
      return reader;
    };
    await start().then((reader) => reader.return());
    open = 0;
    fs.closeSync = (file) => (open--, closeSync(file));
    syncBuiltinESMExports();

    const controller = new AbortController();
    const reader = await start(controller.signal);
    await start();
    const counts = [open];
    controller.abort();
    await setTimeout(10);
    counts.push(open <= 1);
    for (let tries = 0; open > 0 && tries < 100; tries++) await setTimeout(10, gc());
    console.log(JSON.stringify([...counts, open, await reader.next().catch(({ name }) => name)]));`,
    scratchProject(),
    "--expose-gc",
  );
  expect(counts).toEqual([2, true, 0, "AbortError"]);
});

it.each([
  "SELECT sequence(id, 500000) FROM range(1000)",
  "SELECT size(transform(sequence(id, 10000), x -> sequence(x, 100000))) FROM range(1)",
  "SELECT array_repeat(array_repeat(id, 100000), 100000) FROM range(1)",
])("the process outlives %s", (sql) => {
  const source = `const spark = new Session({ threads: 1 });
    console.log(JSON.stringify([await outcomeOf(spark, "${sql}"), await outcomeOf(spark, "SELECT 1")]));`;
  const outcomes = runProgram(source, scratchProject(), "--max-old-space-size=128");
  expect(outcomes).toEqual([expect.stringContaining("LIMIT_EXCEEDED.MEMORY"), [[1]]]);
});

// A group's set lies outside the heap, so it is the memory limit that stops it.
it("the process outlives a set of two billion values", () => {
  const source = `const spark = new Session({ threads: 1, memoryLimit: 2 ** 26 });
    const sql = "SELECT size(collect_set(id)) FROM range(2000000000)";
    console.log(JSON.stringify([await outcomeOf(spark, sql), await outcomeOf(spark, "SELECT 1")]));`;
  const outcomes = runProgram(source, scratchProject(), "--max-old-space-size=128");
  expect(outcomes).toEqual([expect.stringContaining("LIMIT_EXCEEDED.MEMORY"), [[1]]]);
});
