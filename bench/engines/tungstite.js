import { extname } from "node:path";
import { Session } from "../../dist/index.js";

export async function start(threads, execution = "compiled") {
  const spark = new Session({ threads, execution });
  spark.conf.set("spark.sql.session.timeZone", "UTC");
  return {
    async open(table, path, inMemory) {
      const frame = await spark.read[extname(path).slice(1).replace("jsonl", "json")](path);
      (inMemory ? await frame.cache() : frame).createOrReplaceTempView(table);
    },
    write: async (sql, path) => (await spark.sql(sql)).write.parquet(path, { mode: "overwrite" }),
    async run(sql, { config = {} }) {
      for (const [key, value] of Object.entries(config)) spark.conf.set(key, value);
      return (await spark.sql(sql)).collect({ rows: "arrays" });
    },
  };
}
