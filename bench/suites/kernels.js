import { measure } from "../measure.js";
import { generatedFile } from "../setup.js";
import { draw, fullWidth } from "../tables/random.js";
import { ADDED, CORE, FUNCTIONS } from "./kernel-queries.js";

/** A million keys spread over all of INT, so that no engine can index by them directly. */
const accountOf = (number) => `(((${number})::BIGINT * 2654435761) % 4294967296 - 2147483648)::INT`;

const EVENTS = `
  SELECT i::INT AS id,
    (${draw(1, 4294967296)} - 2147483648)::INT AS flags,
    (${draw(2, 4294967296)} - 2147483648)::INT AS mask,
    ${fullWidth(3)} AS wide1, ${fullWidth(4)} AS wide2,
    (1 + ${draw(5, 50)})::DECIMAL(12, 2) AS quantity,
    ((90000 + ${draw(6, 10000000)}) / 100)::DECIMAL(12, 2) AS price,
    (${draw(7, 11)} / 100)::DECIMAL(12, 2) AS discount,
    (${draw(8, 9)} / 100)::DECIMAL(12, 2) AS tax,
    DATE '2018-01-01' + (${draw(9, 2500)})::INT AS day,
    TIMESTAMP '2018-01-01' + to_seconds(${draw(10, 216000000)}) AS moment,
    ['new', 'paid', 'sent'][1 + (${draw(11, 3)})::INT] AS state,
    ['web', 'shop'][1 + (${draw(12, 2)})::INT] AS channel,
    'city ' || (${draw(13, 1000)}) AS city,
    left(md5(i::VARCHAR), 12 + (${draw(14, 20)})::INT) AS note,
    ${accountOf(draw(15, 1000000))} AS account,
    (${draw(16, 1000)})::INT AS amount,
    CASE WHEN ${draw(17, 5)} > 0 THEN (${draw(18, 100)})::INT END AS score,
    CASE WHEN ${draw(19, 3)} > 0 THEN (${draw(20, 10)})::INT END AS bonus
  FROM range(6000000) AS t(i)`;

const ACCOUNTS = `SELECT ${accountOf("i")} AS account, 'region ' || (${draw(1, 50)}) AS region FROM range(1000000) AS t(i)`;

const DOCUMENTS = `
  SELECT to_json({
    id: i, user: 'user ' || (${draw(1, 50000)}), tags: ['a', 'b' || (${draw(2, 9)})],
    device: { os: ['android', 'ios', 'linux'][1 + (${draw(3, 3)})::INT], version: ${draw(4, 20)} },
    clicks: ${draw(5, 100)}
  })::VARCHAR AS payload FROM range(1000000) AS t(i)`;

async function kernelTables() {
  return {
    events: await generatedFile("events.parquet", EVENTS),
    accounts: await generatedFile("accounts.parquet", ACCOUNTS),
    documents: await generatedFile("documents.parquet", DOCUMENTS),
  };
}

function kernelSuite(title, queries, engines, tableNames) {
  return async (options) => {
    const all = await kernelTables();
    const tables = Object.fromEntries(tableNames.map((name) => [name, all[name]]));
    return [{ title, ...(await measure({ peers: options.start(engines, 1), tables, queries }, options)) }];
  };
}

const PEERS = ["tungstite", "duckdb", "polars", "wasm", "spark"];

export const kernels = kernelSuite(
  "Core kernels, 1 thread",
  CORE,
  [...PEERS, "arquero", "interpreter"],
  ["events"],
);
export const added = kernelSuite("Relational kernels, 1 thread", ADDED, PEERS, ["events", "accounts"]);
export const functions = kernelSuite(
  "Function kernels, 1 thread",
  FUNCTIONS,
  ["tungstite", "duckdb"],
  ["events", "documents"],
);
