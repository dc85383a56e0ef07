/** A table in memory, written as one Parquet file with Snappy. */
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { measure } from "../measure.js";
import { webTables } from "../tables/web.js";

const TEXTS = ["email", "ip", "country", "method", "url", "referrer", "title", "user_agent", "context"];

const CHECK = `
  SELECT status, count(*), bit_xor(request_id), bit_xor(visitor_id), bit_xor(session_id), sum(second(ts)),
    sum(bytes), sum(latency_ms), count(tags), sum(length(concat_ws(',', ${TEXTS.join(", ")}))),
    ${TEXTS.map((name) => `max(${name})`).join(", ")},
    count_if(array_contains(experiments, 'exp-1'))
  FROM written GROUP BY status ORDER BY status`;

export async function write(options) {
  const threads = options.threads ?? 2;
  const tables = await webTables(options.scale);
  const folder = mkdtempSync(join(tmpdir(), "tungstite-bench-"));
  const pathOf = (engine) => join(folder, `${engine}.parquet`);
  const queries = [
    { name: "Web logs", sql: "SELECT * FROM hits", write: { pathOf, check: CHECK }, turns: 3 },
  ];
  try {
    const peers = options.start(["tungstite", "duckdb"], threads);
    const result = await measure({ peers, tables, queries }, options);
    const sizes = peers.map(({ engine }) => {
      const bytes = statSync(pathOf(engine), { throwIfNoEntry: false })?.size ?? 0;
      return `${engine} ${(bytes / 1e6).toFixed(1)} MB`;
    });
    return [{ title: `Writing Parquet, ${threads} threads (${sizes.join(", ")})`, ...result }];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
