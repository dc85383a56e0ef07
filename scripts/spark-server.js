// Starts a small Spark Connect server that listens on the loopback interface only, and asks for a token.
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdtempSync, openSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const HOST = "127.0.0.1";
const JAVA_OPTIONS = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m";

/** The Python that SPARK_PYTHON names, or else one into which the requirement is installed on first use. */
export function sparkPython(requirement = "pyspark[connect]==4.1.*", folder = ".spark") {
  if (process.env.SPARK_PYTHON !== undefined) return process.env.SPARK_PYTHON;
  const python = resolve(folder, "bin/python");
  const marker = resolve(folder, "installed-with-connect");
  if (!existsSync(marker)) {
    execFileSync("python3", ["-m", "venv", folder], { stdio: "inherit" });
    execFileSync(python, ["-m", "pip", "install", requirement], { stdio: "inherit" });
    writeFileSync(marker, "");
  }
  return python;
}

/**
 * With `workers`, the server is the driver of a standalone cluster that has so many worker processes of one core.
 * @returns The server's connection string, its process id, and a function that stops all the processes.
 */
export async function startSparkServer(python, workers = 0) {
  const processes = new SparkProcesses(python);
  try {
    const master = workers === 0 ? "local[1]" : await startCluster(processes, workers);
    const port = await freePort();
    const token = randomUUID();
    const settings = {
      "spark.connect.authenticate.token": token,
      "spark.connect.grpc.binding.address": HOST,
      "spark.connect.grpc.binding.port": port,
      "spark.driver.bindAddress": HOST,
      "spark.driver.host": HOST,
      "spark.driver.memory": "2g",
      "spark.driver.extraJavaOptions": JAVA_OPTIONS,
      "spark.executor.extraJavaOptions": JAVA_OPTIONS,
      "spark.scheduler.minRegisteredResourcesRatio": 1,
      "spark.cores.max": Math.max(workers, 1),
      "spark.ui.enabled": false,
      "spark.sql.shuffle.partitions": Math.max(2 * workers, 1),
      "spark.sql.adaptive.coalescePartitions.enabled": workers === 0,
      "spark.local.dir": processes.folder,
    };
    const { pid } = await processes.start(port, "spark-submit", [
      ...["--class", "org.apache.spark.sql.connect.service.SparkConnectServer", "--master", master],
      ...Object.entries(settings).flatMap(([key, value]) => ["--conf", `${key}=${value}`]),
      "spark-internal",
    ]);
    return { address: `sc://${HOST}:${port}/;token=${token}`, pid, stop: () => processes.stop() };
  } catch (error) {
    await processes.kill();
    throw error;
  }
}

/** @returns The master's URL. */
async function startCluster(processes, workers) {
  const startDaemon = async (name, ...args) => {
    const port = await freePort();
    await processes.start(port, "spark-class", [
      `org.apache.spark.deploy.${name}`,
      ...["--host", HOST, "--port", port, "--webui-port", 0],
      ...args,
    ]);
    return port;
  };
  const master = `spark://${HOST}:${await startDaemon("master.Master")}`;
  for (let index = 0; index < workers; index++) {
    const workFolder = join(processes.folder, `worker-${index}`);
    await startDaemon("worker.Worker", "--cores", 1, "--memory", "1g", "--work-dir", workFolder, master);
  }
  return master;
}

/** Spark's JVMs, with a temporary folder for their files and their log. */
class SparkProcesses {
  folder = mkdtempSync(join(tmpdir(), "tungstite-spark-"));
  #started = [];
  #env;

  constructor(python) {
    const home = execFileSync(python, ["-c", "import pyspark; print(pyspark.__path__[0])"], {
      encoding: "utf8",
    });
    this.#env = {
      ...process.env,
      SPARK_HOME: home.trim(),
      SPARK_LOCAL_IP: HOST,
      SPARK_DAEMON_JAVA_OPTS: `${JAVA_OPTIONS} -Dspark.master.rest.enabled=false`,
      PYSPARK_PYTHON: python,
    };
  }

  /** Resolves once the process listens on the port. A launcher replaces itself with the JVM. */
  async start(port, launcher, args) {
    const logPath = join(this.folder, "spark.log");
    const log = openSync(logPath, "a");
    const child = spawn(join(this.#env.SPARK_HOME, "bin", launcher), args, {
      cwd: this.folder,
      env: this.#env,
      stdio: ["ignore", log, log],
    });
    // A worker must be asked to leave, so that it ends its executor.
    const signal = launcher === "spark-class" ? "SIGTERM" : "SIGKILL";
    this.#started.unshift({ child, signal, exited: once(child, "exit") });
    while (!(await isListening(port))) {
      if (child.exitCode !== null) throw new Error(`Spark did not start. It needs Java 17; see ${logPath}.`);
      await sleep(500);
    }
    return child;
  }

  async kill() {
    for (const { child, signal, exited } of this.#started) {
      child.kill(signal);
      await exited;
    }
  }

  async stop() {
    await this.kill();
    rmSync(this.folder, { recursive: true, force: true });
  }
}

export async function freePort() {
  const probe = createServer().listen(0, HOST);
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

export function isListening(port) {
  const socket = connect(port, HOST);
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
