import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";

const PROGRAM = `
import { Session } from "./src/index.js";
const spark = new Session({ threads: 1 });
const rowsUpTo = (count) => spark.range(count).selectExpr("id", "CAST(id AS STRING)").collect();
console.log(await rowsUpTo(1e9).catch((error) => error.errorClass));
console.log((await rowsUpTo(200_000)).length);
`;

test("a result too large for the heap is an error, and the next query runs", async () => {
  const folder = mkdtempSync(join(tmpdir(), "tungstite-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const outfile = join(folder, "program.mjs");
  await build({
    stdin: { contents: PROGRAM, resolveDir: "." },
    bundle: true,
    format: "esm",
    platform: "node",
    outfile,
  });

  const printed = execFileSync(process.execPath, ["--max-old-space-size=128", outfile], { encoding: "utf8" });
  expect(printed).toBe("LIMIT_EXCEEDED.MEMORY\n200000\n");
});
