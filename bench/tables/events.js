/** A quarter of a product's events, with its users and its catalog. Events arrive up to an hour late. */
import { generatedFile } from "../setup.js";
import {
  COUNTRIES,
  chance,
  draw,
  email,
  fullWidth,
  hexDigits,
  oneOf,
  several,
  skewed,
  sometimes,
  word,
  words,
} from "./random.js";

const QUARTER_IN_SECONDS = 90 * 86_400;
const NAMES = [
  "screen_view",
  "item_view",
  "search",
  "add_to_cart",
  "share",
  "checkout",
  "purchase",
  "review",
  "error",
];
const SCREENS = ["home", "catalog", "item", "cart", "profile", "settings", "orders"];
const FAILURES = ["Timeout after", "Connection reset after", "Échec du paiement après", "Out of stock after"];

const userId = (number) => fullWidth(1, number);
const itemId = (number) => fullWidth(2, number);

const users = (count) => `
  SELECT ${userId("i")} AS user_id, ${email("i")} AS email,
    ${oneOf(10, ["free", "plus", "team", "enterprise"])} AS plan,
    ${sometimes(11, 0.95, oneOf(12, COUNTRIES))} AS country,
    DATE '2025-01-01' - ${skewed(13, 1000)}::INT AS signed_up,
    ${several(14, 5, (row) => word(15, row))} AS interests
  FROM range(${count}) AS t(i)`;

const items = (count) => `
  SELECT ${itemId("i")} AS item_id, concat(${words(20, 3, " ")}, ' ', upper(${hexDigits(21, 6)})) AS title,
    ${words(22, 3, "/")} AS category, ((199 + ${skewed(23, 200000)}) / 100)::DECIMAL(10, 2) AS price
  FROM range(${count}) AS t(i)`;

const PROPERTIES = `json_merge_patch('{}', to_json({
  screen: ${oneOf(30, SCREENS)},
  duration_ms: ${skewed(31, 60000)},
  query: CASE WHEN name = 'search' THEN ${words(32, 3, " ")} END,
  coupon: CASE WHEN name = 'purchase' AND ${chance(33, 0.3)} THEN 'SAVE' || ${skewed(34, 500)} END,
  campaign: ${sometimes(35, 0.4, `{ source: ${oneOf(36, ["push", "email", "ads"])}, id: ${skewed(37, 5000)} }`)},
  positions: ${several(38, 4, (row) => draw(39, 50, row))},
  request: ${hexDigits(40, 24)}
}))::VARCHAR`;

const events = (rows, userCount, itemCount) => `
  SELECT ${fullWidth(50)} AS event_id,
    TIMESTAMP '2025-01-01 01:00:00' + to_seconds(i * ${QUARTER_IN_SECONDS} // ${rows} - ${skewed(51, 3600)}) AS ts,
    ${sometimes(52, 0.92, userId("person"))} AS user_id,
    regexp_replace(md5(concat(person, '/', i * 30 // ${rows})), '(.{8})(.{4})(.{4})(.{4})', '\\1-\\2-\\3-\\4-') AS session_id,
    name,
    CASE WHEN name NOT IN ('screen_view', 'search', 'error') THEN ${itemId(skewed(53, itemCount))} END AS item_id,
    CASE WHEN name = 'purchase' THEN ((199 + ${skewed(54, 500000)}) / 100)::DECIMAL(12, 2) END AS revenue,
    {
      os: ${oneOf(55, ["android", "ios", "web"], "person")},
      version: concat_ws('.', 7 - ${skewed(56, 4, "person")}, ${draw(57, 12, "person")}, ${draw(58, 5, "person")}),
      model: 'Model ' || ${skewed(59, 2000, "person")}
    } AS device,
    ${fullWidth(60, "person")} AS features,
    ${several(61, 6, (row) => itemId(skewed(62, itemCount, row)))} AS shown_items,
    ${sometimes(
      63,
      0.85,
      several(64, 5, (row) => word(65, row)),
    )} AS tags,
    MAP { 'checkout': ${oneOf(66, ["control", "one_page"], "person")}, 'ranking': 'v' || ${draw(67, 4, "person")} } AS variants,
    CASE name
      WHEN 'review' THEN ${words(68, 30, " ")}
      WHEN 'error' THEN concat(${oneOf(69, FAILURES)}, ' ', ${draw(70, 30000)}, ' ms in request ', ${hexDigits(71, 12)})
    END AS message,
    ${PROPERTIES} AS properties
  FROM (SELECT i, ${skewed(3, userCount)} AS person, ${oneOf(4, NAMES)} AS name FROM range(${rows}) AS t(i))`;

export async function eventTables(scale) {
  const [rows, userCount, itemCount] = [2_000_000, 300_000, 50_000].map((count) => Math.round(count * scale));
  return {
    events: await generatedFile(`product-events-${rows}.parquet`, events(rows, userCount, itemCount)),
    users: await generatedFile(`product-users-${userCount}.parquet`, users(userCount)),
    items: await generatedFile(`product-items-${itemCount}.parquet`, items(itemCount)),
  };
}
