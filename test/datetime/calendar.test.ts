import { ANSI_OFF, fails } from "../support/sql.js";
import { checkCases } from "./cases.js";

checkCases("fields and truncation", [
  [
    "year($1), quarter($1), month($1), day($1), dayofyear($1), dayofweek($1), weekofyear($1), extract(YEAROFWEEK FROM $1)",
    ["DATE '1900-03-01'", "1900\t1\t3\t1\t60\t5\t9\t1900"],
    ["DATE '2000-02-29'", "2000\t1\t2\t29\t60\t3\t9\t2000"],
    ["DATE '0000-01-01'", "0\t1\t1\t1\t1\t7\t52\t-1"],
    ["DATE '-0401-12-31'", "-401\t4\t12\t31\t365\t6\t52\t-401"],
    ["DATE '2026-12-31'", "2026\t4\t12\t31\t365\t5\t53\t2026"],
    ["DATE '5881580-07-11'", "5881580\t3\t7\t11\t193\t6\t28\t5881580"],
    ["DATE '-5877641-06-23'", "-5877641\t2\t6\t23\t174\t3\t26\t-5877641"],
  ],
  [
    "trunc($1, 'week'), trunc($1, 'mm'), trunc($1, 'quarter'), trunc($1, 'yy'), last_day($1)",
    ["DATE '1969-12-31'", "1969-12-29\t1969-12-01\t1969-10-01\t1969-01-01\t1969-12-31"],
    ["DATE '-0004-02-10'", "-0004-02-05\t-0004-02-01\t-0004-01-01\t-0004-01-01\t-0004-02-29"],
    ["DATE '12000-11-05'", "+12000-10-30\t+12000-11-01\t+12000-10-01\t+12000-01-01\t+12000-11-30"],
  ],
  ["trunc($1, $2)", ["DATE '2024-05-05'", "'hour'", "NULL"], ["DATE '2024-05-05'", "'Mon'", "2024-05-01"]],
  [
    "hour($1), minute($1), extract(SECOND FROM $1), CAST($1 AS DATE)",
    ["TIMESTAMP '1969-12-31 23:59:59.000001'", "23\t59\t59.000001\t1969-12-31"],
    ["TIMESTAMP '-9000-06-01 07:08:09.5'", "7\t8\t9.500000\t-9000-06-01"],
    ["TIMESTAMP_NTZ '2300-01-01 22:30:00'", "22\t30\t0.000000\t2300-01-01"],
  ],
  [
    "date_trunc('millisecond', $1), date_trunc('second', $1), date_trunc('week', $1)",
    [
      "TIMESTAMP '1969-12-31 23:59:59.999999'",
      "1969-12-31 23:59:59.999\t1969-12-31 23:59:59\t1969-12-29 00:00:00",
    ],
    [
      "TIMESTAMP '1200-01-01 00:00:00.0019'",
      "1200-01-01 00:00:00.001\t1200-01-01 00:00:00\t1199-12-27 00:00:00",
    ],
  ],
  [
    "date_trunc($1, $2)",
    ["'dd'", "TIMESTAMP '2024-05-05 05:05:05'", "2024-05-05 00:00:00"],
    ["'era'", "TIMESTAMP '2024-05-05 05:05:05'", "NULL"],
  ],
  ["dayname($1), monthname($1), weekday($1)", ["DATE '1066-10-14'", "Sun\tOct\t6"]],
]);

checkCases("distances", [
  [
    "add_months($1, $2)",
    ["DATE '2023-01-30'", "13", "2024-02-29"],
    ["DATE '0001-03-31'", "-25", "-0001-02-28"],
    ["DATE '2023-01-30'", "2147483647", fails("ARITHMETIC_OVERFLOW")],
  ],
  [
    "date_add($1, $2), $1 - $2",
    ["DATE '2024-01-01'", "2147483647", "-5877587-06-21\t-5877587-06-23"],
    ["DATE '2024-01-01'", "-5Y", "2023-12-27\t2024-01-06"],
  ],
  [
    "months_between($1, $2), months_between($1, $2, false)",
    ["TIMESTAMP '2024-02-29 10:00:00'", "TIMESTAMP '2023-11-30 23:00:00'", "3.0\t3.0"],
    [
      "TIMESTAMP '2020-01-01 00:00:01'",
      "TIMESTAMP '2024-03-17 12:00:00'",
      "-50.53225769\t-50.532257691158904",
    ],
  ],
  [
    "next_day($1, $2)",
    ["DATE '1969-12-25'", "'su'", "1969-12-28"],
    ["DATE '2024-01-01'", "'MONDAY'", "2024-01-08"],
    ["DATE '2024-01-01'", "'Mond'", fails("ILLEGAL_DAY_OF_WEEK")],
  ],
  [
    "timestampdiff(MONTH, $1, $2), timestampdiff(WEEK, $1, $2), timestampdiff(YEAR, $2, $1)",
    ["TIMESTAMP '2020-02-29 12:00:00'", "TIMESTAMP '2024-02-29 11:59:59'", "47\t208\t-3"],
    ["TIMESTAMP '2024-03-31'", "TIMESTAMP '2024-02-29'", "-1\t-4\t0"],
    ["TIMESTAMP '2023-01-31 10:00:00'", "TIMESTAMP '2023-03-01 09:00:00'", "0\t4\t0"],
  ],
  [
    "timestampadd(YEAR, $1, $2)",
    ["1", "TIMESTAMP_NTZ '2024-02-29 01:00:00'", "2025-02-28 01:00:00"],
    ["300000", "TIMESTAMP '2024-01-01'", fails("DATETIME_OVERFLOW")],
  ],
  ["$1 - $2, datediff($1, $2)", ["DATE '1582-10-15'", "DATE '1582-10-04'", "11 00:00:00.000000000\t11"]],
  ["$1 - $2", ["DATE '5000000-01-01'", "DATE '2000-01-01'", fails("ARITHMETIC_OVERFLOW")]],
]);

checkCases("constructors and counts", [
  [
    "make_date($1, $2, $3)",
    ["1900", "2", "29", fails("DATETIME_FIELD_OUT_OF_BOUNDS")],
    ["-4", "2", "29", "-0004-02-29"],
    ["9000000", "1", "1", fails("ARITHMETIC_OVERFLOW")],
  ],
  [
    "make_timestamp(2023, 12, 31, 23, 59, $1)",
    ["60", "2024-01-01 00:00:00"],
    ["60.5", fails("INVALID_FRACTION_OF_SECOND")],
    ["-0.5", fails("DATETIME_FIELD_OUT_OF_BOUNDS")],
  ],
  [
    "try_make_timestamp(2023, 12, 31, $1, 0, 0, $2)",
    ["24", "'UTC'", "NULL"],
    ["1", "'-3:30'", "2023-12-31 04:30:00"],
    ["1", "'Mars/Olympus'", fails("INVALID_TIMEZONE")],
  ],
  [
    "unix_seconds($1), unix_millis($1), unix_timestamp($1), CAST($1 AS BIGINT), CAST($1 AS DOUBLE), CAST($1 AS DECIMAL(20,3))",
    ["TIMESTAMP '1969-12-31 23:59:58.9995'", "-2\t-1001\t-1\t-2\t-1.0005\t-1.001"],
    [
      "TIMESTAMP '9999-12-31 23:59:59.123456'",
      "253402300799\t253402300799123\t253402300799\t253402300799\t2.5340230079912344E11\t253402300799.123",
    ],
  ],
  [
    "timestamp_seconds($1), CAST($1 AS TIMESTAMP)",
    ["-1.000001", "1969-12-31 23:59:58.999999\t1969-12-31 23:59:58.999999"],
    ["1.9999999D", "1970-01-01 00:00:01.999999\t1970-01-01 00:00:01.999999"],
    ["-2Y", "1969-12-31 23:59:58\t1969-12-31 23:59:58"],
  ],
  ["timestamp_millis($1)", ["9223372036854776L", fails("ARITHMETIC_OVERFLOW")]],
  ["CAST($1 AS INT)", ["TIMESTAMP '2040-01-01'", fails("CAST_OVERFLOW")]],
  [
    "CAST($1 AS TIMESTAMP)",
    ["DOUBLE('NaN')", fails("CAST_INVALID_INPUT")],
    ["DATE '300000-01-01'", fails("ARITHMETIC_OVERFLOW")],
  ],
]);

checkCases(
  "without ANSI mode",
  [
    [
      "make_date($1, 13, 1), make_interval($1 * 1000000), next_day('2024-01-01', 'x')",
      ["2000", "NULL\tNULL\tNULL"],
    ],
    [
      "CAST($1 AS INT), CAST($1 AS BOOLEAN)",
      ["TIMESTAMP '2040-01-01'", "NULL\ttrue"],
      ["DATE '2040-01-01'", "NULL\tNULL"],
    ],
    ["$1 + make_interval(0, 1, 0, 0, -1)", ["DATE '2024-01-31'", "2024-02-28"]],
    ["$1 + INTERVAL 1 HOUR", ["'never'", "NULL"]],
    ["date_add('2024-01-01', '2')", ["2024-01-03"]],
    ["date_sub('2024-01-01', 'two')", [fails("SECOND_FUNCTION_ARGUMENT_NOT_INTEGER")]],
    ["DATE '2024-01-02' - '2024-01-01'", [fails("DATATYPE_MISMATCH")]],
  ],
  ANSI_OFF,
);
