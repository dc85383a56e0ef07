/** Bit expressions at every width, on values that fill it. */
import { either, sql } from "../dialects.js";
import { againstDuckDb } from "../measure.js";
import { WIDTHS, wordTables } from "../tables/values.js";

const xor = (left, right) => either(`(${left} ^ ${right})`, `xor(${left}, ${right})`);

function queriesOf(type, bits) {
  const [a, b, c] = ["a", "b", "c"].map((name) => name + bits);
  const half = bits / 2;
  const lowBits = (count) => `CAST(${2n ** BigInt(count) - 1n} AS ${type})`;
  /** Spark counts the bits of a negative value as if it had 64, so only that width keeps its sign. */
  const counted = bits === 64 ? xor(a, b) : sql`${xor(a, b)} & ${lowBits(bits - 1)}`;
  /** Spark shifts the narrow types as INT, and DuckDB has no unsigned shift. */
  const unsigned = either(
    `shiftrightunsigned(${a}, 5)`,
    `((${a}::BIGINT >> 5) & ${2n ** BigInt(Math.max(bits, 32) - 5) - 1n})`,
  );

  const texts = {
    "and, or, not": `SELECT bit_xor((${a} & ${b}) | (~${a} & ${c})) FROM words`,
    "shift, mask and xor": sql`SELECT bit_xor(${xor(`(${a} >> 3)`, `(${b} & ${lowBits(bits - 2)})`)}) FROM words`,
    "sum of a field": `SELECT sum((${a} >> ${half}) & ${lowBits(half - 1)}) FROM words`,
    // DuckDB refuses a left shift that reaches the sign.
    "packing fields": `SELECT bit_xor(((${a} & ${lowBits(half - 1)}) << ${half}) | (${b} & ${lowBits(half)})) FROM words`,
    "unsigned shift": sql`SELECT bit_xor(${unsigned}) FROM words`,
    "shift by a column": `SELECT bit_xor(${a} >> CAST(${b} & ${bits - 1} AS INT)) FROM words`,
    "Hamming distance": sql`SELECT sum(bit_count(${counted})) FROM words`,
    "filter on flags": `SELECT count(*), bit_xor(${c}) FROM words WHERE (${a} & 5) = 5 AND (${b} >> ${bits - 2}) <> 0`,
    "comparing masked words": `SELECT count_if((${a} & ${c}) > (${b} | ${c})) FROM words`,
    "bit aggregates": `SELECT bit_and(${a} | 1), bit_or(${b} & ~1), bit_xor(${c}) FROM words`,
    "grouping by the top bits": `SELECT (${a} >> ${bits - 6}) & 63, bit_xor(${b}) FROM words GROUP BY 1 ORDER BY 1`,
  };
  return Object.entries(texts).map(([name, text]) => ({ name: `${type} ${name}`, ...sql`${text}` }));
}

export const bits = againstDuckDb({
  title: "Bit expressions",
  threads: 1,
  makeTables: wordTables,
  queries: Object.entries(WIDTHS).flatMap(([type, width]) => queriesOf(type, width)),
});
