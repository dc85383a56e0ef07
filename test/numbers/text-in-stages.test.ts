// Numbers and times to and from text as a stage converts them, on bytes, against the interpreter.
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatFloat } from "../../runtime/scalars/numbers/float-text.js";
import { appendFloat } from "../../runtime/scalars/strings/views/number-text.js";
import { StringView } from "../../runtime/scalars/strings/views/string-view.js";
import { checkAgreement, column, textColumn } from "../support/agreement.js";
import { ANSI_OFF, checkExpression, fails } from "../support/sql.js";

const PARIS = { "spark.sql.session.timeZone": "Europe/Paris" };
const sample = <Value>(values: fc.Arbitrary<Value>, numRuns: number) =>
  fc.sample(values, { numRuns, seed: 5 });

/** Each text, and copies with one character replaced, added or lost. */
function withTypos(texts: readonly string[], count: number): string[] {
  const typo = fc.tuple(fc.nat(30), fc.constantFrom("", ..."01369 -+.:TZe"), fc.nat(1));
  const typos = sample(fc.tuple(fc.constantFrom(...texts), typo), count);
  return [
    ...texts,
    ...typos.map(([text, [place, character, lost]]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + character + text.slice(at + lost);
    }),
  ];
}

const LONGS = [
  ...Array.from({ length: 19 }, (_, exponent) => 10n ** BigInt(exponent)),
  ...[7n, 31n, 32n, 52n, 53n, 62n].map((exponent) => 2n ** exponent),
]
  .flatMap((size) => [size - 1n, size, -size, -size - 1n])
  .concat(2n ** 63n - 1n, -(2n ** 63n), sample(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), 40));
const DOUBLES = [
  ..."0 -0.0 0.001 0.00099 0.125 2.5 -0.004 1.005 999.995 9999999.5 1e7 1e14 1e22 NaN -Infinity 0.30000000000000004".split(
    " ",
  ),
  ...sample(fc.tuple(fc.integer(), fc.nat(9)), 150).map(([digits, scale]) => digits / 10 ** scale),
  ...sample(fc.integer(), 50).map((digits) => digits / 777),
];

test("text is cast to numbers and booleans", async () => {
  const texts = withTypos(
    [...LONGS, ...DOUBLES, 2n ** 63n, "true", "FALSE", "007", "16777217", "-", ""].map(String),
    200,
  );
  const types =
    "TINYINT SMALLINT INT BIGINT FLOAT DOUBLE DECIMAL(5,2) DECIMAL(18,0) DECIMAL(8,8) DECIMAL(38,18) BOOLEAN";
  const casts = types.split(" ").map((type) => `CAST(s AS ${type})`);
  await checkAgreement(`SELECT s, ${casts.join(", ")} FROM ${textColumn("s", texts)}`, ANSI_OFF);
});

test("a cast that fails still says so", async () => {
  await checkExpression("CAST($1 AS TINYINT)", ["'128'"], fails("CAST_INVALID_INPUT"));
  await checkExpression("to_date($1, 'yyyy-MM-dd')", ["'2023-02-29'"], fails("CANNOT_PARSE_TIMESTAMP"));
});

test("integers, decimals and times are written", async () => {
  const decimals = [
    "n % 1000000 * 0.01",
    "CAST(n % 1000 * 0.000000001 AS DECIMAL(12, 9))",
    "CAST(n / 1e18 AS DECIMAL(18, 17))",
    "n * 0.5",
  ];
  const values = ["n", "int(n)", "n > 0", ...decimals, "date_from_unix_date(int(n))", "timestamp_micros(n)"];
  const patterns = ["yyyy-MM-dd HH:mm:ss.SSS", "d/M/yy H:m:s S SSSSSSSSS", "😀 EEE MMM[ G yyyy] h a XXX"];
  const calls = [
    ...values.map((value) => `string(${value})`),
    ...patterns.map((pattern) => `date_format(timestamp_micros(n % 20000000000000000), '${pattern}')`),
    ...["S999,990.999", "$0,999.9MI", "9999PR", "9.", ".99"].map(
      (format) => `to_char(n % 200000 * 0.01, '${format}'), to_char(n % 20, '${format}')`,
    ),
    "from_unixtime(n), unix_timestamp(timestamp_micros(n)), unix_timestamp(date_from_unix_date(int(n % 99999)))",
    "format_number(int(n), 2), format_number(int(n) * 0.005BD, 2), format_number(int(n) % 2000 * 0.001BD, '#.#%;(#)')",
    "printf('%d|%,d|%08d|%-6d|%5s|%s', n, n, int(n), tinyint(n), if(n > 9, '😀é', NULL), n % 100 * 0.01)",
  ];
  const query = `SELECT n, ${calls.join(", ")} FROM ${column("n", "BIGINT", LONGS)}`;
  await checkAgreement(query, { ...ANSI_OFF, ...PARIS });
  await checkAgreement(query, { ...ANSI_OFF, "spark.sql.session.timeZone": "-03:30" });
});

test("doubles are written", async () => {
  const formats = ["0", "2", "9", "'#.##'", "'$0,000.0#'", "'#.'", "'.00%'", "'0.0E0'"].map(
    (format) => `format_number(x, ${format})`,
  );
  await checkAgreement(
    `SELECT string(x), string(float(x)), ${formats.join(", ")}, printf('%f|%.0f|%,012.2f|%-9.3f|%s', x, x, x, x, x)
     FROM ${column("x", "DOUBLE", DOUBLES)}`,
  );
});

test("a FLOAT has the same digits in doubles as in bigints", () => {
  const view = new StringView();
  const bits = sample(
    fc.noBias(fc.tuple(fc.integer({ min: 0x3a80_0000, max: 0x4b20_0000 }), fc.nat(23))),
    5000,
  );
  const floats = new Float32Array(Int32Array.from(bits, ([word, zeros]) => (word >> zeros) << zeros).buffer);
  expect(
    [...floats].filter((float) => appendFloat(view.clear(), float).decode() !== formatFloat(float)),
  ).toEqual([]);
});

test("text is cast to dates and timestamps", async () => {
  const times = [
    "2024-02-29",
    "1600-01-01 00:00:00",
    "2024-03-31 02:30:00.25",
    "2024-10-27T02:30:59Z",
    "1969-12-31 23:59:59.1234567-05:30",
  ];
  await checkAgreement(
    `SELECT s, try_cast(s AS DATE), try_cast(s AS TIMESTAMP), try_cast(s AS TIMESTAMP_NTZ) FROM ${textColumn("s", withTypos(times, 400))}`,
    PARIS,
  );
});

test.each([
  ["dd/MM/yyyy HH:mm:ss", "31/03/2024 02:30:59"],
  ["yyyyMMddHHmm", "196912312359"],
  ["d MMM yy h:mm a", "9 Feb 24 12:05 PM"],
  ["yyyy-M-d H:m:s.SSSSSSSXXX", "1969-2-28 3:4:5.1234567+05:30"],
  ["dd/MMMM/yyyy:hh Z", "10/October/2000:11 -0700"],
  ["yyyyMd", "202429"],
])("text is read by %s", async (pattern, text) => {
  const calls = ["to_timestamp", "to_timestamp_ntz", "to_date", "unix_timestamp"].map(
    (name) => `${name}(s, '${pattern}')`,
  );
  await checkAgreement(`SELECT s, ${calls.join(", ")} FROM ${textColumn("s", withTypos([text], 200))}`, {
    ...ANSI_OFF,
    ...PARIS,
  });
});
