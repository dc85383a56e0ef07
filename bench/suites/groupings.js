/** Groupings on one to six keys, from 100 groups to one for each row. */
import { againstDuckDb } from "../measure.js";
import { keyTables } from "../tables/values.js";

const KEYS = {
  "100 groups": ["hundred", "wide_100", "region", "ten, kind"],
  "10,000 groups": [
    "int_10k",
    "wide_10k",
    "text_10k",
    "hundred, region",
    "wide_100, kind, dt",
    "ten, ten2, kind, dt",
  ],
  "a million groups": [
    "int_1m",
    "wide_1m",
    "wide_skewed",
    "text_1m",
    "wide_10k, region",
    "text_10k, ten, dt",
    "hundred, region, kind, dt",
    "wide_100, ten, ten2, kind, dt",
  ],
  "a group for nearly each row": [
    "wide_unique",
    "text_unique",
    "wide_1m, text_10k",
    "int_1m, text_1m, dt",
    "wide_10k, int_10k, region, kind",
    "wide_skewed, text_10k, hundred, ten, dt",
    "hundred, region, ten, ten2, kind, dt",
    "wide_1m, text_1m, int_10k, region, kind, dt",
  ],
};

/** The outer query reads every aggregate of every group, and returns one row. */
const grouping = (keys) => `
  SELECT count(*), max(n), sum(total * n), sum(best)
  FROM (SELECT count(*) AS n, sum(amount) AS total, max(score) AS best FROM facts GROUP BY ${keys}) AS grouped`;

export const groupings = againstDuckDb({
  title: "Groupings",
  threads: 2,
  makeTables: keyTables,
  queries: Object.entries(KEYS).flatMap(([size, lists]) =>
    lists.map((keys) => ({ name: `${size}: ${keys}`, sql: grouping(keys) })),
  ),
});
