// Starts a small Spark Connect server that listens on the loopback interface only.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, openSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const HOST = "127.0.0.1";

/** @returns The server's connection string, its process id, and a function that stops it. */
export async function startSparkServer(python, master = "local[1]") {
  const home = execFileSync(python, ["-c", "import pyspark; print(pyspark.__path__[0])"], {
    encoding: "utf8",
  });
  const folder = mkdtempSync(join(tmpdir(), "tungstite-spark-"));
  const port = await freePort();
  const settings = {
    "spark.connect.grpc.binding.address": HOST,
    "spark.connect.grpc.binding.port": port,
    "spark.driver.bindAddress": HOST,
    "spark.driver.host": HOST,
    "spark.driver.memory": "2g",
    "spark.driver.extraJavaOptions":
      "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m",
    "spark.ui.enabled": false,
    "spark.sql.shuffle.partitions": 1,
    "spark.local.dir": folder,
  };
  const args = [
    ...["--class", "org.apache.spark.sql.connect.service.SparkConnectServer", "--master", master],
    ...Object.entries(settings).flatMap(([key, value]) => ["--conf", `${key}=${value}`]),
    "spark-internal",
  ];
  const logPath = join(folder, "server.log");
  const log = openSync(logPath, "w");
  // The launcher replaces itself with the JVM, so this process is the server.
  const server = spawn(join(home.trim(), "bin", "spark-submit"), args, {
    cwd: folder,
    env: { ...process.env, SPARK_HOME: home.trim(), SPARK_LOCAL_IP: HOST, PYSPARK_PYTHON: python },
    stdio: ["ignore", log, log],
  });
  const exited = once(server, "exit");
  while (!(await isListening(port))) {
    if (server.exitCode !== null) throw new Error(`Spark did not start. It needs Java 17; see ${logPath}.`);
    await sleep(500);
  }
  const stop = async () => {
    server.kill("SIGKILL");
    await exited;
    rmSync(folder, { recursive: true, force: true });
  };
  return { address: `sc://${HOST}:${port}`, pid: server.pid, stop };
}

async function freePort() {
  const probe = createServer().listen(0, HOST);
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

function isListening(port) {
  const socket = connect(port, HOST);
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
