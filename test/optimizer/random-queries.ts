/** Builds queries from a tape of random numbers. A shorter tape, or smaller numbers, give a simpler query. */
import fc from "fast-check";

const INTEGERS = ["1", "2", "NULL", "0", "3"];
const DOUBLES = ["1.5D", "double('NaN')", "NULL", "0D", "-2D"];
const STRINGS = ["'x'", "'y'", "NULL", "''"];
const JOINS = ["INNER", "LEFT", "RIGHT", "FULL", "LEFT SEMI", "LEFT ANTI"];
const SET_OPERATORS = ["UNION ALL", "UNION", "INTERSECT", "EXCEPT", "INTERSECT ALL", "EXCEPT ALL"];
const FRAMES = [
  "ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING",
  "ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING",
  "ROWS BETWEEN 2 PRECEDING AND 1 PRECEDING",
];

/** Every relation has the columns `a` and `b` (INT), `d` (DOUBLE) and `s` (STRING). */
const TABLES = ["t1", "t2", "t3", "dense", "empty"];

class QueryWriter {
  private position = 0;
  private aliases = 0;

  constructor(private readonly tape: number[]) {}

  /** `outer` holds the aliases of the enclosing query that this one may read. */
  query(depth: number, outer: string[] = []): string {
    if (depth <= 0) return this.select(0, outer);
    return this.oneOf(
      () => this.select(depth, outer),
      () => this.join(depth, outer),
      () => this.join(depth, outer),
      () => this.aggregate(depth, outer),
      () => `(${this.query(depth - 1, outer)}) ${this.pick(SET_OPERATORS)} (${this.query(depth - 1, outer)})`,
      () => this.window(depth, outer),
      () => this.limit(depth, outer),
      () => this.lateral(depth, outer),
      () => this.generate(depth, outer),
    );
  }

  private pick<Item>(items: Item[]): Item {
    return items[(this.tape[this.position++] ?? 0) % items.length];
  }

  private oneOf(...choices: (() => string)[]) {
    return this.pick(choices)();
  }

  private source(depth: number, outer: string[]) {
    const alias = `r${++this.aliases}`;
    const relation =
      depth > 0 && this.pick([false, true, true]) ? `(${this.query(depth - 1, outer)})` : this.pick(TABLES);
    return { alias, text: `${relation} ${alias}` };
  }

  private column(scope: string[]) {
    return `${this.pick(scope)}.${this.pick(["a", "b"])}`;
  }

  private integer(scope: string[], depth: number): string {
    const column = () => this.column(scope);
    return this.oneOf(
      column,
      column,
      column,
      () => `int(${this.pick(INTEGERS)})`,
      () => `(${column()} + ${column()})`,
      () => `coalesce(${column()}, 1)`,
      () => `if(${this.condition(scope, depth - 1)}, ${column()}, 2)`,
      () => (depth > 0 ? this.scalarSubquery(scope, depth - 1) : column()),
    );
  }

  private scalarSubquery(scope: string[], depth: number) {
    const { alias, text } = this.source(depth, scope);
    const from = `FROM ${text} ${this.where([alias], scope, depth)}`;
    return this.oneOf(
      () => `(SELECT ${this.total([alias])} ${from})`,
      () => `(SELECT ${this.total([alias])} + 1 ${from} HAVING count(*) < 2)`,
      () => `(SELECT ${alias}.a ${from} ORDER BY ${alias}.b DESC, ${alias}.a LIMIT 1)`,
    );
  }

  private total(scope: string[]) {
    const column = this.column(scope);
    const calls = ["count(*)", `max(${column})`, `sum(${column})`, `count(DISTINCT ${column})`];
    return `int(${this.pick([...calls, `min(${column}) FILTER (WHERE ${this.column(scope)} > 1)`, `size(collect_set(${column}))`])})`;
  }

  private comparison(left: string[], right: string[]) {
    const operator = this.pick(["=", "=", "=", "<=>", "<", "<>", ">="]);
    return this.oneOf(
      () => `${this.column(left)} ${operator} ${this.column(right)}`,
      () => `${this.column(left)} ${operator} ${this.column(right)}`,
      () => `${this.column(left)} + 1L ${operator} ${this.column(right)}`,
      () => `${this.pick(left)}.d ${operator} ${this.pick(right)}.d`,
      () => `${this.pick(left)}.s ${operator} ${this.pick(right)}.s`,
    );
  }

  private condition(scope: string[], depth: number): string {
    const simple = [
      () =>
        `${this.column(scope)} ${this.pick([">", "=", "<=", "<=>"])} ${this.pick([...INTEGERS, "1L", "1.5"])}`,
      () => this.comparison(scope, scope),
      () => `${this.column(scope)} IS ${this.pick(["NOT NULL", "NULL"])}`,
      () => `${this.column(scope)} ${this.pick(["IN", "NOT IN"])} (1, ${this.pick(INTEGERS)})`,
      () => `${this.pick(scope)}.d ${this.pick(["<", "="])} ${this.pick(DOUBLES)}`,
      () => `${this.pick(scope)}.s <> ${this.pick(STRINGS)}`,
    ];
    if (depth < 0) return this.oneOf(...simple);
    const part = () => this.condition(scope, depth - 1);
    const subquery = () => this.query(depth - 1, scope);
    const sought = () => this.pick(["IN", "NOT IN"]);
    const compound = [
      () => `(${part()} OR ${part()})`,
      () => `(${part()} AND ${part()})`,
      () => `NOT (${part()})`,
    ];
    const nested = [
      () => `${this.pick(["", "NOT"])} EXISTS (${subquery()})`,
      () => `${this.column(scope)} ${sought()} (SELECT a FROM (${subquery()}))`,
      () => `(${this.column(scope)}, ${this.column(scope)}) ${sought()} (SELECT a, b FROM (${subquery()}))`,
      () => `${this.column(scope)} <= ${this.scalarSubquery(scope, depth - 1)}`,
    ];
    return this.oneOf(...simple, ...compound, ...(depth > 0 ? [...nested, ...nested] : []));
  }

  private where(scope: string[], outer: string[], depth: number) {
    const conjuncts = this.pick([false, true]) ? [this.condition(scope, depth)] : [];
    if (outer.length > 0 && this.pick([true, true, false])) {
      const correlated = this.comparison(scope, outer);
      conjuncts.push(
        this.oneOf(
          () => correlated,
          () => correlated,
          () => this.condition([...scope, ...outer], -1),
        ),
      );
    }
    return conjuncts.length === 0 ? "" : `WHERE ${conjuncts.join(" AND ")}`;
  }

  private columns(scope: string[], depth: number) {
    return `${this.integer(scope, depth)} AS a, ${this.column(scope)} AS b, ${this.pick(scope)}.d, ${this.pick(scope)}.s`;
  }

  private select(depth: number, outer: string[]) {
    const { alias, text } = this.source(depth, outer);
    const list = this.oneOf(
      () => this.columns([alias], depth),
      () => this.columns([alias], depth),
      () => this.columns([alias, ...outer], 0),
    );
    return `SELECT ${this.pick(["", "", "DISTINCT"])} ${list} FROM ${text} ${this.where([alias], outer, depth)}`;
  }

  private join(depth: number, outer: string[]) {
    const first = this.source(depth, outer);
    const scope = [first.alias];
    let from = first.text;
    for (let count = this.pick([1, 1, 2, 3]); count > 0; count--) {
      const { alias, text } = this.source(depth - 1, outer);
      const type = this.pick(["INNER", ...JOINS]);
      const further = this.oneOf(
        () => "",
        () => (outer.length === 0 ? "" : ` AND ${this.comparison([...scope, alias], outer)}`),
        () => ` ${this.pick(["AND", "AND", "OR"])} ${this.condition([...scope, alias], 0)}`,
        () => ` AND ${this.condition(this.pick([scope, [alias]]), depth - 1)}`,
      );
      from += ` ${type} JOIN ${text} ON ${this.comparison(scope, [alias])}${further}`;
      if (!/SEMI|ANTI/.test(type)) scope.push(alias);
    }
    return `SELECT ${this.columns(scope, 0)} FROM ${from} ${this.where(scope, outer, depth - 1)}`;
  }

  private aggregate(depth: number, outer: string[]) {
    const { alias, text } = this.source(depth, outer);
    const rest = `${this.total([alias])} AS b, max(${alias}.d) AS d`;
    const from = `FROM ${text} ${this.where([alias], outer, depth - 1)}`;
    const keys = `${alias}.a, ${alias}.s`;
    const grouping = this.pick([keys, "", keys, `CUBE (${keys})`, `ROLLUP (${keys})`]);
    if (grouping === "") return `SELECT ${this.total([alias])} AS a, ${rest}, min(${alias}.s) AS s ${from}`;
    return `SELECT ${alias}.a, ${rest}, ${alias}.s ${from} GROUP BY ${grouping}`;
  }

  private window(depth: number, outer: string[]) {
    const { alias, text } = this.source(depth, outer);
    const [a, b, d, s] = ["a", "b", "d", "s"].map((name) => `${alias}.${name}`);
    const partition = this.pick(["", `PARTITION BY ${a}`, `PARTITION BY ${d}, ${s}`]);
    const call = this.pick([
      `rank() OVER (${partition} ORDER BY ${b})`,
      `count(${b}) OVER (${partition})`,
      `sum(${a}) OVER (${partition} ORDER BY ${b} DESC RANGE BETWEEN 1 PRECEDING AND CURRENT ROW)`,
      `max(${b}) OVER (${partition} ORDER BY ${b}, ${a}, ${d}, ${s} ${this.pick(FRAMES)})`,
      `lag(${b}) OVER (${partition} ORDER BY ${s}, ${a}, ${d}, ${b})`,
    ]);
    return `SELECT ${a}, int(${call}) AS b, ${d}, ${s} FROM ${text} ${this.where([alias], outer, 0)}`;
  }

  private limit(depth: number, outer: string[]) {
    const bounds = this.pick(["LIMIT 1", "LIMIT 3", "LIMIT 2 OFFSET 1", "OFFSET 1", "LIMIT 0"]);
    return `SELECT * FROM (${this.query(depth - 1, outer)}) ORDER BY b DESC, s, d NULLS LAST, a ${bounds}`;
  }

  private lateral(depth: number, outer: string[]) {
    const { alias, text } = this.source(depth - 1, outer);
    const inner = `r${++this.aliases}`;
    const scope = [alias, inner];
    const join = `${this.pick(["INNER", "LEFT"])} JOIN LATERAL (${this.query(depth - 1, [alias])}) ${inner}`;
    const on = this.oneOf(
      () => "",
      () => `ON ${this.condition(scope, 0)}`,
    );
    return `SELECT ${this.columns(scope, 0)} FROM ${text} ${join} ${on} ${this.where(scope, outer, 0)}`;
  }

  private generate(depth: number, outer: string[]) {
    const { alias, text } = this.source(depth, outer);
    const items = `if(${alias}.a > 1, array(${alias}.a, ${alias}.b), NULL)`;
    const view = `LATERAL VIEW ${this.pick(["", "OUTER"])} explode(${items}) items AS item`;
    return `SELECT item AS a, ${alias}.b, ${alias}.d, ${alias}.s FROM ${text} ${view} ${this.where([alias], outer, 0)}`;
  }
}

const SCHEMA = "a INT, b INT, d DOUBLE, s STRING";
const ROWS = {
  t1: [
    [1, 1, 1.5, "x"],
    [1, 2, NaN, "y"],
    [2, null, null, "x"],
    [null, 3, 0, null],
    [1, 1, 1.5, "x"],
    [3, 0, -2, ""],
  ],
  t2: [
    [2, 2, NaN, "y"],
    [null, null, null, null],
    [1, 1, 1.5, "x"],
    [3, 1, 0, "z"],
    [2, 4, 1.5, "y"],
  ],
  empty: [],
};
const VIEWS = [
  "CREATE TEMP VIEW t3 AS SELECT * FROM VALUES (0, 1, 0D, 'x'), (2, NULL, 1.5D, 'y'), (2, 2, NULL, NULL) AS t(a, b, d, s)",
  "CREATE TEMP VIEW dense AS SELECT int(id) AS a, int(id & 1) AS b, double(id) AS d, string(id) AS s FROM range(4)",
];

/** Makes the tables that the queries read. */
export async function createTables(session) {
  for (const [name, rows] of Object.entries(ROWS)) {
    session.createDataFrame(rows, SCHEMA).createOrReplaceTempView(name);
  }
  for (const view of VIEWS) await session.sql(view);
}

export const queries = fc
  .array(fc.nat(9999), { minLength: 20, maxLength: 300, size: "max" })
  .map((tape) => new QueryWriter(tape).query(2 + (tape.length % 2)));
