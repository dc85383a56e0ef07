// npm run bench -- [suite...] [--peers duckdb,polars] [--only PATTERN] [--turns N] [--scale N] [--threads N] [--chart]
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { Peer, SPARK_PYTHON } from "./peer.js";
import { drawChart } from "./chart.js";
import { toMarkdown } from "./report.js";
import { installPeers } from "./setup.js";
import { bits } from "./suites/bits.js";
import { groupings } from "./suites/groupings.js";
import { sweep } from "./suites/sweep.js";
import { stream, text } from "./suites/files.js";
import { events, parcels, web } from "./suites/services.js";
import { write } from "./suites/write.js";
import { eventFiles, reading, selective, webFiles } from "./suites/reading.js";
import { small, wide } from "./suites/shapes.js";
import { added, functions, kernels } from "./suites/kernels.js";
import { tpcds } from "./suites/tpcds.js";
import { parquet, scaling, tpch } from "./suites/tpch.js";

const SUITES = {
  web,
  events,
  parcels,
  sweep,
  groupings,
  bits,
  kernels,
  added,
  functions,
  tpch,
  scaling,
  tpcds,
  small,
  wide,
  parquet,
  write,
  webFiles,
  eventFiles,
  reading,
  selective,
  text,
  stream,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    peers: { type: "string" },
    only: { type: "string", default: "" },
    turns: { type: "string", default: "7" },
    scale: { type: "string", default: "1" },
    threads: { type: "string" },
    chart: { type: "boolean", default: false },
  },
});

function isWanted(engine) {
  if (engine === "tungstite") return true;
  if (values.peers !== undefined && !values.peers.split(",").includes(engine)) return false;
  return engine !== "spark" || spawnSync(SPARK_PYTHON, ["-c", "import pyspark"]).status === 0;
}

const options = {
  only: new RegExp(values.only),
  turns: Number(values.turns),
  scale: Number(values.scale),
  threads: values.threads && Number(values.threads),
  start: (engines, threads) => engines.filter(isWanted).map((engine) => new Peer(engine, threads)),
};

installPeers();
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
  if (!Object.hasOwn(SUITES, name)) {
    throw new Error(`The suites are ${Object.keys(SUITES).join(", ")}; not ${name}.`);
  }
  const results = await SUITES[name](options);
  for (const result of results) console.log(toMarkdown(result));
  if (results.some(({ failures }) => failures.length > 0)) process.exitCode = 1;
  writeFileSync(new URL(`data/results-${name}.json`, import.meta.url), JSON.stringify(results));
}
if (values.chart) drawChart();
