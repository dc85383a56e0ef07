import { describe, expect, it } from "vitest";
import { Session } from "../../src/index.js";
import { checkAgreement, column } from "../support/agreement.js";
import { ANSI_OFF } from "../support/sql.js";

/** Around the ends of months, and the hours that Paris skipped and repeated. */
const USUAL = [
  "1969-12-31 23:59:59.999999Z",
  "1900-01-31 00:00:00.000001Z",
  "2024-01-31 01:30:00Z",
  "2024-02-29 23:00:00Z",
  "2024-03-30 01:30:00.5Z",
  "2024-03-31 01:00:00Z",
  "2024-10-27 00:30:00Z",
  "2024-10-27 01:30:00Z",
];
const TIMESTAMPS = {
  numbers: USUAL,
  words: [...USUAL, "-200000-05-31 12:00:00.25Z", "+200000-12-31 23:59:59.75Z"],
};
const COUNTS = column("n", "INT", [-1000, -13, -1, 0, 1, 2, 25]);

const UNITS = ["YEAR", "QUARTER", "MONTH", "WEEK", "DAY", "HOUR", "SECOND", "MICROSECOND"];
const MOVES = `
  ${UNITS.map((unit) => `timestampadd(${unit}, n, t), date_trunc('${unit}', t)`)},
  t + make_ym_interval(n, 1), t - make_ym_interval(0, n), t + make_dt_interval(n, n, 1, 0.5), t - INTERVAL 25 HOURS * n,
  t + make_interval(0, n, 1, n, n), t - make_interval(n, 0, 0, 1, 0, 0, 0.25), add_months(t, n), next_day(t, 'Tue'),
  CAST(t AS DATE) - make_ym_interval(0, n), from_utc_timestamp(t, 'America/St_Johns'), to_utc_timestamp(t, 'Europe/Paris'),
  to_utc_timestamp(t, '-03:30'), convert_timezone('Asia/Tokyo', 'Europe/Paris', CAST(t AS TIMESTAMP_NTZ)),
  CAST(CAST(t AS TIMESTAMP_NTZ) AS TIMESTAMP), extract(SECOND FROM t), hour(t), minute(t), weekofyear(t), unix_millis(t),
  make_timestamp(year(t), month(t), day(t), 2, 30 + n, extract(SECOND FROM t)), make_date(year(t), n, day(t))`;

const zoned = (zone: string) => ({ ...ANSI_OFF, "spark.sql.session.timeZone": zone });

describe.each(["UTC", "Europe/Paris"])("generated code in %s", (zone) => {
  it.each(Object.entries(TIMESTAMPS))("moves timestamps that are held as %s", (_, values) =>
    checkAgreement(`SELECT t, n, ${MOVES} FROM ${column("t", "TIMESTAMP", values)}, ${COUNTS}`, zoned(zone)),
  );

  it.each(Object.entries(TIMESTAMPS))("measures between timestamps that are held as %s", (_, values) =>
    checkAgreement(
      `SELECT t, u, ${UNITS.map((unit) => `timestampdiff(${unit}, t, u)`)}, months_between(t, u), months_between(u, t, false),
         t - u, CAST(t AS DOUBLE), CAST(t AS INT), CAST(t AS BIGINT), window(t, '7 minutes').start
       FROM ${column("t", "TIMESTAMP", values)}, ${column("u", "TIMESTAMP", USUAL)}`,
      zoned(zone),
    ),
  );
});

describe("generated code", () => {
  it.each([[["0", "1.5", "-59.999999", "90061.000001"]], [["-1", "1000000000000.5"]]])(
    "computes on intervals of %s seconds",
    (seconds) =>
      checkAgreement(
        `SELECT s, n, -i, abs(i), i * (n % 3), i * 0.25, i / nullif(n, 0), i / 2.5, i div INTERVAL 7 MINUTES, m div m, m * 1.5,
         ${["DAY", "HOUR", "MINUTE", "SECOND"].map((field) => `extract(${field} FROM i)`)}, extract(MONTH FROM m), extract(YEAR FROM m),
         CAST(i AS BIGINT), CAST(i AS DECIMAL(20, 2)), CAST(i AS INTERVAL DAY TO HOUR), CAST(m AS INTERVAL YEAR), sign(i),
         CAST(s AS INTERVAL SECOND), CAST(n AS INTERVAL HOUR), CAST(s AS TIMESTAMP), CAST(n AS TIMESTAMP), timestamp_seconds(s),
         timestamp_seconds(CAST(s AS DOUBLE) * 20), i < INTERVAL 1 DAY, try_make_interval(n * 1000000, 0, 0, n, 0, 0, s / 10),
         make_date(n * 1000, 2, 29), width_bucket(i, INTERVAL 0 DAYS, INTERVAL 2 DAYS, 48)
       FROM (SELECT *, make_dt_interval(0, 0, 0, s / 10) * 10 AS i, make_ym_interval(0, n) AS m
             FROM ${column("s", "DECIMAL(19, 6)", seconds)}, ${COUNTS})`,
        ANSI_OFF,
      ),
  );

  it("keeps timestamps of our times in numbers", async () => {
    const session = new Session({ execution: "compiled", config: zoned("Europe/Paris") });
    const recent = column("t", "TIMESTAMP", USUAL.slice(2));
    const moves = MOVES.replaceAll(/t [+-] make_interval\([^)]*\),/g, "");
    const frame = await session.sql(`SELECT ${moves} FROM ${recent}, ${column("n", "INT", [-13, 25])}`);
    await frame.collect();
    expect(frame.debug.codegenString().replaceAll(/runtime\.raise\([^;]*;/g, "")).not.toMatch(
      /BigInt|Words?\(/,
    );
    await session.close();
  });
});
