/** Tables for the suites that time one function, grouping or expression at a time. */
import { generatedFile } from "../setup.js";
import {
  chance,
  draw,
  email,
  fraction,
  fullWidth,
  hexDigits,
  several,
  skewed,
  sometimes,
  word,
  words,
} from "./random.js";

async function oneTable(name, rows, columns) {
  const query = `SELECT ${columns} FROM range(${Math.round(rows)}) AS t(i)`;
  return { [name]: await generatedFile(`${name}-${Math.round(rows)}.parquet`, query) };
}

const fullRange = (salt, type, bits) => `(${fullWidth(salt)} >> ${64 - bits})::${type}`;
const moment = (salt) => `TIMESTAMP '1990-01-01' + to_seconds(${draw(salt, 1.5e9)})`;
const numbers = (salt) =>
  `list_append(${several(salt, 6, (row) => `${draw(salt, 1000, row)}::INT`)}, ${draw(salt, 1000)}::INT)`;

/** Many distinct values in every column but the few that serve as keys and small arguments. */
const SAMPLES = `
  i::INT AS id, ${draw(1, 1000)}::INT AS bucket, (1 + ${draw(2, 12)})::INT AS small, ${chance(3, 0.5)} AS flag,
  (${draw(4, 2e6)} - 1000000)::INT AS n, (1 + ${draw(5, 1e6)})::INT AS m, ${sometimes(6, 0.8, `${draw(7, 1e6)}::INT`)} AS maybe,
  ${fullWidth(8)} AS wide, ${fullWidth(9)} AS wide2, ${draw(10, 1.7e9)} AS seconds,
  1 + ${fraction(11)} * 1000 AS x, ${fraction(12)} * 1.98 - 0.99 AS unit, (${draw(13, 1e8)} / 100)::DECIMAL(12, 2) AS price,
  (${moment(14)})::DATE AS dt, (${moment(15)})::DATE AS dt2, ${moment(16)} AS ts, ${moment(17)} AS ts2,
  concat(${words(18, 3, " ")}, ' ', ${hexDigits(19, 8)}) AS phrase, ${email("i")} AS email,
  concat('  ', ${word(20)}, i, ' ') AS padded, ${hexDigits(21, 16)} AS digits, ${draw(22, 1e9)}::VARCHAR AS numeral,
  strftime(${moment(23)}, '%Y-%m-%d') AS date_text, strftime(${moment(24)}, '%d/%m/%Y %H:%M:%S') AS time_text,
  concat('https://site', ${skewed(25, 30000)}, '.example/p/', i, '?q=', url_encode(${word(26)})) AS url,
  encode(concat(${word(27)}, ${hexDigits(28, 20)})) AS bytes, base64(encode(${hexDigits(29, 18)})) AS encoded,
  to_json({ id: i, who: { name: ${word(30)} || i }, scores: ${numbers(31)} })::VARCHAR AS doc, to_json(${numbers(32)})::VARCHAR AS json_list,
  ${numbers(33)} AS ints, ${numbers(34)} AS ints2, ${several(35, 5, (row) => `${word(36, row)} || ${draw(37, 1e4, row)}`)} AS labels,
  MAP { 'a': ${draw(38, 1e6)}, 'k' || ${draw(39, 1000)}: ${draw(40, 1e6)} } AS counts,
  { rank: ${draw(41, 1e6)}, label: ${hexDigits(42, 10)} } AS pair`;

export const sampleTables = (scale) => oneTable("samples", 500_000 * scale, SAMPLES);

const KEYS = `
  ${draw(1, 100)}::INT AS hundred, ${draw(2, 10)}::INT AS ten, ${draw(3, 10)}::SMALLINT AS ten2, 'kind ' || ${draw(4, 10)} AS kind,
  DATE '2025-01-01' + ${draw(5, 10)}::INT AS dt, ${sometimes(6, 0.9, `'region ' || ${draw(7, 99)}`)} AS region,
  ${fullWidth(8, draw(9, 100))} AS wide_100, ${fullWidth(10, draw(11, 1e4))} AS wide_10k, ${fullWidth(12, draw(13, 1e6))} AS wide_1m,
  ${draw(14, 1e4)}::INT AS int_10k, ${draw(15, 1e6)}::INT AS int_1m, ${fullWidth(16, skewed(17, 1e6))} AS wide_skewed,
  ${email(draw(18, 1e4))} AS text_10k, ${email(draw(19, 1e6))} AS text_1m,
  ${fullWidth(20)} AS wide_unique, ${hexDigits(21, 32)} AS text_unique,
  ${draw(22, 1000)}::INT AS amount, ${fraction(23)} AS score`;

export const keyTables = (scale) => oneTable("facts", 4_000_000 * scale, KEYS);

export const WIDTHS = { TINYINT: 8, SMALLINT: 16, INT: 32, BIGINT: 64 };

const WORDS = Object.entries(WIDTHS).flatMap(([type, bits]) =>
  ["a", "b", "c"].map((name, index) => `${fullRange(bits + index, type, bits)} AS ${name}${bits}`),
);

export const wordTables = (scale) => oneTable("words", 6_000_000 * scale, WORDS.join(", "));
