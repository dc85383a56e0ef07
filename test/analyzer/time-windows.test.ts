/** Windows and sessions of time as keys. The answers are Spark 4.1's. */
import { it } from "vitest";
import { checkQuery } from "../support/sql.js";
import { checkCases } from "./support.js";

checkCases(`
  SELECT window.start, count(*) FROM e GROUP BY window(ts, '10 minutes', '5 minutes')
    start:timestamp,count(1):bigint
    2024-05-01 10:00:00, 3 | 2024-05-01 09:55:00, 1 | 2024-05-01 10:05:00, 2 | 2024-05-01 10:20:00, 1 | 2024-05-01 10:15:00, 1

  SELECT window(ts, '10 minutes'), k FROM e
    window:struct<start:timestamp,end:timestamp>,k:int
    {"start":2024-05-01 10:00:00,"end":2024-05-01 10:10:00}, 1 | {"start":2024-05-01 10:00:00,"end":2024-05-01 10:10:00}, 1 | {"start":2024-05-01 10:20:00,"end":2024-05-01 10:30:00}, 1 | {"start":2024-05-01 10:00:00,"end":2024-05-01 10:10:00}, 2

  SELECT window(ts, '10 minutes').end, count(*) FROM e GROUP BY 1
    window.end:timestamp,count(1):bigint
    2024-05-01 10:10:00, 3 | 2024-05-01 10:30:00, 1

  SELECT k, session_window, count(*) FROM e GROUP BY k, session_window(ts, '5 minutes')
    k:int,session_window:struct<start:timestamp,end:timestamp>,count(1):bigint
    1, {"start":2024-05-01 10:01:00,"end":2024-05-01 10:11:00}, 2 | 1, {"start":2024-05-01 10:20:00,"end":2024-05-01 10:25:00}, 1 | 2, {"start":2024-05-01 10:09:00,"end":2024-05-01 10:14:00}, 1

  SELECT session_window(ts, '5 minutes') FROM e
    session_window:struct<start:timestamp,end:timestamp>
    {"start":2024-05-01 10:01:00,"end":2024-05-01 10:06:00} | {"start":2024-05-01 10:06:00,"end":2024-05-01 10:11:00} | {"start":2024-05-01 10:20:00,"end":2024-05-01 10:25:00} | {"start":2024-05-01 10:09:00,"end":2024-05-01 10:14:00}

  SELECT window, sum(c) FROM (SELECT window, count(*) c FROM e GROUP BY window(ts, '5 minutes')) GROUP BY window(window, '10 minutes')
    MISSING_AGGREGATION
`);

// Windows of 10 seconds from second 3 on: -7 starts one, and -8 ends the one before. The far year needs bigints.
it.each(["0", "900000000000"])("puts each time near second %s in one window, and a NULL in none", (base) =>
  checkQuery(
    `SELECT unix_seconds(window.start) - ${base}, unix_seconds(window.end) - ${base}, count(*)
     FROM (SELECT timestamp_seconds(${base} + at) AS at FROM VALUES (-8), (-7), (NULL), (2), (3) AS t(at))
     GROUP BY window(at, '10 seconds', '10 seconds', '3 seconds') ORDER BY 1`,
    "-17\t-7\t1\n-7\t3\t2\n3\t13\t1",
  ),
);
