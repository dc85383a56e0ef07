// Installs the peers and generates the data, once. Everything lands in folders that git ignores.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { basename, extname } from "node:path";
import { fileURLToPath } from "node:url";

const BENCH = fileURLToPath(new URL(".", import.meta.url));
const DATA = `${BENCH}data`;
const VENV = `${BENCH}.venv`;

const TPCH_TABLES = ["lineitem", "orders", "customer", "part", "partsupp", "supplier", "nation", "region"];

function run(command, ...args) {
  execFileSync(command, args, { cwd: BENCH, stdio: ["ignore", 2, 2] });
}

/** Makes `data/name` unless it is there. An interrupted run leaves nothing under that name. */
async function once(name, make) {
  const path = `${DATA}/${name}`;
  if (!existsSync(path)) {
    console.error(`Generating ${name}...`);
    mkdirSync(DATA, { recursive: true });
    await make(`${DATA}/partial-${name}`);
    renameSync(`${DATA}/partial-${name}`, path);
  }
  return path;
}

export function installPeers() {
  if (existsSync(`${BENCH}node_modules`)) return;
  run("npm", "ci");
  // Polars's binary asks for Node 22, so npm skips it on Node 20, where it works all the same.
  if (process.platform === "linux") {
    run("npm", "install", "--no-save", `nodejs-polars-linux-${process.arch}-gnu@0.25.2`);
  }
}

function pythonTool(name) {
  if (!existsSync(`${VENV}/bin/tpchgen-cli`)) {
    run("python3", "-m", "venv", VENV);
    run(
      `${VENV}/bin/pip`,
      "install",
      "--quiet",
      "tpchgen-cli",
      "duckdb==1.5.5",
      "duckdb-extension-tpch==1.5.5",
      "duckdb-extension-tpcds==1.5.5",
    );
  }
  return `${VENV}/bin/${name}`;
}

/** The path of each table's Parquet file. */
export async function tpchTables(scale) {
  const folder = await once(`tpch-${scale}`, (path) =>
    run(pythonTool("tpchgen-cli"), "parquet", "--scale-factor", String(scale), "--output-dir", path),
  );
  return Object.fromEntries(TPCH_TABLES.map((table) => [table, `${folder}/${table}.parquet`]));
}

export async function tpcdsTables() {
  const folder = await once("tpcds-1", (path) =>
    run(pythonTool("python"), "tpc.py", "tpcds", "tables", path),
  );
  return Object.fromEntries(
    readdirSync(folder).map((file) => [basename(file, ".parquet"), `${folder}/${file}`]),
  );
}

async function queriesOf(benchmark) {
  const file = await once(`${benchmark}-queries.json`, (path) =>
    run(pythonTool("python"), "tpc.py", benchmark, "queries", path),
  );
  return JSON.parse(readFileSync(file, "utf8"));
}

export const tpchQueries = () => queriesOf("tpch");
export const tpcdsQueries = () => queriesOf("tpcds");

/** A file that DuckDB writes from a query, in the format of its extension and with these options of COPY. */
export function generatedFile(name, query, ...options) {
  return once(name, async (path) => {
    const { DuckDBInstance } = await import("@duckdb/node-api");
    const connection = await (await DuckDBInstance.create()).connect();
    const format = `FORMAT ${extname(name).slice(1).replace("jsonl", "json")}`;
    await connection.run(`COPY (${query}) TO '${path}' (${[format, ...options].join(", ")})`);
    connection.closeSync();
  });
}
