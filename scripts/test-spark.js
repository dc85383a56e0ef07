// Runs test/spark/ against a real Spark. SPARK_PYTHON names a Python with pyspark[connect]; without it, one is installed.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { sparkPython, startSparkServer } from "./spark-server.js";

await import("./build.js");
const python = sparkPython();
const server = await startSparkServer(python, Number(process.env.SPARK_WORKERS ?? 0));
try {
  const args = ["node_modules/vitest/vitest.mjs", "run", "--config", "test/spark/vitest.config.js"];
  const tests = spawn(process.execPath, [...args, ...process.argv.slice(2)], {
    stdio: "inherit",
    env: {
      ...process.env,
      SPARK_PYTHON: python,
      SPARK_REMOTE: server.address,
      SPARK_SERVER_PID: String(server.pid),
    },
  });
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => tests.kill(signal));
  const [status] = await once(tests, "exit");
  process.exitCode = status ?? 1;
} finally {
  await server.stop();
}
