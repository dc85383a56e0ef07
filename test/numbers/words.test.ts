import { describe, expect, it } from "vitest";
import { Session } from "../../src/index.js";
import { checkAgreement, column } from "../support/agreement.js";
import { ANSI_OFF, checkExpression, fails } from "../support/sql.js";

/** Both sides of each power of two, with both signs, and one value with bits all over. */
function edges(...exponents: number[]): bigint[] {
  const top = 1n << BigInt(Math.max(...exponents));
  const near = exponents.flatMap((exponent) => [-1n, 0n].map((step) => (1n << BigInt(exponent)) + step));
  const sizes = [1n, 7n, 0x9e37_79b9_7f4a_7c15n % top, ...near];
  return [0n, ...sizes, ...sizes.map((size) => -size)].filter((value) => value < top);
}

const WIDE = edges(31, 32, 53, 63);
const SECOND_OPERANDS = {
  wide: WIDE,
  safe: edges(32, 50, 52),
  "a long divisor": edges(31, 32, 50),
  "a large divisor": [2n ** 13n, 10n ** 6n, 2n ** 31n, 86_400_000_000n, 2n ** 50n - 1n],
  int: edges(16, 31),
  small: [1n, 2n, 3n, 10n, 1000n],
};

const LONG_EXPRESSIONS = `
  a + b, a - b, b - a, a * b, b * b, -a, abs(a), try_add(a, b), try_subtract(a, b), try_multiply(a, b), a div b, a % b,
  pmod(a, b), b div a, pmod(b, a), a & b, a | b, a ^ b, ~a, ~b, bit_count(a ^ b), a < b, a <= b, a = b, b < a, a <=> b,
  greatest(a, b), least(a, b, 0), coalesce(a, b), CASE WHEN a < 0 THEN b WHEN b > 7 THEN a + 1 END, a / b,
  CAST(a AS INT), CAST(a AS TINYINT), try_cast(a - b AS INT), CAST(a AS BOOLEAN), CAST(CAST(a AS DOUBLE) AS BIGINT),
  floor(a / 3D), ceil(a * 1.5D), round(a, -3), bround(a, -1), (a & 4294967295) * (b & 255), (a >> 20) + (b >>> 30)`;

describe("integers in words", () => {
  it.each(Object.entries(SECOND_OPERANDS))("agree with the interpreter when the second is %s", (_, values) =>
    checkAgreement(
      `SELECT a, b, ${LONG_EXPRESSIONS} FROM ${column("a", "BIGINT", WIDE)}, ${column("b", "BIGINT", values)}`,
      ANSI_OFF,
    ),
  );

  it.each([
    ["wide", WIDE],
    ["safe", edges(31, 32, 40)],
    ["32-bit", edges(31)],
    ["unsigned", [0n, 1n, 2n ** 31n, 2n ** 32n - 1n]],
  ])("shift %s values", async (_, values) => {
    const counts = [0, 1, 12, 31, 32, 33, 63, 64, -1];
    const shifts = (by: unknown) => `a << ${by}, a >> ${by}, a >>> ${by}`;
    const all = [...counts, "n", "(n & 31)", "(n & 7 | 1)"].map(shifts);
    await checkAgreement(
      `SELECT a, n, ${all} FROM ${column("a", "BIGINT", values)}, ${column("n", "INT", counts)}`,
    );
  });

  it.each(Object.entries(SECOND_OPERANDS))("compute decimals of up to four words with %s", (_, values) => {
    const hundredths = (name: string) => `CAST(${name} AS DECIMAL(19, 0)) * 0.01`;
    return checkAgreement(
      `SELECT x, y, x + y, x - y, x * y, x / y, x % y, x div y, x * y / 7, x * y % 1000000007, x * y < x, x * 1000 = y,
         round(x * y, 1), bround(x * y, 3), floor(x * y), ceil(x * y, 2), try_cast(x * y AS BIGINT), abs(x * 1000),
         try_cast(x * y AS DECIMAL(22, 1)), CAST(x AS DOUBLE), if(x < y, x * y, y), greatest(x * 1000, y), pmod(x * 77, y)
       FROM (SELECT ${hundredths("a")} AS x, ${hundredths("b")} AS y
             FROM ${column("a", "BIGINT", WIDE)}, ${column("b", "BIGINT", values)})`,
      ANSI_OFF,
    );
  });

  it.each(["", "GROUP BY b", "GROUP BY a >> 31"])("aggregate %s", (grouping) =>
    checkAgreement(
      `SELECT min(a ^ b), max(a ^ b), bit_and(a | b), bit_or(a & b), bit_xor(a >> 9), sum(a),
         sum(CAST(a AS DECIMAL(19, 0)) * abs(b % 100000000000)), count(DISTINCT a + b), count_if(a < b), count_if(DISTINCT a < b),
         count_if(a = b) FILTER (WHERE b > 7), count_if(a < b AND false)
       FROM ${column("a", "BIGINT", WIDE)}, ${column("b", "BIGINT", WIDE)} ${grouping}`,
      ANSI_OFF,
    ),
  );

  it("come from doubles", () => {
    const sizes = [
      0,
      0.5,
      2.5,
      2.675,
      99.995,
      2 ** 31,
      2 ** 32 + 0.5,
      2 ** 53,
      2 ** 63 - 1024,
      2 ** 63,
      1e30,
      Infinity,
    ];
    const doubles = column("x", "DOUBLE", ["NaN", "-0.0", ...sizes, ...sizes.map((size) => -size)]);
    return checkAgreement(
      `SELECT x, floor(x), ceil(x), CAST(x AS BIGINT), try_cast(x AS BIGINT), CAST(x AS DECIMAL(4, 2)), CAST(x AS DECIMAL(38, 3)),
         -CAST(x AS DECIMAL(38, 3)), CAST(CAST(x AS BIGINT) AS FLOAT), sign(x), log(x), log(x, 8), width_bucket(x, 0, 100, 40),
         width_bucket(x, 2.5, -99.995, 7) FROM ${doubles}`,
      ANSI_OFF,
    );
  });

  it("overflow exactly at the ends of BIGINT", async () => {
    const [max, min] = ["9223372036854775807L", "-9223372036854775808L"];
    const overflow = fails("ARITHMETIC_OVERFLOW");
    await checkExpression("$1 + $2", [min, max], "-1");
    await checkExpression("$1 + $2", [max, "1"], overflow);
    await checkExpression("$1 - $2", [min, "1"], overflow);
    await checkExpression("$1 * $2", ["-4294967296L", "2147483648L"], "-9223372036854775808");
    await checkExpression("$1 * $2", ["4294967296L", "2147483648L"], overflow);
    await checkExpression("$1 div $2", [min, "-1"], overflow);
  });

  it("make no bigint, and keep a long chain of shifts short", async () => {
    const session = new Session({ execution: "compiled" });
    const chain = Array.from({ length: 14 }).reduce((inner) => `((${inner} << 3) >>> 5)`, "a");
    const frame = await session.sql(
      `SELECT bit_xor(${chain}), max(a * 3 - 1), sum(a % 1000) FROM ${column("a", "BIGINT", [2n ** 60n, -5n])}`,
    );
    await frame.collect();
    const [listing] = frame.debug.codegenString().split("== Subtree 2");
    expect(listing.replaceAll(/runtime\.raise\([^;]*;/g, "")).not.toMatch(/BigInt|join\w*Words/);
    expect(listing.length).toBeLessThan(12_000);
    await session.close();
  });
});
