/** The sessions under test. Each holds the same tables in another way, and runs queries with other options. */
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
// Workers load the built package, so the fuzzer tests that, and not the source.
import { Session } from "../../dist/index.js";
import { COLUMNS, frameOf } from "./tables.js";

const filesIn = (format) =>
  async function writeFiles({ session, name, chunks, frame, folder }) {
    const path = join(folder, name);
    mkdirSync(path);
    for (const [index, rows] of chunks.entries()) {
      await frame(rows).write[format](join(path, `${index}.${format}`));
    }
    (await session.read[format](path)).createOrReplaceTempView(name);
  };

const SOURCES = {
  async view({ name, chunks, frame }) {
    frame(chunks.flat()).createOrReplaceTempView(name);
  },
  async memory({ name, chunks, frame }) {
    (await frame(chunks.flat()).cache()).createOrReplaceTempView(name);
  },
  async appended({ session, name, chunks, frame }) {
    for (const [index, rows] of chunks.entries()) {
      frame(rows).createOrReplaceTempView("chunk");
      await session.sql(
        `${index === 0 ? `CREATE TABLE ${name} AS` : `INSERT INTO ${name}`} SELECT * FROM chunk`,
      );
    }
  },
  parquet: filesIn("parquet"),
  arrow: filesIn("arrow"),
};

export const PLAIN_SETUP = { source: "memory", threads: 1, morselRows: undefined, memoryLimit: undefined };
export const ORACLE_SETUP = { ...PLAIN_SETUP, execution: "interpreted" };

/** Thresholds are counted in morsels, so small ones make thousands of rows take the paths of millions. */
export function drawSetups(random, rowCount) {
  const sources = ["appended", "parquet", random.pick(["view", "memory", "arrow"])];
  const first = random.integer(0, 2);
  const morselRows = () => Math.ceil(rowCount / random.pick([8, 30, 70, 150]));
  const memoryLimit = rowCount * random.pick([150, 300, 600]);
  return [
    { threads: 1, morselRows: random.pick([undefined, undefined, morselRows()]) },
    { threads: random.integer(2, 3), morselRows: morselRows() },
    { threads: random.integer(1, 2), morselRows: random.pick([undefined, morselRows()]), memoryLimit },
  ].map((setup, index) => ({ source: sources[(first + index) % 3], ...setup }));
}

export class Subject {
  #folder = mkdtempSync(join(tmpdir(), "tungstite-fuzz-"));
  #report;

  constructor(setup, config) {
    const { execution = "compiled", threads, memoryLimit, morselRows } = setup;
    this.setup = setup;
    this.session = new Session({
      execution,
      threads,
      memoryLimit,
      spillDirectory: this.#folder,
      config: morselRows === undefined ? config : { ...config, "spark.tungstite.morselRows": morselRows },
      onQuery: (report) => (this.#report = report),
    });
  }

  async load(tables, columns = Object.keys(COLUMNS)) {
    const { session } = this;
    const frame = (rows) => frameOf(session, rows, columns);
    for (const [name, chunks] of Object.entries(tables)) {
      await SOURCES[this.setup.source]({ session, name, chunks, frame, folder: this.#folder });
    }
  }

  /** The rows as text, or the error. */
  async run(sql) {
    this.#report = undefined;
    try {
      const frame = await this.session.sql(sql);
      return { rows: await frame.collect({ rows: "arrays", values: "text" }), report: this.#report };
    } catch (error) {
      return { error, report: this.#report };
    }
  }

  async close() {
    await this.session.close();
    rmSync(this.#folder, { recursive: true });
  }
}
