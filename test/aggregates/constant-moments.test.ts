import { test } from "vitest";
import { checkQuery } from "../support/sql.js";

// 3.5 / 41 * 41 is not 3.5 in doubles.
test("equal values have no variance, in whatever parts they come", async () => {
  const parts = [41, 3, 5].map((rows) => `SELECT 3.5D AS x FROM range(${rows})`).join(" UNION ALL ");
  await checkQuery(`SELECT stddev(x), skewness(x), covar_pop(x, x) FROM (${parts})`, "0.0\tNULL\t0.0");
});
