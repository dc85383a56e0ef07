import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { expectRows, openSession } from "./support.js";

const spark = openSession();
const folder = mkdtempSync(join(tmpdir(), "tungstite-"));
afterAll(() => rmSync(folder, { recursive: true }));

test.each(["parquet", "csv", "json", "arrow"])("%s is written and read back", async (format) => {
  const path = join(folder, `rows.${format}`);
  await spark
    .createDataFrame([{ id: 1, name: "a" }, { id: 2 }])
    .write[format](path, format === "csv" ? { header: true } : {});
  await expectRows((await spark.read[format](path)).select("id", "name"), ["1 a", "2 NULL"]);
});

test("bytes may come as an ArrayBuffer", async () => {
  await expectRows(await spark.read.json(new TextEncoder().encode('{"n": 1}').buffer), ["1"]);
});

test("a cancelled write leaves nothing", async () => {
  const path = join(folder, "cancelled");
  const written = spark.range(1e12).write.csv(path, { signal: AbortSignal.timeout(20) });
  await expect(written).rejects.toMatchObject({ name: "TimeoutError" });
  expect(existsSync(path)).toBe(false);
});
