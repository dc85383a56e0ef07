import { Session } from "../../src/index.js";

export async function sessionAfter(statements, options = {}) {
  const spark = new Session({ threads: 1, execution: "compiled", ...options });
  for (const statement of statements) await spark.sql(statement);
  return spark;
}

/** The first column of a query's rows. */
export async function column(spark, text) {
  const rows = await (await spark.sql(text)).collect({ rows: "arrays", values: "plain" });
  return rows.map(([value]) => value);
}

export function providerOf(frame) {
  return frame.frame.analyzed.plan.source;
}
