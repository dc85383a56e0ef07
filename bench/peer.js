import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const pathOf = (file) => fileURLToPath(new URL(file, import.meta.url));

/** The Python in which to look for pyspark. */
export const SPARK_PYTHON = process.env.PYSPARK_PYTHON ?? "python3";

/** An engine in a process of its own, so that its first run and its peak memory are its own. It speaks JSON lines. */
export class Peer {
  constructor(engine, threads, label = engine) {
    const [command, ...args] =
      engine === "spark"
        ? [SPARK_PYTHON, pathOf("engines/spark.py")]
        : [process.execPath, pathOf("engines/host.js"), engine];
    this.engine = engine;
    this.label = label;
    /** A main engine gets every turn, and must run every query and agree on its rows. */
    this.isMain = engine === "tungstite" || engine === "duckdb";
    this.process = spawn(command, [...args, String(threads)], { stdio: ["pipe", "pipe", "inherit"] });
    this.replies = createInterface({ input: this.process.stdout })[Symbol.asyncIterator]();
  }

  async ask(request) {
    this.process.stdin.write(`${JSON.stringify(request)}\n`);
    const { value, done } = await this.replies.next();
    return done ? { error: "the process ended" } : JSON.parse(value);
  }

  /** `tables` maps names to files, which are loaded into memory or else read by each query. */
  async open(tables, inMemory) {
    const { error } = await this.ask({ kind: "open", tables, inMemory });
    if (error !== undefined) throw new Error(`${this.label} could not open the tables: ${error}`);
  }

  /** Gives `{ milliseconds, rows }`, or `{ error }`. */
  run(query) {
    return this.ask({
      kind: "run",
      name: query.name,
      config: query.config,
      write: query.write && { path: query.write.pathOf(this.engine), check: query.write.check },
      before: query.before,
      sql: query[this.engine] ?? query.sql,
    });
  }

  /** Gives the peak resident memory, in bytes. */
  async close() {
    const { peakBytes } = await this.ask({ kind: "close" });
    this.process.stdin.end();
    return peakBytes;
  }
}
