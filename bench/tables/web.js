/** A month of a shop's web logs, in order of time. */
import { generatedFile } from "../setup.js";
import {
  COUNTRIES,
  chance,
  draw,
  email,
  fraction,
  fullWidth,
  hexDigits,
  oneOf,
  several,
  skewed,
  sometimes,
  word,
  words,
} from "./random.js";

const MONTH_IN_MICROS = 30 * 86_400e6;
const HOSTS = [
  "www.shop.example",
  "m.shop.example",
  "api.shop.example",
  "blog.shop.example",
  "shop.example.de",
];
const SECTIONS = ["product", "category", "search", "blog", "cart", "account", "checkout", "help"];
const SOURCES = ["newsletter", "search", "social", "partner", "affiliate"];
const SYSTEMS = [
  "Windows NT 10.0; Win64; x64",
  "iPhone; CPU iPhone OS 17_4 like Mac OS X",
  "Linux; Android 14; Pixel 8",
  "Macintosh; Intel Mac OS X 10_15_7",
  "X11; Linux x86_64",
];

const URL = `concat(
  'https://', ${oneOf(10, HOSTS)}, '/', ${oneOf(11, SECTIONS, "page")}, '/', ${words(12, 2, "-", "page")}, '-', page,
  CASE
    WHEN ${chance(13, 0.2)} THEN concat('?utm_source=', ${oneOf(14, SOURCES)}, '&utm_campaign=c', ${skewed(15, 3000)}, '&click=', ${hexDigits(16, 16)})
    WHEN ${chance(17, 0.15)} THEN concat('?q=', url_encode(${words(18, 2, " ")}), '&page=', 1 + ${skewed(19, 20)})
  END)`;

const REFERRER = `concat('https://', ${oneOf(20, ["www.", "news.", ""])}, 'site', ${skewed(21, 30000)}, '.example/', ${hexDigits(22, 10)})`;

const USER_AGENT = `CASE
  WHEN ${chance(30, 0.04, "visitor")} THEN concat('Mozilla/5.0 (compatible; ', ${oneOf(31, ["SearchBot", "crawler", "linkbot"], "visitor")}, '/2.1)')
  ELSE concat('Mozilla/5.0 (', ${oneOf(32, SYSTEMS, "visitor")}, ') AppleWebKit/537.36 (KHTML, like Gecko) ',
    ${oneOf(33, ["Chrome", "Safari", "Firefox", "Edg"], "visitor")}, '/', 130 - ${skewed(34, 30, "visitor")}, '.0.', ${skewed(35, 500, "visitor")})
  END`;

const CONTEXT = `to_json({
  cache: ${oneOf(40, ["hit", "miss", "stale"])},
  edge: { region: 'edge-' || ${skewed(41, 40)}, ms: ${skewed(42, 300)} },
  trace: ${hexDigits(43, 16)}
})::VARCHAR`;

const hits = (rows) => `
  SELECT ${fullWidth(50)} AS request_id,
    TIMESTAMP '2025-03-01' + to_microseconds(((i + ${fraction(51)}) * ${MONTH_IN_MICROS / rows})::BIGINT) AS ts,
    ${fullWidth(52, "visitor")} AS visitor_id,
    ${fullWidth(53, `visitor * 1000 + i * 120 // ${rows}`)} AS session_id,
    ${sometimes(54, 0.35, email("visitor"), "visitor")} AS email,
    concat_ws('.', ${[55, 56, 57, 58].map((salt) => draw(salt, 256, "visitor")).join(", ")}) AS ip,
    ${sometimes(59, 0.97, oneOf(60, COUNTRIES, "visitor"), "visitor")} AS country,
    CASE WHEN ${chance(61, 0.9)} THEN 'GET' ELSE ${oneOf(62, ["POST", "PUT", "DELETE"])} END AS method,
    ${URL} AS url,
    ${sometimes(63, 0.6, REFERRER)} AS referrer,
    ${words(64, 4, " ", "page")} || ' | Shop' AS title,
    ${USER_AGENT} AS user_agent,
    CASE WHEN ${chance(65, 0.88)} THEN 200 ELSE ${oneOf(66, [304, 404, 302, 500, 403, 503])}::INT END AS status,
    200 + ${skewed(67, 3000000)} AS bytes,
    ${sometimes(68, 0.98, `2 + pow(${fraction(69)}, 6) * 4000`)} AS latency_ms,
    ${several(70, 4, (row) => `'exp-' || ${skewed(71, 60, row)}`)} AS experiments,
    ${sometimes(72, 0.9, `list_transform(range(${draw(73, 3)}), lambda n: ${word(74, "hash(page, n)")})`)} AS tags,
    ${CONTEXT} AS context
  FROM (SELECT i, ${skewed(1, rows / 4)} AS visitor, ${skewed(2, rows / 8)} AS page FROM range(${rows}) AS t(i))`;

export async function webTables(scale) {
  const rows = Math.round(4_000_000 * scale);
  return { hits: await generatedFile(`web-hits-${rows}.parquet`, hits(rows)) };
}
