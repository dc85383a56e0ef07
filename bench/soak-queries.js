// The requests of the soak run, with answers worked out in plain JavaScript.

const REGIONS = ["east", "north", "south", "west"];
/** The sample table of examples/service/main.js. */
const ORDERS = Array.from({ length: 100_000 }, (_, id) => ({
  id,
  customer: (id * 7919) % 1000,
  region: REGIONS[((id * id) % 7) % 4],
  cents: (id * 31) % 9973,
}));
const BY_CUSTOMER = Array.from({ length: 1000 }, () => []);
for (const order of ORDERS) BY_CUSTOMER[order.customer].push(order);

const BY_LAST_DIGITS = new Array(1000).fill(0);
for (const { cents } of ORDERS) BY_LAST_DIGITS[cents % 1000]++;

const total = (orders) => orders.reduce((sum, { cents }) => sum + cents, 0);
const dearestFirst = (orders) => orders.toSorted((a, b) => b.cents - a.cents || a.id - b.id);

/** Each takes a number `n` below 1,000. */
const QUERIES = [
  {
    sql: "SELECT region, cents FROM orders WHERE id = :n * 97",
    answer: (n) => [[ORDERS[n * 97].region, ORDERS[n * 97].cents]],
  },
  {
    sql: "SELECT count(*), sum(cents & 255) FROM orders WHERE customer = :n",
    answer: (n) => [["100", String(BY_CUSTOMER[n].reduce((sum, { cents }) => sum + (cents & 255), 0))]],
  },
  {
    sql: "SELECT upper(region), sum(cents) FROM orders WHERE customer = :n GROUP BY region ORDER BY region",
    answer: (n) =>
      REGIONS.map((name) => [name.toUpperCase(), BY_CUSTOMER[n].filter(({ region }) => region === name)])
        .filter(([, orders]) => orders.length > 0)
        .map(([name, orders]) => [name, String(total(orders))]),
  },
  {
    sql: "SELECT id FROM orders WHERE customer = :n ORDER BY cents DESC, id LIMIT 5",
    answer: (n) =>
      dearestFirst(BY_CUSTOMER[n])
        .slice(0, 5)
        .map(({ id }) => [id]),
  },
  {
    sql: "SELECT sum(b.cents) FROM orders a JOIN orders b ON b.id = a.cents WHERE a.customer = :n",
    answer: (n) => [[String(total(BY_CUSTOMER[n].map(({ cents }) => ORDERS[cents])))]],
  },
  {
    sql: "SELECT id, row_number() OVER (ORDER BY cents DESC, id) AS place FROM orders WHERE customer = :n ORDER BY place",
    answer: (n) => dearestFirst(BY_CUSTOMER[n]).map(({ id }, index) => [id, index + 1]),
  },
  {
    sql: "SELECT id, cents FROM orders WHERE id < :n",
    answer: (n) => ORDERS.slice(0, n).map(({ id, cents }) => [id, cents]),
  },
  // Long enough to be shared with a worker, which so warms up early and works beside the cancelled queries.
  {
    sql: "SELECT count(*) FROM orders LATERAL VIEW explode(sequence(0, 4)) AS step WHERE (cents + step) % 1000 = :n",
    answer: (n) => {
      const counts = Array.from({ length: 5 }, (_, step) => BY_LAST_DIGITS[(n - step + 1000) % 1000]);
      return [[String(counts.reduce((sum, count) => sum + count))]];
    },
  },
];

const ENDLESS = "SELECT max(a.cents ^ b.cents) FROM orders a, orders b WHERE a.id + b.id > :n";

/** With `leaveAfterMs`, the client hangs up. */
const FAILURES = [
  { sql: ENDLESS, timeoutMs: 20, errorClass: "TIMEOUT" },
  { sql: ENDLESS, leaveAfterMs: 150 },
  { sql: "SELECT a.id FROM orders a, orders b WHERE a.id >= :n", leaveAfterMs: 150 },
  { sql: "SELECT id FROM orders WHERE (id = :n", errorClass: "PARSE_SYNTAX_ERROR" },
  { sql: "SELECT price FROM orders WHERE id = :n", errorClass: "UNRESOLVED_COLUMN" },
  { sql: "SELECT cents div (id - :n) FROM orders", errorClass: "DIVIDE_BY_ZERO" },
  { sql: "DROP VIEW orders", errorClass: "READ_ONLY_SESSION" },
  { sql: "SELECT repeat(region, 1000000000) FROM orders WHERE id = :n", errorClass: "LIMIT_EXCEEDED.MEMORY" },
  { sql: "SELECT sequence(id, 1000000000) FROM orders WHERE id = :n", errorClass: "LIMIT_EXCEEDED.MEMORY" },
  { sql: `SELECT ${"(".repeat(1000)}:n${")".repeat(1000)}`, errorClass: "LIMIT_EXCEEDED.NESTING_DEPTH" },
];

/** Request number `index`. Every tenth must fail. With `isUnique`, no two have the same text or the same code. */
export function requestNumber(index, isUnique) {
  const n = (index * 613) % 1000;
  const { answer, ...request } =
    index % 10 === 9 ? FAILURES[Math.floor(index / 10) % FAILURES.length] : QUERIES[index % QUERIES.length];
  if (!isUnique) return { ...request, parameters: { n }, rows: answer?.(n) };
  const alwaysTrue = `(SELECT * FROM orders WHERE cents ^ ${index + 16_384} <> 0)`;
  const sql = request.sql.replaceAll(":n", n).replace("FROM orders", `FROM ${alwaysTrue}`);
  return { ...request, sql: `${sql} -- ${index}`, rows: answer?.(n) };
}
