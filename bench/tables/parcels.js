/** A carrier's parcels, in no order, with the scans of each inside it; and the merchants who send them. */
import { generatedFile } from "../setup.js";
import {
  COUNTRIES,
  chance,
  draw,
  fraction,
  hexDigits,
  oneOf,
  skewed,
  sometimes,
  word,
  words,
} from "./random.js";

const STATES = ["delivered", "in transit", "sorted", "returned", "held at customs", "lost"];
const NOTES = [
  "leave with neighbour",
  "Ring twice",
  "FRAGILE",
  "door code",
  "no parking",
  "call before delivery",
];

const uuid = (salt, row) =>
  `concat_ws('-', ${[8, 4, 4, 4, 12].map((digits, part) => hexDigits(salt * 10 + part, digits, row)).join(", ")})`;

const SCANS = `list_transform(range(1 + ${draw(20, 5)}), lambda n: {
  depot: 'DP' || ${skewed(21, 900, "hash(i, n)")}, hours: (n * 9 + ${draw(22, 9, "hash(i, n)")})::INT,
  damaged: ${chance(23, 0.01, "hash(i, n)")} })`;

const parcels = (rows, merchants) => `
  SELECT ${uuid(1, "i")} AS parcel_id,
    concat(upper(${hexDigits(2, 2)}), lpad(${draw(3, 1e9)}::VARCHAR, 9, '0'), ${oneOf(4, COUNTRIES)}) AS tracking,
    ${uuid(5, skewed(6, merchants))} AS merchant_id,
    TIMESTAMP '2023-01-01' + to_seconds(${draw(7, 730 * 86_400)}) AS sent_at,
    ${sometimes(8, 0.9, `strftime(DATE '2023-01-03' + ${draw(9, 730)}::INT, '%d/%m/%Y')`)} AS promised,
    ${oneOf(10, STATES)} AS state,
    ${oneOf(11, COUNTRIES, "person")} AS country,
    concat(${words(12, 2, " ", "person")}, ' Street ', 1 + ${draw(13, 400, "person")}, ', ',
      lpad(${skewed(14, 99999, "person")}::VARCHAR, 5, '0'), ' ', ${word(15, "person")}) AS address,
    concat('+', 1 + ${draw(16, 90, "person")}, ' (', ${draw(17, 999, "person")}, ') ', ${draw(18, 1e7, "person")}) AS phone,
    ${sometimes(19, 0.3, `concat(${oneOf(24, NOTES)}, '; ', ${words(25, 6, " ")}, ' #', ${draw(26, 9999)})`)} AS note,
    (0.05 + pow(${fraction(27)}, 3) * 30)::DOUBLE AS kilograms,
    (${skewed(28, 5e7)} / 1e4)::DECIMAL(20, 4) AS declared,
    (2 + ${fraction(29)} * 40)::DECIMAL(9, 2) AS fee,
    concat(10 + ${draw(30, 90)}, 'x', 10 + ${draw(31, 50)}, 'x', 1 + ${draw(32, 40)}) AS box,
    ${SCANS} AS scans,
    to_json({ hs: lpad(${skewed(33, 9999)}::VARCHAR, 4, '0'), gift: ${chance(34, 0.1)},
      items: [{ name: ${words(35, 2, " ")}, count: 1 + ${skewed(36, 9)} }] })::VARCHAR AS customs
  FROM (SELECT i, ${skewed(37, rows / 2)} AS person FROM range(${rows}) AS t(i))`;

const merchantRows = (rows) => `
  SELECT ${uuid(5, "i")} AS merchant_id, concat(${words(40, 2, " ")}, ' ', ${oneOf(41, ["Ltd", "GmbH", "Inc."])}) AS company,
    ${oneOf(42, ["basic", "plus", "enterprise"])} AS tier, (${fraction(43)} * 0.3)::DECIMAL(4, 3) AS discount
  FROM range(${rows}) AS t(i)`;

export async function parcelTables(scale) {
  const [rows, merchants] = [2_000_000, 40_000].map((count) => Math.round(count * scale));
  return {
    parcels: await generatedFile(`parcels-${rows}.parquet`, parcels(rows, merchants)),
    merchants: await generatedFile(`merchants-${merchants}.parquet`, merchantRows(merchants)),
  };
}
