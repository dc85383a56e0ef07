/** Window queries with an oracle of their own. It imports nothing from the engine, and tests every row for every frame. */

const MAX_ROWS = 600;

const column = (name) => ({ sql: name, read: (row) => row[name] });
const ID = column("id");
const NUMBERS = [
  ID,
  { sql: "id div 7", read: ({ id }) => Math.floor(id / 7) },
  { sql: "bigint(i1)", read: ({ i1 }) => i1 },
  { sql: "int(tiny)", read: ({ tiny }) => tiny },
  { sql: "CAST(l1 AS DECIMAL(25))", read: ({ l1 }) => l1 },
];
const VALUES = [...NUMBERS, ...["l2", "i2", "s1", "flag"].map(column)];
const KEYS = [...VALUES, column("f64"), { sql: "id % 3", read: ({ id }) => id % 3 }];

/** Strings go by their bytes, and NaN is the greatest number. */
function compareValues(left, right) {
  if (typeof left === "string") return Buffer.compare(Buffer.from(left), Buffer.from(right));
  if (Number.isNaN(left) || Number.isNaN(right)) return Number.isNaN(left) - Number.isNaN(right);
  return left < right ? -1 : Number(left > right);
}

function compareRows(keys, leftRow, rightRow) {
  for (const { read, descends, nullsLast } of keys) {
    const [left, right] = [read(leftRow), read(rightRow)];
    const order =
      left === null || right === null
        ? ((right === null) - (left === null)) * (nullsLast ? -1 : 1)
        : compareValues(left, right) * (descends ? -1 : 1);
    if (order !== 0) return order;
  }
  return 0;
}

/** The runs of neighbours that the keys do not tell apart. */
function runsOf(rows, keys) {
  const runs = [];
  for (const [index, row] of rows.entries()) {
    if (index === 0 || compareRows(keys, rows[index - 1], row) !== 0) runs.push([]);
    runs.at(-1).push(row);
  }
  return runs;
}

const present = (values) => values.filter((value) => value !== null);
const total = (values) => present(values).reduce((sum, value) => (sum ?? 0n) + BigInt(value), null);
const extreme = (sign) => (values) =>
  present(values).reduce(
    (best, value) => (best === null || sign * compareValues(value, best) > 0 ? value : best),
    null,
  );
const about = (number) => `{"about":${number}}`;
const mean = (values) => (total(values) === null ? null : Number(total(values)) / present(values).length);

/** Each gives a call, and its result for the values in a frame. `isOrdered` tells that no rows tie. */
function drawAggregate(random, isOrdered) {
  const [value, number, nth] = [random.pick(VALUES), random.pick(NUMBERS), random.integer(1, 4)];
  const calls = [
    ["count(?)", value, (values) => present(values).length],
    ["count_if(? > 3)", number, (values) => present(values).filter((each) => each > 3).length],
    ["sum(?)", number, total],
    ["min(?)", value, extreme(-1)],
    ["max(?)", value, extreme(1)],
    ["avg(?)", random.pick(NUMBERS.slice(0, -1)), (values) => about(mean(values))],
  ];
  const callsInOrder = [
    ["first(?)", value, (values) => values.at(0)],
    ["last(?)", value, (values) => values.at(-1)],
    ["first(?) IGNORE NULLS", value, (values) => present(values).at(0)],
    ["last(?) IGNORE NULLS", value, (values) => present(values).at(-1)],
    [`nth_value(?, ${nth})`, value, (values) => values[nth - 1]],
    [`nth_value(?, ${nth}) IGNORE NULLS`, value, (values) => present(values)[nth - 1]],
    ["collect_list(?)", number, (values) => `[${present(values)}]`],
  ];
  const [sql, argument, fold] = random.pick(isOrdered ? [...calls, ...callsInOrder] : calls);
  return { sql: sql.replaceAll("?", argument.sql), fold: (rows) => fold(rows.map(argument.read)) };
}

/** The first tiles get the rows that are left over. */
function tileOf(index, rowCount, tiles) {
  let end = 0;
  for (let tile = 1; ; tile++) {
    end += Math.floor(rowCount / tiles) + Number(tile <= rowCount % tiles);
    if (index < end) return tile;
  }
}

/** Each gives a call that has no frame, and its result for one of a partition's places. */
function drawPositional(random, isOrdered) {
  const [value, count] = [random.pick(VALUES), random.pick([1, 2, 7])];
  const before = (places, { peers }) => places.filter((other) => other.peers < peers).length;
  const valuesOf = (places) => places.map(({ row }) => value.read(row));
  const calls = [
    ["rank()", (places, place) => before(places, place) + 1],
    ["dense_rank()", (_places, { peers }) => peers + 1],
    ["percent_rank()", (places, place) => about(before(places, place) / (places.length - 1 || 1))],
    ["cume_dist()", (places, { peers }) => about(before(places, { peers: peers + 1 }) / places.length)],
  ];
  const callsInOrder = [
    ["row_number()", (_places, { index }) => index + 1],
    [`ntile(${count})`, (places, { index }) => tileOf(index, places.length, count)],
    [`lag(?, ${count})`, (places, { index }) => valuesOf(places)[index - count]],
    [`lead(?, ${count}, ?)`, (places, { index, row }) => value.read(places[index + count]?.row ?? row)],
    [
      `lag(?, ${count}) IGNORE NULLS`,
      (places, { index }) => present(valuesOf(places.slice(0, index))).at(-count),
    ],
    [
      `lead(?, ${count}) IGNORE NULLS`,
      (places, { index }) => present(valuesOf(places.slice(index + 1)))[count - 1],
    ],
  ];
  const [sql, resultAt] = random.pick(isOrdered ? [...calls, ...callsInOrder] : calls);
  return { sql: sql.replaceAll("?", value.sql), frameSql: "", resultAt };
}

function edgeSql(offset) {
  if (offset === 0) return "CURRENT ROW";
  return `${Number.isFinite(offset) ? Math.abs(offset) : "UNBOUNDED"} ${offset < 0 ? "PRECEDING" : "FOLLOWING"}`;
}

/** How far `other` lies after `place` by their one key. NULL is infinitely far from every value. */
function rangeBetween({ read, descends }, place, other) {
  if (place.peers === other.peers) return 0;
  const [from, to] = [read(place.row), read(other.row)];
  if (from === null || to === null) return (other.peers - place.peers) * Infinity;
  return Number(BigInt(to) - BigInt(from)) * (descends ? -1 : 1);
}

function drawFramed(random, order, isOrdered) {
  const unit = isOrdered && random.chance(0.8) ? "ROWS" : "RANGE";
  const isMeasured =
    unit === "ROWS" || (order.length === 1 && NUMBERS.some(({ sql }) => sql === order[0].sql));
  const offsets = isMeasured ? [-200, -17, -2, -1, 0, 0, 1, 3, 40] : [0];
  const [low, high] = [random.pick(offsets), random.pick(offsets)].sort((left, right) => left - right);
  const [start, end] = [random.chance(0.3) ? -Infinity : low, random.chance(0.2) ? Infinity : high];
  const distance = (place, other) => {
    if (unit === "ROWS") return other.index - place.index;
    return isMeasured ? rangeBetween(order[0], place, other) : other.peers - place.peers;
  };
  const { sql, fold } = drawAggregate(random, isOrdered && unit === "ROWS");
  // An offset from NULL is NULL, so the frame of such a row always holds its peers.
  const hasNullKey = ({ row }) => unit === "RANGE" && isMeasured && order[0].read(row) === null;
  const isInFrame = (place, other) =>
    (hasNullKey(place) && hasNullKey(other)) ||
    (distance(place, other) >= start && distance(place, other) <= end);
  return {
    sql,
    frameSql: `${unit} BETWEEN ${edgeSql(start)} AND ${edgeSql(end)}`,
    resultAt: (places, place) =>
      fold(places.filter((other) => isInFrame(place, other)).map(({ row }) => row)),
  };
}

/** A query over `t`, whose `answer` gives the rows that it must have. */
export function drawWindowQuery(random) {
  const partition = random.list(0, 2, () => random.pick(KEYS));
  const isOrdered = random.chance(0.6);
  const keys = isOrdered
    ? [...random.list(0, 2, () => random.pick(KEYS)), ID]
    : random.pick([[random.pick(NUMBERS)], random.list(1, 2, () => random.pick(KEYS))]);
  const order = keys.map((key) => ({ ...key, descends: random.chance(0.4), nullsLast: random.chance(0.5) }));
  const call = random.chance(0.35) ? drawPositional(random, isOrdered) : drawFramed(random, order, isOrdered);

  const orderSql = order.map(
    ({ sql, descends, nullsLast }) =>
      `${sql} ${descends ? "DESC" : "ASC"} NULLS ${nullsLast ? "LAST" : "FIRST"}`,
  );
  const partitionSql =
    partition.length === 0 ? "" : `PARTITION BY ${partition.map(({ sql }) => sql).join(", ")} `;
  const over = `${call.sql} OVER (${partitionSql}ORDER BY ${orderSql.join(", ")} ${call.frameSql})`;
  const result = /^(avg|percent_rank|cume_dist)/.test(over) ? `named_struct('about', ${over})` : over;

  function answer({ t }) {
    const rows = t.flat().filter(({ id }) => id < MAX_ROWS);
    rows.sort((left, right) => compareRows([...partition, ...order], left, right));
    return runsOf(rows, partition).flatMap((members) => {
      const places = runsOf(members, order)
        .flatMap((run, peers) => run.map((row) => ({ row, peers })))
        .map((place, index) => ({ ...place, index }));
      return places.map((place) => [String(place.row.id), call.resultAt(places, place)?.toString() ?? null]);
    });
  }
  return { parts: [`SELECT id, ${result} FROM t WHERE id < ${MAX_ROWS}`], answer };
}
