/** Each query is Spark SQL; a peer's own text is given where its dialect differs. */

const INT_BITS = (xor) => `
  SELECT count(*) AS n, sum((flags >> 4) & 255) AS total, bit_or(${xor("flags", "mask")} & ~mask) AS bits
  FROM events WHERE (flags & 7) < 4`;

const BIGINT_BITS = (xor) => `
  SELECT bit_xor((wide1 & wide2) | (~wide1 >> 7)) AS bits, sum(bit_count(${xor("wide1", "wide2")})) AS total
  FROM events WHERE (wide1 & 3) <> 0`;

const infixXor = (a, b) => `(${a} ^ ${b})`;
const functionXor = (a, b) => `xor(${a}, ${b})`;
const withXor = (query) => ({ sql: query(infixXor), duckdb: query(functionXor), wasm: query(functionXor) });

export const CORE = [
  { name: "INT bit operations", ...withXor(INT_BITS) },
  { name: "BIGINT bit operations", ...withXor(BIGINT_BITS) },
  {
    name: "Q1 shape",
    sql: `
      SELECT state, channel, sum(quantity) AS units, sum(price) AS gross, sum(price * (1 - discount)) AS net,
        sum(price * (1 - discount) * (1 + tax)) AS charged, avg(quantity) AS mean_units, avg(price) AS mean_price,
        avg(discount) AS mean_discount, count(*) AS n
      FROM events WHERE day <= DATE '2024-09-01' GROUP BY state, channel ORDER BY state, channel`,
  },
  {
    name: "Q6 shape",
    sql: `
      SELECT sum(price * discount) AS saved FROM events
      WHERE day >= DATE '2020-01-01' AND day < DATE '2021-01-01' AND discount BETWEEN 0.05 AND 0.07 AND quantity < 24`,
  },
  {
    name: "sum by 1M keys",
    sql: `
      SELECT count(*) AS n, max(total) AS most, min(total) AS fewest
      FROM (SELECT account, sum(amount) AS total FROM events GROUP BY account) AS totals`,
  },
];

export const ADDED = [
  {
    name: "string filter and group",
    sql: `
      SELECT city, count(*) AS n, sum(amount) AS total FROM events
      WHERE note LIKE '%ab%' AND channel <> 'shop' GROUP BY city ORDER BY city`,
  },
  {
    name: "window",
    sql: `
      SELECT sum(place) AS places, max(running) AS most FROM (
        SELECT rank() OVER (PARTITION BY city ORDER BY day, id) AS place,
          sum(amount) OVER (PARTITION BY city ORDER BY day, id ROWS BETWEEN 9 PRECEDING AND CURRENT ROW) AS running
        FROM events) AS ranked`,
  },
  { name: "sort", sql: "SELECT id, price FROM events ORDER BY price, id LIMIT 10 OFFSET 5999990" },
  {
    name: "cube",
    sql: `
      SELECT count(*) AS n, sum(total) AS everything
      FROM (SELECT state, channel, city, sum(amount) AS total FROM events GROUP BY CUBE (state, channel, city)) AS cells`,
  },
  {
    name: "join",
    sql: `
      SELECT region, count(*) AS n, sum(amount) AS total
      FROM events JOIN accounts ON events.account = accounts.account GROUP BY region ORDER BY region`,
  },
  {
    name: "nullable columns",
    sql: `
      SELECT state, count(score) AS scored, sum(score + bonus) AS total, max(coalesce(score, bonus, 0)) AS best
      FROM events WHERE score > 20 OR bonus IS NULL GROUP BY state ORDER BY state`,
  },
];

const JSON_FIELDS = (extract) => `
  SELECT ${extract("payload", "'$.device.os'")} AS os, sum(CAST(${extract("payload", "'$.clicks'")} AS INT)) AS clicks
  FROM documents GROUP BY 1 ORDER BY 1`;

export const FUNCTIONS = [
  {
    name: "string functions",
    sql: `
      SELECT upper(substr(note, 1, 2)) AS prefix, sum(length(concat(city, replace(note, 'a', '')))) AS letters
      FROM events GROUP BY 1 ORDER BY 1`,
  },
  {
    name: "date functions",
    sql: `
      SELECT year(day) AS y, month(day) AS m, sum(hour(moment)) AS hours, count(DISTINCT CAST(moment AS DATE)) AS days
      FROM events GROUP BY 1, 2 ORDER BY 1, 2`,
  },
  {
    name: "JSON functions",
    sql: JSON_FIELDS((text, path) => `get_json_object(${text}, ${path})`),
    duckdb: JSON_FIELDS((text, path) => `json_extract_string(${text}, ${path})`),
  },
];
