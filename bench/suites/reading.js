/** Queries straight from Parquet files, of which no decoded data is kept between runs. */
import { named } from "../dialects.js";
import { againstDuckDb } from "../measure.js";
import { generatedFile } from "../setup.js";
import { eventTables } from "../tables/events.js";
import { webTables } from "../tables/web.js";
import { EVENT_QUERIES } from "./event-queries.js";
import { WEB_QUERIES } from "./web-queries.js";

const FILES = 10_000;

const fromFiles = (suite) => againstDuckDb({ threads: 2, inMemory: false, ...suite });

export const webFiles = fromFiles({
  title: "Web logs from Parquet",
  makeTables: webTables,
  queries: WEB_QUERIES,
});

export const eventFiles = fromFiles({
  title: "Product events from Parquet",
  makeTables: eventTables,
  queries: EVENT_QUERIES,
});

const SELECTIVE_QUERIES = named({
  "newest 50 that pass a filter": `
    SELECT request_id, url, referrer, status FROM hits WHERE status >= 500 ORDER BY ts DESC LIMIT 50`,
  "a narrow range of time": `
    SELECT country, count(*), sum(bytes) FROM hits WHERE ts >= '2025-03-10 08:00:00' AND ts < '2025-03-10 09:00:00'
    GROUP BY 1 ORDER BY 1`,
  "first and last moment": "SELECT CAST(min(ts) AS DATE), CAST(max(ts) AS DATE), count(*) FROM hits",
});

export const selective = againstDuckDb({
  title: "Selective queries in memory",
  threads: 2,
  makeTables: webTables,
  queries: SELECTIVE_QUERIES,
});

async function readingTables(scale) {
  const { hits } = await webTables(scale);
  const parts = `SELECT i AS id, i // 100 AS part, (hash(i) % 1000)::INT AS amount FROM range(${100 * FILES}) AS t(i)`;
  return {
    hits,
    squeezed: await generatedFile(`web-zstd-${scale}.parquet`, `FROM '${hits}'`, "COMPRESSION zstd"),
    parts: await generatedFile(`parts-${FILES}.parquet`, parts, "PARTITION_BY part"),
  };
}

const scanOf = (table) =>
  `SELECT max(url), max(referrer), max(context), max(visitor_id), sum(bytes) FROM ${table}`;

export const reading = fromFiles({
  title: "Reading Parquet",
  makeTables: readingTables,
  queries: [
    ...SELECTIVE_QUERIES,
    ...named({
      "a scan with Snappy": scanOf("hits"),
      "a scan with Zstandard": scanOf("squeezed"),
      "10,000 files, all read": "SELECT count(*), sum(amount) FROM parts",
      "10,000 files, 10 by their folders":
        "SELECT count(*), sum(amount) FROM parts WHERE part BETWEEN 500 AND 509",
      "10,000 files, 10 by their footers":
        "SELECT count(*), sum(amount) FROM parts WHERE id BETWEEN 50000 AND 50999",
    }),
    {
      name: "loading into memory",
      before: "CREATE OR REPLACE TABLE loaded AS SELECT * FROM hits",
      sql: "SELECT count(*), sum(bytes) FROM loaded",
      turns: 2,
    },
  ],
});
