import { fails } from "../support/sql.js";
import { checkCases, inZone } from "./cases.js";

checkCases(
  "gaps and overlaps",
  [
    [
      "CAST($1 AS TIMESTAMP), unix_seconds(CAST($1 AS TIMESTAMP))",
      ["'2024-03-10 02:30:00'", "2024-03-10 03:30:00\t1710055800"],
      ["'2024-11-03 01:30:00'", "2024-11-03 01:30:00\t1730611800"],
      ["'1883-11-18 12:01:00'", "1883-11-18 12:01:00\t-2717650978"],
      ["'1500-07-01'", "1500-07-01 00:00:00\t-14816113438"],
      ["'2777-07-01'", "2777-07-01 00:00:00\t25482139200"],
      ["'250000-07-01'", "+250000-07-01 00:00:00\t7827086520000"],
    ],
    [
      "unix_seconds(date_trunc('hour', $1)), unix_seconds(date_trunc('day', $1)), date_format($1, 'HH:mm z XXX')",
      ["TIMESTAMP '2024-11-03 05:30:00Z'", "1730610000\t1730606400\t01:30 EDT -04:00"],
      ["TIMESTAMP '2024-11-03 06:30:00Z'", "1730613600\t1730606400\t01:30 EST -05:00"],
    ],
    [
      "$1 + INTERVAL 24 HOURS, timestampadd(HOUR, 24, $1), $1 + make_interval(0, 0, 0, 0, 24), timestampadd(DAY, 1, $1)",
      [
        "TIMESTAMP '2024-03-09 12:00:00'",
        "2024-03-10 12:00:00\t2024-03-10 13:00:00\t2024-03-10 13:00:00\t2024-03-10 12:00:00",
      ],
      [
        "TIMESTAMP '2024-03-09 02:30:00'",
        "2024-03-10 03:30:00\t2024-03-10 03:30:00\t2024-03-10 03:30:00\t2024-03-10 03:30:00",
      ],
    ],
    [
      "unix_seconds($1 - INTERVAL 1 DAY), unix_seconds($1 - INTERVAL 1 MONTH)",
      ["TIMESTAMP '2024-11-04 01:30:00'", "1730615400\t1728019800"],
      ["TIMESTAMP '2024-12-03 01:30:00'", "1733121000\t1730615400"],
    ],
    [
      "$1 - $2, timestampdiff(HOUR, $2, $1)",
      ["TIMESTAMP '2024-03-11'", "TIMESTAMP '2024-03-10'", "1 00:00:00.000000000\t24"],
    ],
    [
      "hour($1), minute($1), extract(SECOND FROM $1), CAST($1 AS DATE)",
      ["TIMESTAMP '1800-01-01 03:00:00Z'", "22\t3\t58.000000\t1799-12-31"],
    ],
    [
      "CAST($1 AS TIMESTAMP), CAST($1 AS STRING), hour($1)",
      ["TIMESTAMP_NTZ '2024-03-10 02:30:00'", "2024-03-10 03:30:00\t2024-03-10 02:30:00\t2"],
    ],
  ],
  inZone("America/New_York"),
);

checkCases(
  "a zone that skips midnight",
  [
    ["CAST($1 AS TIMESTAMP)", ["DATE '2018-11-04'", "2018-11-04 01:00:00"]],
    [
      "date_trunc('minute', $1), date_trunc('hour', $1), date_trunc('day', $1), date_trunc('month', $1)",
      [
        "TIMESTAMP '2018-11-04 15:20:30'",
        "2018-11-04 15:20:00\t2018-11-04 15:00:00\t2018-11-04 01:00:00\t2018-11-01 00:00:00",
      ],
      [
        "TIMESTAMP '2018-02-18 02:30:00Z'",
        "2018-02-17 23:30:00\t2018-02-17 23:00:00\t2018-02-17 00:00:00\t2018-02-01 00:00:00",
      ],
    ],
  ],
  inZone("America/Sao_Paulo"),
);

checkCases(
  "a zone that skipped a day",
  [
    [
      "CAST($1 AS TIMESTAMP), CAST($1 AS TIMESTAMP) - INTERVAL 1 SECOND",
      ["DATE '2011-12-30'", "2011-12-31 00:00:00\t2011-12-29 23:59:59"],
    ],
    [
      "date_trunc('minute', $1), date_trunc('hour', $1), date_trunc('day', $1), date_trunc('month', $1)",
      [
        "TIMESTAMP '2011-12-31 00:20:00'",
        "2011-12-31 00:20:00\t2011-12-31 00:00:00\t2011-12-31 00:00:00\t2011-12-01 00:00:00",
      ],
    ],
  ],
  inZone("Pacific/Apia"),
);

checkCases(
  "a fixed offset",
  [
    [
      "date_trunc('minute', $1), date_trunc('hour', $1), date_trunc('day', $1), date_trunc('month', $1)",
      [
        "TIMESTAMP '1969-12-31 18:14:59Z'",
        "1969-12-31 23:59:00\t1969-12-31 23:00:00\t1969-12-31 00:00:00\t1969-12-01 00:00:00",
      ],
      [
        "TIMESTAMP '9000-03-01 00:10:00'",
        "9000-03-01 00:10:00\t9000-03-01 00:00:00\t9000-03-01 00:00:00\t9000-03-01 00:00:00",
      ],
    ],
    [
      "hour($1), minute($1), extract(SECOND FROM $1), CAST($1 AS DATE)",
      ["TIMESTAMP '1969-12-31 18:14:59Z'", "23\t59\t59.000000\t1969-12-31"],
    ],
    [
      "unix_seconds(CAST($1 AS TIMESTAMP)), date_format($1, 'VV z O X x Z ZZZZ ZZZZZ')",
      ["DATE '2024-01-01'", "1704046500\t+05:45 +05:45 GMT+5:45 +0545 +0545 +0545 GMT+05:45 +05:45"],
    ],
  ],
  inZone("+05:45"),
);

checkCases("zone ids", [
  [
    "from_utc_timestamp($1, $2)",
    ["TIMESTAMP '2024-07-01'", "'PST'", "2024-06-30 17:00:00"],
    ["TIMESTAMP '2024-07-01'", "'EST'", "2024-06-30 19:00:00"],
    ["TIMESTAMP '2024-07-01'", "'IST'", "2024-07-01 05:30:00"],
    ["TIMESTAMP '2024-07-01'", "'GMT+1'", "2024-07-01 01:00:00"],
    ["TIMESTAMP '2024-07-01'", "'UTC-03:30'", "2024-06-30 20:30:00"],
    ["TIMESTAMP '2024-07-01'", "'+1:5'", "2024-07-01 01:05:00"],
    ["TIMESTAMP '2024-07-01'", "'-0800'", "2024-06-30 16:00:00"],
    ["TIMESTAMP '2024-07-01'", "'+010203'", "2024-07-01 01:02:03"],
    ["TIMESTAMP '2024-07-01'", "'Z'", "2024-07-01 00:00:00"],
    ["TIMESTAMP '2024-07-01'", "'Etc/GMT+5'", "2024-06-30 19:00:00"],
    ["TIMESTAMP '2024-07-01'", "'EST5EDT'", "2024-06-30 20:00:00"],
    ["TIMESTAMP '2024-07-01'", "'US/Hawaii'", "2024-06-30 14:00:00"],
    ["TIMESTAMP '2024-07-01'", "'Australia/Lord_Howe'", "2024-07-01 10:30:00"],
    ["TIMESTAMP '2024-07-01'", "'+18:01'", fails("INVALID_TIMEZONE")],
    ["TIMESTAMP '2024-07-01'", "'utc'", fails("INVALID_TIMEZONE")],
    ["TIMESTAMP '2024-07-01'", "'europe/paris'", fails("INVALID_TIMEZONE")],
    ["TIMESTAMP '2024-07-01'", "'PDT'", fails("INVALID_TIMEZONE")],
    ["TIMESTAMP '2024-07-01'", "''", fails("INVALID_TIMEZONE")],
  ],
  [
    "convert_timezone($1, $2, $3)",
    ["'Europe/London'", "'Asia/Kathmandu'", "TIMESTAMP_NTZ '2024-03-31 01:30:00'", "2024-03-31 07:15:00"],
  ],
  ["to_utc_timestamp($1, $2)", ["TIMESTAMP '2024-10-27 02:30:00'", "'Europe/Berlin'", "2024-10-27 00:30:00"]],
]);

checkCases(
  "zone names",
  [
    [
      "date_format($1, 'z, zzzz')",
      ["TIMESTAMP '2024-01-01'", "CET, Central European Standard Time"],
      ["TIMESTAMP '2024-03-31 03:00:00'", "CEST, Central European Summer Time"],
      ["TIMESTAMP '1900-07-01'", "CET, Central European Standard Time"],
    ],
  ],
  inZone("Europe/Paris"),
);
