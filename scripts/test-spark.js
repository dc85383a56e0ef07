// Runs test/spark/ against a real Spark. SPARK_PYTHON names a Python that has pyspark; without it, one is installed.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { startSparkServer } from "./spark-server.js";

const FOLDER = resolve(".spark");

function installedPython() {
  const python = resolve(FOLDER, "bin/python");
  const marker = resolve(FOLDER, "installed");
  if (!existsSync(marker)) {
    execFileSync("python3", ["-m", "venv", FOLDER], { stdio: "inherit" });
    execFileSync(python, ["-m", "pip", "install", "pyspark==4.1.*"], { stdio: "inherit" });
    writeFileSync(marker, "");
  }
  return python;
}

await import("./build.js");
const server = await startSparkServer(
  process.env.SPARK_PYTHON ?? installedPython(),
  Number(process.env.SPARK_WORKERS ?? 0),
);
try {
  const args = ["node_modules/vitest/vitest.mjs", "run", "--config", "test/spark/vitest.config.js"];
  const tests = spawn(process.execPath, [...args, ...process.argv.slice(2)], {
    stdio: "inherit",
    env: { ...process.env, SPARK_REMOTE: server.address, SPARK_SERVER_PID: String(server.pid) },
  });
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => tests.kill(signal));
  const [status] = await once(tests, "exit");
  process.exitCode = status ?? 1;
} finally {
  await server.stop();
}
