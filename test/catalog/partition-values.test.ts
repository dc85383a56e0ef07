import { test } from "vitest";
import { checkQuery } from "../support/sql.js";

test("a partition value that no folder can be named after is NULL", () =>
  checkQuery("SELECT note, region FROM visits ORDER BY note", "\tNULL\nb\tNULL\nc\t ", {
    setup: [
      "CREATE TABLE visits USING parquet PARTITIONED BY (region) AS SELECT '' AS note, '' AS region",
      "INSERT INTO visits VALUES ('b', '__HIVE_DEFAULT_PARTITION__'), ('c', ' ')",
    ],
  }));
