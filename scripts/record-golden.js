/** Asks Spark for the answers to the cases of golden files, and writes them in: `npm run golden:record -- FILE...`. */
import { writeFileSync } from "node:fs";
import { Session } from "../dist/index.js";
import { formatGoldenFile, readGoldenFile } from "./golden/files.js";
import { GOLDEN_CONFIG, isSorted, linesOf } from "./golden/run.js";
import { sparkPython, startSparkServer } from "./spark-server.js";

const USAGE = `Usage: npm run golden:record -- FILE.sql.out...

To add a case, end the file with the line "-- !query" and a statement. SPARK_REMOTE names a Spark Connect
server to ask. Without it, one is started on this machine.`;

/** These say nothing about the statement. */
const OWN_FAILURES = /^(CONNECTION_|REMOTE_SCHEMA_CHANGED)/;

async function ask(spark, sql) {
  try {
    const frame = await spark.sql(sql);
    const lines = await linesOf(frame);
    return {
      sql,
      schema: frame.schema.simpleString(),
      output: (isSorted(sql) ? lines : lines.sort()).join("\n"),
    };
  } catch (error) {
    const { errorClass } = error;
    if (errorClass === undefined || OWN_FAILURES.test(errorClass)) throw error;
    const details = errorClass === "REMOTE_ERROR" ? [] : [`{\n  "errorClass" : "${errorClass}"\n}`];
    return { sql, schema: "struct<>", output: ["org.apache.spark.SparkException", ...details].join("\n") };
  }
}

async function record(address, path) {
  const spark = await Session.connect(address, {
    config: {
      ...GOLDEN_CONFIG,
      "spark.sql.shuffle.partitions": 1,
      "spark.sql.leafNodeDefaultParallelism": 1,
    },
  });
  try {
    const cases = [];
    for (const { sql } of readGoldenFile(path)) cases.push(await ask(spark, sql));
    if (cases.length === 0) throw new Error(`${path} has no case.\n\n${USAGE}`);
    writeFileSync(path, formatGoldenFile(cases));
    console.log(`${path}: ${cases.length} cases`);
  } finally {
    await spark.close();
  }
}

async function main(paths) {
  if (paths.length === 0) throw new Error(USAGE);
  const server = process.env.SPARK_REMOTE ? undefined : await startSparkServer(sparkPython());
  try {
    for (const path of paths) await record(server?.address ?? process.env.SPARK_REMOTE, path);
  } finally {
    await server?.stop();
  }
}

await main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 2;
});
