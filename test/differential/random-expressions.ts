/** Random tables, and random well-typed expressions over them that draw on every built-in function. */
import fc from "fast-check";
import { acceptsType } from "../../src/functions/coercion/implicit-cast.js";
import { toParameter } from "../../src/expressions/parameters.js";
import { BUILT_IN_FUNCTIONS } from "../../src/functions/registry.js";

const around = (...centres: bigint[]) =>
  centres.flatMap((centre) => [centre - 1n, centre, centre + 1n]).flatMap((value) => [value, -value]);

function integers(bits: number) {
  const limit = 2n ** BigInt(bits - 1);
  const edges = around(0n, 127n, 32767n, 2n ** 31n, 94906266n, 2n ** 53n, 2n ** 63n - 1n);
  return [
    fc.bigInt(0n, 9n),
    fc.bigInt(-100n, 100n),
    fc.constantFrom(...edges.filter((value) => value >= -limit && value < limit)),
    fc.bigInt(-limit, limit - 1n),
  ];
}

function decimals(precision: number, scale: number) {
  const limit = 10n ** BigInt(precision) - 1n;
  const edges = [
    limit,
    -limit,
    ...around(0n, 5n * 10n ** BigInt(Math.max(scale - 1, 0)), 2n ** 31n, 2n ** 53n),
  ];
  const unscaled = [
    fc.bigInt(0n, 99n),
    fc.bigInt(-999n, 999n),
    fc.constantFrom(...edges.filter((value) => value >= -limit && value <= limit)),
    fc.bigInt(-limit, limit),
  ];
  return unscaled.map((values) => values.map((value) => `${value}e-${scale}`));
}

const FLOAT_EDGES = [
  "NaN",
  "Infinity",
  "-Infinity",
  "-0.0",
  0,
  0.5,
  -2.5,
  127.5,
  2 ** 31,
  -(2 ** 31),
  2 ** 63,
];
const FLOATS = [
  fc.constantFrom(...FLOAT_EDGES),
  fc.integer({ min: -999, max: 999 }).map((n) => n / 8),
  fc.double(),
];
const MOMENTS = [
  "1970-01-01",
  "1969-12-31 23:59:59.999999",
  "2024-02-29 12:30:00",
  "0001-01-01",
  "9999-12-31",
];
const TEXTS = [
  "",
  " ",
  "a",
  "Ab c",
  "é😀",
  "a,b",
  "%a_",
  "0",
  " 12 ",
  "-1.5",
  "1e3",
  "true",
  "2024-02-29",
  "[1]",
];

/** For each type, its distributions of values: narrow ones choose other representations than wide ones. */
const VALUES = {
  TINYINT: integers(8),
  SMALLINT: integers(16),
  INT: integers(32),
  BIGINT: integers(64),
  "DECIMAL(3,3)": decimals(3, 3),
  "DECIMAL(15,2)": decimals(15, 2),
  "DECIMAL(18,0)": decimals(18, 0),
  "DECIMAL(38,10)": decimals(38, 10),
  FLOAT: FLOATS,
  DOUBLE: FLOATS,
  BOOLEAN: [fc.boolean()],
  STRING: [fc.constantFrom(...TEXTS)],
  BINARY: [fc.constantFrom(...TEXTS)],
  DATE: [fc.constantFrom(...MOMENTS)],
  TIMESTAMP: [fc.constantFrom(...MOMENTS)],
  TIMESTAMP_NTZ: [fc.constantFrom(...MOMENTS)],
  "INTERVAL YEAR TO MONTH": [fc.constantFrom("0-0", "1-2", "-0-11", "178956970-7")],
  "INTERVAL DAY TO SECOND": [fc.constantFrom("0 00:00:00", "-1 02:03:04.5", "106751991 04:00:54")],
};
const TYPES = Object.keys(VALUES);
const ROW_COUNT = 4;

function column(type: string) {
  return fc.tuple(fc.constantFrom(...VALUES[type]), fc.boolean()).chain(([values, nullable]) => {
    const texts = values.map((value) => `'${value}'`);
    const cells = nullable ? fc.option(texts, { nil: "NULL", freq: 4 }) : texts;
    return fc.array(
      cells.map((cell) => `CAST(${cell} AS ${type})`),
      { minLength: ROW_COUNT, maxLength: ROW_COUNT },
    );
  });
}

const COLUMNS = TYPES.map((_, index) => `c${index}`);

/** A query with one column of each type. Now and then it has no rows. */
export const tables = fc.tuple(fc.tuple(...TYPES.map(column)), fc.nat(19)).map(([columns, chance]) => {
  const rows = columns[0].map((_, row) => `(${columns.map((cells) => cells[row]).join(", ")})`);
  return `SELECT * FROM VALUES ${rows.join(", ")} AS t(${COLUMNS.join(", ")})${chance === 7 ? " LIMIT 0" : ""}`;
});

const SMALL_INTEGERS = ["0", "1", "2", "-1", "7"];
const CONSTANTS = [...SMALL_INTEGERS, "3L", "0.5", "100.00", "2.5D", "'a'", "true"];
const NESTED = ["array(c2, c0)", "array(c11, 'a')", "map('a', c3)", "named_struct('a', c2, 'b', c11)"];
export const LEAVES = [...COLUMNS, ...CONSTANTS, ...NESTED];

export interface Term {
  sql: string;
  type;
}

/** The choices that make one expression out of those made before it. */
export const steps = fc.noBias(fc.array(fc.nat(), { minLength: 12, maxLength: 12 }));

/** These stand for expressions with a random number or the time in them, which their declarations cannot show. */
const UNREPEATABLE = /^(uniform|unix_timestamp)$/;

/** These add and drop rows, and so change what the other columns of a query give. */
const TIME_WINDOWS = /^(window|session_window|window_time)$/;

const FUNCTIONS = BUILT_IN_FUNCTIONS.filter(
  ({ name, declaration }) =>
    /^\w+$/.test(name) &&
    !UNREPEATABLE.test(name) &&
    !TIME_WINDOWS.test(name) &&
    !declaration.internal &&
    (declaration.kind === "rewrite" ||
      (declaration.kind === "scalar" && declaration.volatility === undefined)),
);

/** Their results grow with an argument, so that one of 2^31 would fill the memory. */
const GROWING = /^(repeat|space|[lr]pad|sequence|array_repeat|array_insert|randstr|format_number)$/;
const OPERATORS = [
  "+",
  "-",
  "*",
  "/",
  "%",
  "div",
  "+",
  "-",
  "*",
  "&",
  "|",
  "^",
  "<<",
  ">>>",
  "=",
  "<",
  ">=",
  "<=>",
];
const NUMERIC_FUNCTIONS = [
  "pmod",
  "try_add",
  "try_multiply",
  "try_divide",
  "try_mod",
  "coalesce",
  "greatest",
];
const NUMBER = /^(byte|short|int|long|decimal|float|double)$/;

/** Builds an expression that is likely, though not sure, to pass analysis. */
export function buildExpression(choices: number[], terms: Term[]): string {
  let position = 0;
  const pick = (options) => options[choices[position++ % choices.length] % options.length];
  const term = (accepts: (term: Term) => boolean = () => true) =>
    (pick(terms.filter(accepts)) ?? { sql: "NULL" }).sql;
  const number = () => term(({ type }) => NUMBER.test(type.kind));
  const condition = () => term(({ type }) => type.kind === "boolean");

  const call = () => {
    const { name, declaration } = pick(FUNCTIONS);
    const args = [];
    for (const parameter of Object.values(declaration.parameters).map(toParameter)) {
      const count = { once: 1, optional: pick([0, 1]), repeated: pick([1, 2]) }[parameter.occurs];
      const fits = ({ sql, type }) =>
        acceptsType(parameter.type, type) &&
        (!GROWING.test(name) ||
          type.kind === "string" ||
          type.kind === "array" ||
          SMALL_INTEGERS.includes(sql));
      const argument = () =>
        parameter.lambdaInputs ? `${pick(["x", "(x, y)"])} -> ${pick(["x", term(fits)])}` : term(fits);
      args.push(...Array.from({ length: count }, argument));
      if (count === 0) break;
    }
    return `${name}(${args.join(", ")})`;
  };
  const operation = () => `(${number()} ${pick(OPERATORS)} ${number()})`;
  const cast = (operand: string, types: string[]) =>
    `${pick(["CAST", "TRY_CAST"])}(${operand} AS ${pick(types)})`;

  return pick([
    call,
    call,
    call,
    call,
    operation,
    operation,
    operation,
    () => `(${term()} ${pick(OPERATORS)} ${term()})`,
    () => cast(number(), TYPES.slice(0, TYPES.indexOf("BINARY"))),
    () => cast(term(), TYPES),
    () => `${pick(NUMERIC_FUNCTIONS)}(${number()}, ${number()})`,
    () => `${pick(["round", "bround", "ceil", "floor"])}(${number()}${pick(["", ", 1", ", -1", ", -20"])})`,
    () => `${pick(["-", "~", "abs"])}(${number()})`,
    () => `CASE WHEN ${condition()} THEN ${number()} ELSE ${number()} END`,
    () => `(${condition()} ${pick(["AND", "OR"])} ${number()} IN (${number()}, ${pick(CONSTANTS)}))`,
  ])();
}
