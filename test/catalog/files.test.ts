import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { textOf } from "../support/sql.js";

const root = mkdtempSync(join(tmpdir(), "tungstite-access-"));
for (const folder of ["open/data", "open/mixed", "open-not", "closed"]) {
  mkdirSync(join(root, folder), { recursive: true });
}
for (const file of ["open/data/a.csv", "open-not/a.csv", "closed/a.csv"]) {
  writeFileSync(join(root, file), "n,s\n1,x\n2,y\n");
}
symlinkSync(join(root, "closed"), join(root, "open/door"));
symlinkSync(join(root, "closed/a.csv"), join(root, "open/mixed/a.csv"));
symlinkSync(join(root, "open/data"), join(root, "open/alias"));
afterAll(() => rmSync(root, { recursive: true }));

const openSession = () => new Session({ fileAccess: [join(root, "open")], threads: 1 });
const denied = { errorClass: "FILE_ACCESS_DENIED" };

test.each(["open/data/a.csv", "open/data", "open/data/*.csv", "open/alias", "closed/../open/data"])(
  "reads %s",
  async (path) => {
    expect(await textOf(await openSession().sql(`SELECT sum(n) FROM csv.\`${root}/${path}\``))).toBe("3");
  },
);

test.each([
  "closed/a.csv",
  "closed/missing.csv",
  "open-not/a.csv",
  "open/../closed/a.csv",
  "open/door/a.csv",
  "open/door/missing.csv",
  "open/mixed",
  "open/mixed/*.csv",
  "open/d*r/missing.csv",
  "*/a.csv",
])("refuses %s", async (path) => {
  await expect(openSession().sql(`TABLE csv.\`${root}/${path}\``)).rejects.toMatchObject(denied);
  await expect(
    openSession().sql(`CREATE TABLE t USING csv LOCATION '${root}/${path}'`),
  ).rejects.toMatchObject(denied);
});

test("no folder is open by default", async () => {
  await expect(new Session().sql(`TABLE csv.\`${root}/open/data\``)).rejects.toMatchObject(denied);
});

test("a table of files takes a schema and options, and REFRESH finds new files", async () => {
  const session = openSession();
  const folder = join(root, "open/growing");
  mkdirSync(folder);
  writeFileSync(join(folder, "1.csv"), "1|x\n");
  await session.sql(
    `CREATE TEMPORARY VIEW v (n INT, s STRING) USING csv OPTIONS (path '${folder}', sep '|', header false)`,
  );
  await session.sql("CACHE TABLE v");
  writeFileSync(join(folder, "2.csv"), "2|y\n");
  expect(await textOf(await session.sql("TABLE v"))).toBe("1\tx");
  await session.sql("REFRESH TABLE v");
  expect(await textOf(await session.sql("TABLE v"))).toBe("1\tx\n2\ty");
});
