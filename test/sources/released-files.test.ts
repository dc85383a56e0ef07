/** Files that a release wrote must always open. `fixtures/released/write.js` holds the rows that it was given. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FILE_FORMATS, formatOfPath } from "../../src/sources/files/index.js";
import { days, fixture, folderWith, micros, read, write } from "./support.js";

const released = (name) => fixture(`released/0.1.0/${name}`);

/** Text does not keep its types. */
function readAs(name, schema) {
  const format = formatOfPath(name);
  return read(format, released(name), format === "csv" || format === "json" ? { schema } : {});
}

test.each([
  "flat.parquet",
  "flat-gzip.parquet",
  "flat.arrow",
  "flat.arrows",
  "flat.csv",
  "flat.csv.gz",
  "flat.json",
])("%s", async (name) => {
  const schema =
    "n:int,big:bigint,real:double,exact:decimal(22,2),flag:boolean,text:string,day:date,instant:timestamp,local:timestamp_ntz";
  const times = [days("2024-02-29"), micros("2024-02-29T12:34:56.789Z") + 12n, -1_000_000n];
  expect(await readAs(name, `struct<${schema}>`)).toEqual({
    schema,
    rows: [
      [1, 9007199254740993n, 1.5, 1234567890123456789012n, true, 'é, "x"\ny', ...times],
      [2, null, null, null, null, "", null, null, null],
    ],
  });
});

test.each(["nested.parquet", "nested.arrow", "nested.json"])("%s", async (name) => {
  const schema = "list:array<int>,pairs:map<string,int>,record:struct<a:string>,bytes:binary";
  expect(await readAs(name, `struct<${schema}>`)).toEqual({
    schema,
    rows: [[[1, null], { keys: ["k"], values: [2] }, ["x"], Uint8Array.of(0x41, 0x42)]],
  });
});

test.each(FILE_FORMATS)("partitions of %s open, and take more rows", async (format) => {
  const path = join(folderWith(), "parted");
  cpSync(released(`parted-${format}`), path, { recursive: true });
  await write(format, path, "n INT, p STRING", [[3, "a/b=c"]], { mode: "append", partitionBy: "p" });
  const { rows } = await read(format, path);
  expect(rows.map(([n, p]) => `${n} ${p}`).sort()).toEqual(["1 a/b=c", "2 null", "3 a/b=c"]);
});

test("a file that an append turned into a folder", async () => {
  expect((await read("parquet", released("appended.parquet"))).rows).toEqual([
    [1, "a/b=c"],
    [2, null],
  ]);
});
