/** Windows and sessions of time as keys. The answers are Spark 4.1's. */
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
