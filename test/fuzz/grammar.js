/**
 * Draws queries from the forms in queries.js and expressions.js. In a form:
 *
 *   #string            is any expression of that sort
 *   #value*3           is a list of one to three
 *   #a.string          reads the columns of the table `a`
 *   #long[x:string]    may also read the variable `x`, which is a string
 *   #K                 is a sort that can be a key, the same throughout the form
 *   #same[=]           compares one expression over `a` with itself over `b`
 *   #bound             compares a column with values that it holds, which lets a scan skip rows
 *   @id                is that column of the current table
 *
 * A query is a tree, so that it can shrink. A node has a `sort` and `parts`, which are text and nodes.
 */
import { CONSTANTS, EXPRESSIONS, GENERIC, ORDERED } from "./expressions.js";
import { QUERIES } from "./queries.js";
import { ascending, COLUMNS, sqlOf } from "./tables.js";

const HOLE = /#(?:([ab])\.)?(\w+)(?:\[((?:\w+:\w+,?)+|[<=>]+)\])?(?:\*(\d))?/g;
const KEY_SORTS = [
  ...[
    "string",
    "string",
    "string",
    "string",
    "string",
    "long",
    "long",
    "long",
    "int",
    "int",
    "decimal",
    "decimal",
  ],
  ...["double", "boolean", "binary", "date", "timestamp", "ints", "strings", "struct"],
];
const BOUNDED_COLUMNS = Object.keys(COLUMNS).filter(
  (name) => !/^(ARRAY|MAP|STRUCT)/.test(COLUMNS[name].type),
);
const COLUMNS_BY_SORT = {};
for (const [name, { sort }] of Object.entries(COLUMNS)) (COLUMNS_BY_SORT[sort] ??= []).push(name);

/** The chance that an expression is a column or a constant, by its depth. */
const LEAF_CHANCES = [0.35, 0.55, 0.75];

const OUTERMOST = { depth: 0, table: "", variables: [] };

export function textOf(node) {
  return typeof node === "string" ? node : node.parts.map(textOf).join(node.separator ?? "");
}

export class Grammar {
  /** `chunks` are those of `t`. */
  constructor(random, chunks) {
    this.random = random;
    this.chunks = chunks;
  }

  /** The forms take turns, so that even a short round has them all. */
  query(turn) {
    return this.#fill("query", QUERIES.query[turn % QUERIES.query.length], OUTERMOST);
  }

  /** These are cheap, and it takes many to try each way of skipping rows. */
  filterQuery() {
    return this.#draw("filterQuery", OUTERMOST);
  }

  #draw(sort, scope) {
    const { random } = this;
    if (sort === "bound") return { sort: "boolean", parts: [this.#bound(scope)] };
    if (!(sort in COLUMNS_BY_SORT)) {
      return this.#fill(sort, random.pick(QUERIES[sort] ?? EXPRESSIONS[sort] ?? CONSTANTS[sort]), scope);
    }
    const leaf = { sort, parts: [this.#leaf(sort, scope)] };
    if (random.chance(LEAF_CHANCES[scope.depth] ?? 1)) return leaf;
    const form = random.chance(0.12)
      ? random.pick(sort === "map" ? GENERIC : [...GENERIC, ...ORDERED]).replaceAll("#T", `#${sort}`)
      : random.pick(EXPRESSIONS[sort]);
    return { ...this.#fill(sort, form, { ...scope, depth: scope.depth + 1 }), leaf };
  }

  #leaf(sort, { depth, table, variables }) {
    const { random } = this;
    const fitting = variables.filter((variable) => variable.sort === sort);
    if (fitting.length > 0 && random.chance(0.7)) return random.pick(fitting).name;
    if (depth > 0 && sort in CONSTANTS && random.chance(0.15)) return random.pick(CONSTANTS[sort]);
    return table + random.pick(COLUMNS_BY_SORT[sort]);
  }

  #bound({ table }) {
    const { random, chunks } = this;
    const name = random.pick(["id", "id", "s1", "l1", ...BOUNDED_COLUMNS]);
    const value = () => {
      const values = random
        .pick(chunks)
        .map((row) => row[name])
        .filter((each) => each !== null);
      // The least and greatest values of a chunk are the ones that a wrong skip loses.
      if (random.chance(0.6)) return sqlOf(name, values.sort(ascending).at(random.pick([0, -1])));
      return sqlOf(name, random.pick(values));
    };
    const test = random.pick([
      () => `${random.pick(CONSTANTS.comparison)} ${value()}`,
      () => `${random.pick(["=", "<=", ">="])} ${value()}`,
      () => `BETWEEN ${value()} AND ${value()}`,
      () => `${random.pick(["IN", "IN", "NOT IN"])} (${random.list(1, 12, value).join(", ")})`,
      () => random.pick(["IS NULL", "IS NOT NULL"]),
    ]);
    return `(${table}${name} ${test()})`;
  }

  #fill(sort, written, scope) {
    const form = written
      .replaceAll(/(?<=#|#[ab]\.)K\b/g, this.random.pick(KEY_SORTS))
      .replaceAll("@", scope.table);
    const parts = [];
    let end = 0;
    for (const hole of form.matchAll(HOLE)) {
      parts.push(form.slice(end, hole.index), this.#fillHole(hole, scope));
      end = hole.index + hole[0].length;
    }
    return { sort, parts: [...parts, form.slice(end)] };
  }

  #fillHole([, table, sort, detail, most], outer) {
    if (sort === "same") {
      const key = textOf(this.#draw("key", { ...outer, table: "\0" }));
      return ["a.", "b."].map((side) => key.replaceAll("\0", side)).join(` ${detail} `);
    }
    const declared = (detail?.split(",") ?? [])
      .map((each) => each.split(":"))
      .map(([name, sort]) => ({ name, sort }));
    const visible = outer.variables.filter(({ name }) => !declared.some((each) => each.name === name));
    const scope = {
      ...outer,
      table: table ? `${table}.` : outer.table,
      variables: [...visible, ...declared],
    };
    if (most === undefined) return this.#draw(sort, scope);
    return { separator: ", ", parts: this.random.list(1, Number(most), () => this.#draw(sort, scope)) };
  }
}

function* descendantsOf(node) {
  for (const part of node.parts.filter((each) => typeof each !== "string")) {
    yield part;
    yield* descendantsOf(part);
  }
}

/** The trees that are one step simpler, with the boldest steps first. */
export function* simplerTrees(node) {
  if (typeof node === "string") return;
  if (node.leaf !== undefined) yield node.leaf;
  if (node.sort === "rows" && node.parts[0] !== "t") yield { sort: "rows", parts: ["t"] };
  if (node.separator === undefined) yield* [...descendantsOf(node)].filter(({ sort }) => sort === node.sort);
  else if (node.parts.length > 1) {
    yield* node.parts.map((_, index) => ({ ...node, parts: node.parts.toSpliced(index, 1) }));
  }
  for (const [index, part] of node.parts.entries()) {
    for (const simpler of simplerTrees(part)) yield { ...node, parts: node.parts.with(index, simpler) };
  }
}
