import { fails } from "../support/sql.js";
import { checkCases } from "./cases.js";

checkCases("literals and text", [
  ["INTERVAL '1 week -2 hours .5 seconds'", ["6 22:00:00.500000000"]],
  ["INTERVAL -3 YEARS 2 MONTHS", ["-2-10"]],
  ["INTERVAL -'-12:30' MINUTE TO SECOND", ["0 00:12:30.000000000"]],
  ["INTERVAL '1.5 hours'", [fails("INVALID_TYPED_LITERAL")]],
  ["INTERVAL '1 24' DAY TO HOUR", [fails("INVALID_INTERVAL_FORMAT")]],
  ["INTERVAL '1-12' YEAR TO MONTH", [fails("INVALID_INTERVAL_FORMAT")]],
  ["INTERVAL 1 MONTH 1 DAY", [fails("INVALID_INTERVAL_FORMAT")]],
  [
    "CAST($1 AS STRING)",
    ["INTERVAL -100 HOURS", "INTERVAL '-100' HOUR"],
    ["INTERVAL '-0 0:0:0.05' DAY TO SECOND", "INTERVAL '-0 00:00:00.05' DAY TO SECOND"],
    ["INTERVAL -5 SECONDS", "INTERVAL '-05' SECOND"],
    ["INTERVAL -14 MONTHS", "INTERVAL '-14' MONTH"],
    [
      "make_interval(0, -13, 0, 2, 0, -61, -0.25)",
      "-1 years -1 months 2 days -1 hours -1 minutes -0.25 seconds",
    ],
    ["make_interval()", "0 seconds"],
  ],
  [
    "try_cast($1 AS INTERVAL HOUR TO SECOND)",
    ["' -100:2:3.5 '", "-4 04:02:03.500000000"],
    ["\"interval -'-1:02:03' hour to second\"", "0 01:02:03.000000000"],
    ["'1:60:00'", "NULL"],
    ["'1:02'", "NULL"],
  ],
  [
    "try_cast($1 AS INTERVAL YEAR)",
    ["'+7'", "7-0"],
    ["\"INTERVAL '7' MONTH\"", "NULL"],
    ["'178956971'", "NULL"],
  ],
  [
    "CAST($1 AS INTERVAL)",
    ["'interval 1 Year - 2 days'", "1 years -2 days"],
    ["'1 fortnight'", "NULL"],
    ["'1day'", "NULL"],
    ["'3000000000 months'", "NULL"],
  ],
]);

checkCases("casts", [
  [
    "CAST($1 AS INT), CAST($1 AS DECIMAL(6,1)), CAST($1 AS INTERVAL MINUTE)",
    ["INTERVAL -90.55 SECONDS", "-90\t-90.6\t-0 00:01:00.000000000"],
    ["INTERVAL '1 1' DAY TO HOUR", "25\t25.0\t1 01:00:00.000000000"],
  ],
  [
    "CAST($1 AS INTERVAL YEAR), CAST($1 AS INTERVAL HOUR), CAST($1 AS INTERVAL SECOND)",
    ["-3", "-3-0\t-0 03:00:00.000000000\t-0 00:00:03.000000000"],
    ["1.75", "1-0\t0 01:00:00.000000000\t0 00:00:01.750000000"],
  ],
  ["CAST($1 AS TINYINT)", ["INTERVAL 200 MONTHS", fails("CAST_OVERFLOW")]],
  ["CAST($1 AS INTERVAL DAY)", ["200000000", fails("CAST_OVERFLOW")]],
]);

checkCases("arithmetic", [
  [
    "$1 * $2, $2 * $1, $1 / $2",
    ["INTERVAL 5 MONTHS", "-2", "-0-10\t-0-10\t-0-3"],
    ["INTERVAL -5 MONTHS", "0.5D", "-0-3\t-0-3\t-0-10"],
    ["INTERVAL 3 MICROSECONDS", "1.5", "0 00:00:00.000005000\t0 00:00:00.000005000\t0 00:00:00.000002000"],
    [
      "make_interval(0, 3, 0, 3)",
      "0.5",
      "1 months 1 days 12 hours\t1 months 1 days 12 hours\t6 months 6 days",
    ],
  ],
  ["$1 / $2", ["INTERVAL 1 DAY", "0.0", fails("INTERVAL_DIVIDED_BY_ZERO")]],
  [
    "$1 * $2",
    ["INTERVAL 100000000 DAYS", "2", fails("INTERVAL_ARITHMETIC_OVERFLOW")],
    ["INTERVAL 1 DAY", "DOUBLE('NaN')", fails("INTERVAL_ARITHMETIC_OVERFLOW")],
  ],
  [
    "$1 + $2, $1 - $2, $1 div $2, -$1, abs($2)",
    [
      "INTERVAL 1 DAY",
      "INTERVAL -7 MINUTES",
      "0 23:53:00.000000000\t1 00:07:00.000000000\t-205\t-1 00:00:00.000000000\t0 00:07:00.000000000",
    ],
    ["INTERVAL 1 YEAR", "INTERVAL -5 MONTHS", "0-7\t1-5\t-2\t-1-0\t0-5"],
  ],
  [
    "$1 + $2",
    ["INTERVAL 2147483647 MONTHS", "INTERVAL 1 MONTH", fails("INTERVAL_ARITHMETIC_OVERFLOW")],
    ["INTERVAL 1 MONTH", "INTERVAL 1 DAY", fails("DATATYPE_MISMATCH")],
    [
      "DATE '2024-01-01'",
      "make_interval(0, 0, 0, 0, 1)",
      fails("INVALID_INTERVAL_WITH_MICROSECONDS_ADDITION"),
    ],
    ["TIMESTAMP '294247-01-10'", "INTERVAL 1 DAY", fails("ARITHMETIC_OVERFLOW")],
    ["INTERVAL 1 DAY", "TIMESTAMP '294247-01-10'", fails("ARITHMETIC_OVERFLOW")],
    ["DATE '2024-01-01'", "1L", fails("DATATYPE_MISMATCH")],
  ],
  [
    "$1 + $2, $2 + $1, $1 - $2",
    ["DATE '2024-03-31'", "INTERVAL 1 MONTH", "2024-04-30\t2024-04-30\t2024-02-29"],
    ["DATE '2024-03-31'", "INTERVAL 2 DAYS", "2024-04-02\t2024-04-02\t2024-03-29"],
    [
      "DATE '2024-03-31'",
      "INTERVAL 2 HOURS",
      "2024-03-31 02:00:00\t2024-03-31 02:00:00\t2024-03-30 22:00:00",
    ],
    [
      "TIMESTAMP_NTZ '2024-03-31 01:00:00'",
      "INTERVAL 1 YEAR",
      "2025-03-31 01:00:00\t2025-03-31 01:00:00\t2023-03-31 01:00:00",
    ],
    ["'2024-03-31'", "INTERVAL 1 SECOND", "2024-03-31 00:00:01\t2024-03-31 00:00:01\t2024-03-30 23:59:59"],
  ],
  [
    "extract(DAY FROM $1), extract(HOUR FROM $1), extract(SECOND FROM $1)",
    ["INTERVAL '-3 4:5:6.7' DAY TO SECOND", "-3\t-4\t-6.700000"],
    ["make_interval(0, 0, 0, 1, 49, 0, 61)", "3\t1\t1.000000"],
  ],
  [
    "extract(YEAR FROM $1)",
    ["INTERVAL 30 MONTHS", fails("INVALID_EXTRACT_FIELD")],
    ["make_interval(0, -30)", "-2"],
  ],
  [
    "make_dt_interval($1), make_ym_interval($1, -1)",
    ["3", "3 00:00:00.000000000\t2-11"],
    ["200000000", fails("INTERVAL_ARITHMETIC_OVERFLOW")],
  ],
]);
