/** Random tables. All have the same columns, and differ in how their values are spread. A table is a list of chunks of rows. */
import {
  arraysOf,
  BYTES,
  converted,
  FLOATS,
  integers,
  JSON_TEXTS,
  mapsOf,
  signed,
  structsOf,
  TEXTS,
  URLS,
} from "./values.js";

const INTS = converted(signed(32), Number);
const SHORT_TEXTS = TEXTS.slice(0, -1);
const RECORDS = structsOf({ n: INTS, s: SHORT_TEXTS, w: signed(64) });
const RECORD = "STRUCT<n: INT, s: STRING, w: BIGINT>";

function decimal(precision, scale) {
  const most = 10n ** BigInt(precision) - 1n;
  const styles = converted(integers(-most, most), (unscaled) => `${unscaled}e-${scale}`);
  return { sort: "decimal", type: "STRING", styles, read: `CAST(? AS DECIMAL(${precision}, ${scale}))` };
}

/** `sort` is the column's place in the grammar. Its values are given as `type`, and `read` converts them. */
export const COLUMNS = {
  tiny: { sort: "int", type: "TINYINT", styles: converted(signed(8), Number) },
  i1: { sort: "int", type: "INT", styles: INTS },
  i2: { sort: "int", type: "INT", styles: INTS },
  l1: { sort: "long", type: "BIGINT", styles: signed(64) },
  l2: { sort: "long", type: "BIGINT", styles: signed(64).slice(-6) },
  d9: decimal(9, 2),
  d18: decimal(18, 4),
  d38: decimal(38, 6),
  f32: { sort: "double", type: "FLOAT", styles: converted(FLOATS, Math.fround) },
  f64: { sort: "double", type: "DOUBLE", styles: FLOATS },
  flag: { sort: "boolean", type: "BOOLEAN", styles: [(random) => random.chance(0.5)] },
  s1: { sort: "string", type: "STRING", styles: TEXTS },
  s2: { sort: "string", type: "STRING", styles: TEXTS },
  repaired: { sort: "string", type: "BINARY", styles: BYTES, read: "CAST(? AS STRING)" },
  url: { sort: "url", type: "STRING", styles: URLS },
  doc: { sort: "json", type: "STRING", styles: JSON_TEXTS },
  bytes: { sort: "binary", type: "BINARY", styles: BYTES },
  born: {
    sort: "date",
    type: "INT",
    styles: converted(integers(-40_000n, 60_000n), Number),
    read: "date_from_unix_date(?)",
  },
  seen: {
    sort: "timestamp",
    type: "BIGINT",
    styles: integers(-(2n ** 51n), 2n ** 54n),
    read: "timestamp_micros(?)",
  },
  ints: { sort: "ints", type: "ARRAY<INT>", styles: arraysOf(INTS) },
  longs: { sort: "longs", type: "ARRAY<BIGINT>", styles: arraysOf(signed(64)) },
  words: { sort: "strings", type: "ARRAY<STRING>", styles: arraysOf(SHORT_TEXTS) },
  tags: { sort: "map", type: "MAP<STRING, BIGINT>", styles: mapsOf(signed(64)) },
  item: { sort: "struct", type: RECORD, styles: RECORDS },
  items: { sort: "structs", type: `ARRAY<${RECORD}>`, styles: arraysOf(RECORDS) },
};

const ID = { type: "INT" };

/** A value of a column that is not nested, as a constant. */
export function sqlOf(name, value) {
  const { type, read = "?" } = COLUMNS[name] ?? ID;
  if (value === undefined) return "NULL";
  if (type === "BINARY") return read.replace("?", `X'${Buffer.from(value).toString("hex")}'`);
  const text = String(value).replaceAll(/['\\]/g, "\\$&").replaceAll("\0", "\\u0000");
  return read.replace("?", () => `CAST('${text}' AS ${type})`);
}

export function frameOf(session, rows, names) {
  const columns = [["id", ID], ...names.map((name) => [name, COLUMNS[name]])];
  const values = rows.map((row) => columns.map(([name]) => row[name]));
  return session
    .createDataFrame(values, columns.map(([name, { type }]) => `${name} ${type}`).join(", "))
    .selectExpr(...columns.map(([name, { read = "?" }]) => `${read.replace("?", name)} AS ${name}`));
}

export const ascending = (left, right) => (left < right ? -1 : Number(left > right));

/** Each gives the position of a row's value among the distinct ones, from 0 to 1, given the row's own. */
const SPREADS = {
  uniform: (random) => random.fraction(),
  skewed: (random) => random.fraction() ** 6,
  dominated: (random) => (random.chance(0.85) ? 0.5 : random.fraction()),
  sorted: (_random, position) => position,
  reversed: (_random, position) => 0.999999 - position * 0.999999,
  nearlySorted: (random, position) => position * 0.95 + random.fraction() * 0.05,
};

function drawValues(random, styles, count) {
  const mixed = random.list(1, 2, () => random.pick(styles));
  const distinctCount = Math.min(count, random.pick([1, 3, 12, 60, 700, count, count, count]));
  const distinct = random.list(distinctCount, distinctCount, () => random.pick(mixed)(random));
  if (typeof distinct[0] !== "object") distinct.sort(ascending);
  const spread = random.pick([SPREADS.uniform, SPREADS.sorted, ...Object.values(SPREADS)]);
  const nullShare = random.pick([0, 0, 0, 0, 0.001, 0.1, 0.1, 0.3, 0.9]);
  return Array.from({ length: count }, (_, row) =>
    random.chance(nullShare) ? null : distinct[Math.floor(spread(random, row / count) * distinctCount)],
  );
}

/** Some columns change their style from chunk to chunk, so that the chunks need different layouts. */
function drawColumn(random, styles, lengths) {
  if (random.chance(0.7)) {
    return drawValues(
      random,
      styles,
      lengths.reduce((sum, length) => sum + length),
    );
  }
  return lengths.flatMap((length) =>
    random.chance(0.15) ? new Array(length).fill(null) : drawValues(random, styles, length),
  );
}

function drawTable(random, rowCount, valuesOf) {
  const cuts = random.list(2, 6, () => random.integer(1, rowCount - 1));
  const starts = [...new Set([0, ...cuts])].sort(ascending);
  const lengths = starts.map((start, index) => (starts[index + 1] ?? rowCount) - start);
  const rows = Array.from({ length: rowCount }, (_, id) => ({ id }));
  for (const [name, { styles }] of Object.entries(COLUMNS)) {
    valuesOf(name, drawColumn(random, styles, lengths)).forEach((value, id) => (rows[id][name] = value));
  }
  return starts.map((start, index) => rows.slice(start, start + lengths[index]));
}

/** `id` numbers the rows. Most values of `u` come from `t`, so that joins find partners. */
export function drawTables(random, rowCount) {
  const t = drawTable(random, rowCount, (_name, values) => values);
  const rows = t.flat();
  const borrow = (name, values) => values.map((own) => (random.chance(0.7) ? random.pick(rows)[name] : own));
  return { t, u: drawTable(random, Math.min(2000, Math.ceil(rowCount / 3)), borrow) };
}
