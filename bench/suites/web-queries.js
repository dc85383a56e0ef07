/** What an analyst asks of web logs. Each query's order is total, so that engines agree on its rows. */
import { either, exploded, named, secondsBetween, sql } from "../dialects.js";

const hostOf = (url) => either(`parse_url(${url}, 'HOST')`, `split_part(${url}, '/', 3)`);
const parameter = (name) =>
  either(`parse_url(url, 'QUERY', '${name}')`, `nullif(regexp_extract(url, '[?&]${name}=([^&]*)', 1), '')`);
const PATH = "split_part(url, '?', 1)";

export const WEB_QUERIES = named({
  "daily traffic": `
    SELECT CAST(ts AS DATE) AS day, count(*), count(DISTINCT visitor_id), sum(bytes) FROM hits GROUP BY 1 ORDER BY 1`,
  "top URLs": "SELECT url, count(*) AS n FROM hits GROUP BY url ORDER BY n DESC, url LIMIT 20",
  "top pages by visitors": `
    SELECT ${PATH} AS page, count(DISTINCT visitor_id) AS n FROM hits WHERE status = 200
    GROUP BY 1 ORDER BY n DESC, page LIMIT 20`,
  "sections of the site": `
    SELECT split_part(url, '/', 4) AS section, count(*), avg(latency_ms) FROM hits GROUP BY 1 ORDER BY 1`,
  "referring hosts": sql`
    SELECT ${hostOf("referrer")} AS host, count(*) AS n FROM hits WHERE referrer IS NOT NULL
    GROUP BY 1 ORDER BY n DESC, host LIMIT 25`,
  campaigns: sql`
    SELECT ${parameter("utm_source")} AS source, ${parameter("utm_campaign")} AS campaign, count(DISTINCT session_id) AS n
    FROM hits WHERE url LIKE '%utm_source=%' GROUP BY 1, 2 ORDER BY n DESC, source, campaign LIMIT 20`,
  "search terms": `
    SELECT lower(url_decode(regexp_extract(url, '[?&]q=([^&]+)', 1))) AS term, count(*) AS n
    FROM hits WHERE url LIKE '%?q=%' GROUP BY 1 ORDER BY n DESC, term LIMIT 20`,
  "URLs with a word": "SELECT count(*), sum(bytes) FROM hits WHERE url LIKE '%camera%'",
  "titles with a word, in any case": `
    SELECT country, count(*) FROM hits WHERE title ILIKE '%чехол%' OR title ILIKE '%kitchen%' GROUP BY 1 ORDER BY 1`,
  "share of bots": `
    SELECT hour(ts), avg(CASE WHEN regexp_like(lower(user_agent), 'bot|crawler|spider') THEN 1 ELSE 0 END)
    FROM hits GROUP BY 1 ORDER BY 1`,
  "browser versions": `
    SELECT regexp_extract(user_agent, '(Chrome|Firefox|Safari|Edg)/([0-9]+)', 1) AS browser,
      regexp_extract(user_agent, '(Chrome|Firefox|Safari|Edg)/([0-9]+)', 2) AS version, count(*) AS n
    FROM hits GROUP BY 1, 2 ORDER BY n DESC, browser, version LIMIT 20`,
  "kinds of device": `
    SELECT CASE WHEN user_agent LIKE '%iPhone%' OR user_agent LIKE '%Android%' THEN 'mobile'
      WHEN user_agent LIKE '%compatible;%' THEN 'robot' ELSE 'desktop' END AS kind, count(*), count(DISTINCT ip)
    FROM hits GROUP BY 1 ORDER BY 1`,
  "e-mail domains": `
    SELECT lower(split_part(email, '@', 2)) AS domain, count(DISTINCT email) AS n FROM hits WHERE email IS NOT NULL
    GROUP BY 1 ORDER BY n DESC, domain LIMIT 20`,
  "pseudonyms for an export": `
    SELECT md5(lower(trim(email))) AS pseudonym, count(*) AS n FROM hits WHERE email IS NOT NULL
    GROUP BY 1 ORDER BY n DESC, pseudonym LIMIT 20`,
  "busy subnets": `
    SELECT concat_ws('.', split_part(ip, '.', 1), split_part(ip, '.', 2), split_part(ip, '.', 3)) AS subnet,
      count(*) AS n, count_if(status >= 400) FROM hits GROUP BY 1 ORDER BY n DESC, subnet LIMIT 20`,
  "bursts from one address": `
    SELECT ip, CAST(date_trunc('minute', ts) AS STRING) AS started, count(*) AS n FROM hits
    GROUP BY ip, date_trunc('minute', ts) HAVING count(*) > 2 ORDER BY n DESC, ip, started LIMIT 20`,
  "latency percentiles": `
    SELECT country, percentile(latency_ms, 0.5), percentile(latency_ms, 0.95), percentile(latency_ms, 0.99)
    FROM hits GROUP BY 1 ORDER BY 1`,
  "errors by hour": sql`
    SELECT ${either("date_format(ts, 'yyyy-MM-dd HH')", "strftime(ts, '%Y-%m-%d %H')")} AS period,
      count_if(status >= 500) / count(*) FROM hits GROUP BY 1 ORDER BY 1`,
  "failing routes": `
    SELECT method, regexp_replace(${PATH}, '[0-9]+$', ':id') AS route, count(*) AS n FROM hits WHERE status >= 400
    GROUP BY 1, 2 ORDER BY n DESC, method, route LIMIT 20`,
  "slowest requests": `
    SELECT request_id, url, referrer, user_agent, context, latency_ms FROM hits
    ORDER BY latency_ms DESC, request_id LIMIT 50`,
  "one visitor's history": `
    SELECT CAST(ts AS STRING), url, status FROM hits
    WHERE visitor_id = (SELECT max(visitor_id) FROM hits) ORDER BY ts LIMIT 100`,
  "bounce rate": sql`
    SELECT count(*), avg(CASE WHEN views = 1 THEN 1 ELSE 0 END), avg(${secondsBetween("started", "ended")})
    FROM (SELECT session_id, count(*) AS views, min(ts) AS started, max(ts) AS ended FROM hits GROUP BY 1) AS sessions`,
  "landing pages": `
    SELECT landing, count(*) AS n FROM (SELECT min_by(${PATH}, ts) AS landing FROM hits GROUP BY session_id) AS sessions
    GROUP BY 1 ORDER BY n DESC, landing LIMIT 20`,
  "visits after half an hour's pause": sql`
    SELECT count_if(previous IS NULL OR ${secondsBetween("previous", "ts")} > 1800)
    FROM (SELECT ts, lag(ts) OVER (PARTITION BY visitor_id ORDER BY ts) AS previous FROM hits) AS paired`,
  "moves between sections": `
    SELECT section, next_section, count(*) AS n FROM (
      SELECT split_part(url, '/', 4) AS section,
        lead(split_part(url, '/', 4)) OVER (PARTITION BY session_id ORDER BY ts) AS next_section FROM hits) AS moves
    WHERE next_section IS NOT NULL GROUP BY 1, 2 ORDER BY 1, 2`,
  "top titles in each country": `
    SELECT country, title, n FROM (
      SELECT country, title, count(*) AS n, row_number() OVER (PARTITION BY country ORDER BY count(*) DESC, title) AS place
      FROM hits GROUP BY country, title) AS ranked
    WHERE place <= 3 ORDER BY country, place`,
  "visitors who came back": `
    SELECT count(DISTINCT visitor_id) FROM hits WHERE ts >= '2025-03-24'
      AND visitor_id IN (SELECT visitor_id FROM hits WHERE ts < '2025-03-08')`,
  "pages that broke": `
    WITH broken AS (SELECT ${PATH} AS page, count(*) AS failures FROM hits WHERE status = 404 GROUP BY 1)
    SELECT page, failures, count(*) AS served FROM hits JOIN broken ON ${PATH} = page WHERE status = 200
    GROUP BY 1, 2 ORDER BY failures DESC, page LIMIT 20`,
  "cache hits by edge": `
    SELECT get_json_object(context, '$.edge.region') AS region, count_if(get_json_object(context, '$.cache') = 'hit'),
      avg(CAST(get_json_object(context, '$.edge.ms') AS INT)) FROM hits GROUP BY 1 ORDER BY 1`,
  experiments: sql`
    SELECT experiment, count(*), count(DISTINCT visitor_id), avg(latency_ms)
    FROM hits ${exploded("experiments", "experiment")} GROUP BY 1 ORDER BY 1`,
  "pages with a tag": `
    SELECT size(tags) AS tag_count, count(*) FROM hits WHERE array_contains(tags, 'café') GROUP BY 1 ORDER BY 1`,
  "a sample by request id": `
    SELECT (request_id >> 60) & 15 AS shard, count(*), bit_xor(visitor_id) FROM hits WHERE request_id % 10 = 0
    GROUP BY 1 ORDER BY 1`,
  "traffic with subtotals": sql`
    SELECT ${hostOf("url")} AS host, method, status, count(*) AS n, sum(bytes) FROM hits
    GROUP BY ROLLUP (host, method, status) ORDER BY 1, 2, 3`,
  "repeated requests": `
    SELECT count(*), sum(n) FROM (SELECT count(*) AS n FROM hits GROUP BY session_id, url HAVING count(*) > 1) AS repeats`,
});
