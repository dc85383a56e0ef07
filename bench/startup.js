// Measures an import and a first query, beside DuckDB's, and the size of the installed package.
import { execFileSync, execSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { median } from "./measure.js";

const RUNS = 21;
const ROOT = fileURLToPath(new URL("..", import.meta.url));
const PEERS = process.argv[2] ?? join(ROOT, "bench");
const QUERY = "SELECT id % 3 AS k, sum(id) FROM range(1000) AS t(id) GROUP BY k ORDER BY k";

const PROGRAMS = [
  { name: "Node alone", cwd: ROOT, source: "" },
  {
    name: "DuckDB",
    cwd: PEERS,
    source: `import { DuckDBInstance } from "@duckdb/node-api";
      const connection = await (await DuckDBInstance.create()).connect();
      (await connection.runAndReadAll("${QUERY}")).getRowObjects();`,
  },
  {
    name: "Tungstite",
    cwd: ROOT,
    source: `import { Session } from "tungstite";
      await (await new Session().sql("${QUERY}")).collect();`,
  },
];

/** Both clocks start with the process. */
function measure({ cwd, source }) {
  const report = `const { user, system } = process.cpuUsage();
    console.log(JSON.stringify({ wall: performance.now(), cpu: (user + system) / 1000 }));`;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", source + report], { cwd }));
}

/** The files under a folder, less the packages nested in it. */
function filesIn(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== "node_modules")
    .flatMap((entry) => (entry.isDirectory() ? filesIn(join(folder, entry.name)) : join(folder, entry.name)));
}

function installedFiles() {
  const [{ files }] = JSON.parse(execSync("npm pack --dry-run --json --ignore-scripts", { cwd: ROOT }));
  const { packages } = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8"));
  const dependencies = Object.keys(packages).filter((path) => path !== "" && !packages[path].dev);
  return [
    ...files.map(({ path }) => join(ROOT, path)),
    ...dependencies.flatMap((path) => filesIn(join(ROOT, path))),
  ];
}

// The programs take turns, so that a busy spell on the machine slows them alike.
const rounds = Array.from({ length: RUNS }, () => PROGRAMS.map(measure));
const medians = PROGRAMS.map(({ name }, index) => ({
  name,
  wall: median(rounds.map((round) => round[index].wall)),
  cpu: median(rounds.map((round) => round[index].cpu)),
}));
const duckDb = medians.find(({ name }) => name === "DuckDB");

console.log("| Import and first query | Time (ms) | Against DuckDB | CPU time (ms) | Against DuckDB |");
console.log("| --- | --: | --: | --: | --: |");
for (const { name, wall, cpu } of medians) {
  const cells = [
    wall.toFixed(0),
    (wall / duckDb.wall).toFixed(2),
    cpu.toFixed(0),
    (cpu / duckDb.cpu).toFixed(2),
  ];
  console.log(`| ${name} | ${cells.join(" | ")} |`);
}

const sizes = installedFiles().map((path) => statSync(path).size);
const megabytes = (size) => (sizes.reduce((sum, bytes) => sum + size(bytes), 0) / 1e6).toFixed(1);
const inBlocks = (bytes) => Math.ceil(bytes / 4096) * 4096;
console.log(
  `\nInstalled with dependencies: ${megabytes(Number)} MB, or ${megabytes(inBlocks)} MB in blocks of 4 KiB.`,
);
