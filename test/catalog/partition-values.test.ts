import { expect, test } from "vitest";
import { Session } from "../../src/index.js";
import { checkQuery } from "../support/sql.js";

test("a partition value that no folder can be named after is NULL", () =>
  checkQuery("SELECT note, region FROM visits ORDER BY note", "\tNULL\nb\tNULL\nc\t ", {
    setup: [
      "CREATE TABLE visits USING parquet PARTITIONED BY (region) AS SELECT '' AS note, '' AS region",
      "INSERT INTO visits VALUES ('b', '__HIVE_DEFAULT_PARTITION__'), ('c', ' ')",
    ],
  }));

test("PARTITION cannot name the empty value", async () => {
  const session = new Session({ threads: 1 });
  await session.sql("CREATE TABLE visits (n INT, region STRING) USING parquet PARTITIONED BY (region)");
  await expect(
    session.sql("INSERT OVERWRITE visits PARTITION (region = '') VALUES (1)"),
  ).rejects.toMatchObject({
    errorClass: "_LEGACY_ERROR_TEMP_1076",
  });
});
