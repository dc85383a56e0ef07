import { mkdirSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { FILE_FORMATS } from "../../src/sources/files/index.js";
import { textOf } from "../support/sql.js";
import { folderWith, write } from "./support.js";

const OVERWRITE = { mode: "overwrite" };

async function viewOver(format, path, options = {}) {
  const session = new Session({ threads: 1 });
  (await session.read[format](path, options)).createOrReplaceTempView("v");
  return async (sql) => textOf(await session.sql(sql));
}

describe.each(FILE_FORMATS)("a view of %s", (format) => {
  const QUERIES = ["SELECT count(*) FROM v", "SELECT n FROM v WHERE n > 5"];

  test.each(["out", `out.${format}`])(
    "fails once %s is replaced or deleted, until it is refreshed",
    async (name) => {
      const path = join(folderWith(), name);
      await write(format, path, "n INT", [[1], [2]]);
      const ask = await viewOver(format, path);
      expect(await Promise.all(QUERIES.map(ask))).toEqual(["2", ""]);

      await write(format, path, "n INT", [[3], [4], [9]], OVERWRITE);
      for (const query of QUERIES) {
        await expect(ask(query)).rejects.toThrow(/FAILED_READ_FILE.*REFRESH TABLE/);
      }
      await ask("REFRESH TABLE v");
      expect(await Promise.all(QUERIES.map(ask))).toEqual(["3", "9"]);

      rmSync(path, { recursive: true });
      for (const query of QUERIES) await expect(ask(query)).rejects.toThrow(/FILE_NOT_EXIST/);
      await expect(ask("REFRESH TABLE v")).rejects.toThrow(/PATH_NOT_FOUND/);
    },
  );

  test("keeps its columns when it is refreshed, or says that it cannot", async () => {
    const path = join(folderWith(), "out");
    await write(format, path, "n DOUBLE", [[1.5]]);
    const ask = await viewOver(format, path);
    await write(format, path, "a INT, n DOUBLE", [[7, 2.5]], OVERWRITE);
    await ask("REFRESH TABLE v");
    expect(await ask("TABLE v")).toBe("2.5");

    await write(format, path, "other DOUBLE", [[3.5]], OVERWRITE);
    await ask("REFRESH TABLE v");
    await expect(ask("TABLE v")).rejects.toThrow(/The column `n` .* has changed/);
  });
});

test("a filter that skips every partition does not hide that they were replaced", async () => {
  const path = join(folderWith(), "out");
  await write("parquet", path, "n INT, p INT", [[1, 1]], { partitionBy: "p" });
  const ask = await viewOver("parquet", path);
  await write("parquet", path, "n INT, p INT", [[2, 2]], { partitionBy: "p", ...OVERWRITE });
  await expect(ask("SELECT n FROM v WHERE p = 2")).rejects.toThrow(/FILE_NOT_EXIST/);
});

test("a file is told from another of the same size and time", async () => {
  const folder = folderWith({ "a.csv": "n\n1\n", "b.csv": "n\n2\n" });
  const [path, other] = ["a.csv", "b.csv"].map((name) => join(folder, name));
  for (const file of [path, other]) utimesSync(file, 1, 1);
  const ask = await viewOver("csv", path);
  renameSync(other, path);
  await expect(ask("TABLE v")).rejects.toThrow(/has changed/);
});

test("REFRESH reaches the files under other views and subqueries, and drops a cached copy", async () => {
  const folder = folderWith({ "a.csv": "n\n1\n" });
  const ask = await viewOver("csv", folder);
  await ask("CREATE TEMPORARY VIEW total AS SELECT (SELECT sum(n) FROM v)");
  await ask("CACHE TABLE total");
  writeFileSync(join(folder, "b.csv"), "n\n2\n");
  expect(await ask("TABLE total")).toBe("1");
  await ask("REFRESH TABLE total");
  expect(await ask("TABLE total")).toBe("3");
});

describe("the folder of a Delta Lake table", () => {
  const add = (path, more = {}) => ({ add: { path, ...more } });
  const remove = (path) => ({ remove: { path } });
  const entry = (root, version, kind) =>
    join(root, "_delta_log", `${String(version).padStart(20, "0")}.${kind}`);
  const commit = (root, version, actions) =>
    writeFileSync(
      entry(root, version, "json"),
      actions.map((action) => `${JSON.stringify(action)}\n`).join(""),
    );

  /** Each file holds the number in its name. */
  async function tableWith(commits) {
    const root = folderWith();
    for (const [index, name] of ["p=a/1", "p=a/2", "p=b c/3"].entries()) {
      await write("parquet", join(root, `${name}.parquet`), "n INT", [[index + 1]]);
    }
    mkdirSync(join(root, "_delta_log"));
    for (const [version, actions] of Object.entries(commits)) commit(root, version, actions);
    return root;
  }
  const [ONE, TWO, THREE] = ["p=a/1.parquet", "p=a/2.parquet", "p=b%20c/3.parquet"];
  const numbersAt = async (path) => (await viewOver("parquet", path))("SELECT n FROM v");

  test("gives only the files that its log has added and not removed", async () => {
    expect(await numbersAt(await tableWith([[add(ONE)], [add(THREE)]]))).toBe("1\n3");
    const root = await tableWith([
      [add(ONE), add(THREE)],
      [add(TWO), remove(ONE)],
    ]);
    expect(await numbersAt(root)).toBe("2\n3");
    expect(await numbersAt(join(root, "p=a"))).toBe("2");
    expect(await numbersAt(join(root, "*/*.parquet"))).toBe("2\n3");
    expect(await numbersAt(join(root, ONE))).toBe("1");
  });

  test("starts from a checkpoint where the first commits are gone", async () => {
    const root = await tableWith({ 10: [add(TWO)], 11: [remove(ONE)] });
    const checkpoint = join(folderWith(), "checkpoint.parquet");
    await write("parquet", checkpoint, "add STRUCT<size: INT, path: STRING>", [
      [[0, ONE]],
      [[0, TWO]],
      [[0, THREE]],
    ]);
    renameSync(checkpoint, entry(root, 10, "checkpoint.parquet"));
    expect(await numbersAt(root)).toBe("2\n3");
  });

  test.each([
    [{ 0: [add(ONE)], 2: [add(TWO)] }, "lacks version 1"],
    [{}, "lacks version 0"],
    [[[add(ONE)], [add(ONE, { deletionVector: {} }), remove(ONE)]], "deletion vectors"],
    [[[add(ONE), { metaData: { configuration: { "delta.columnMapping.mode": "name" } } }]], "column mapping"],
    [[[add(ONE), { metaData: { partitionColumns: ["p", "q"] } }]], "partition values"],
    [
      [[add(ONE), { protocol: { minReaderVersion: 3, readerFeatures: ["catalogManaged"] } }]],
      "catalogManaged",
    ],
    [[[add(ONE), add("s3://bucket/4.parquet")]], "relative paths"],
    [[[add(ONE)], [remove(ONE)]], "has no file"],
    [[[add(ONE), add("p=a/4.parquet")]], "is missing"],
  ])("is refused with the log %j", async (commits, reason) => {
    const { message } = await numbersAt(await tableWith(commits)).catch((error) => error);
    expect(message).toContain("Delta Lake");
    expect(message).toContain(reason);
  });

  test("fails under a view once rows are deleted, until it is refreshed", async () => {
    const root = await tableWith([[add(ONE)]]);
    const ask = await viewOver("parquet", root);
    commit(root, 1, [add(TWO)]);
    expect(await ask("SELECT n FROM v")).toBe("1");
    commit(root, 2, [remove(ONE)]);
    await expect(ask("SELECT count(*) FROM v")).rejects.toThrow(/Delta Lake.*REFRESH TABLE/);
    await ask("REFRESH TABLE v");
    expect(await ask("SELECT n FROM v")).toBe("2");
  });

  test.each(["", "p=a", "p=z", "more.parquet"])("takes no plain write at %j", async (name) => {
    const root = await tableWith([[add(ONE)]]);
    for (const mode of ["append", "overwrite"]) {
      await expect(write("parquet", join(root, name), "n INT", [[9]], { mode })).rejects.toThrow(
        /Delta Lake/,
      );
    }
    expect(await numbersAt(root)).toBe("1");
  });
});

test.each([
  ["Iceberg", "t/metadata/v1.metadata.json"],
  ["Hudi", "t/.hoodie/hoodie.properties"],
])("the folder of an %s table is neither read nor written", async (name, marker) => {
  const folder = folderWith({ [marker]: "", "t/data/a.parquet": "" });
  for (const path of [".", "t", "t/data", "t/data/*.parquet", "*/data"]) {
    await expect(viewOver("parquet", join(folder, path))).rejects.toThrow(`Apache ${name} table`);
  }
  await expect(write("parquet", join(folder, "t/data"), "n INT", [[1]], OVERWRITE)).rejects.toThrow(name);
});

test("a folder that is only named metadata makes no Iceberg table", async () => {
  const folder = folderWith({ "metadata/notes.json": "" });
  await write("parquet", join(folder, "data"), "n INT", [[1]]);
  expect(await (await viewOver("parquet", join(folder, "data")))("TABLE v")).toBe("1");
});
