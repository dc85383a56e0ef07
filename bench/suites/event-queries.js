/** What an analyst asks of product events. Each query's order is total, so that engines agree on its rows. */
import { daysBetween, either, exploded, lambda, named, secondsBetween, sql } from "../dialects.js";

const property = (path) => `get_json_object(properties, '$.${path}')`;
const DURATION = `CAST(${property("duration_ms")} AS INT)`;
const DAY = "CAST(ts AS DATE)";

export const EVENT_QUERIES = named({
  "daily active users": `SELECT ${DAY}, count(DISTINCT user_id), count(DISTINCT session_id) FROM events GROUP BY 1 ORDER BY 1`,
  "weekly events by system": `
    SELECT CAST(date_trunc('week', ts) AS DATE), device.os, name, count(*) FROM events GROUP BY 1, 2, 3 ORDER BY 1, 2, 3`,
  funnel: `
    SELECT count(viewed), count_if(added > viewed), count_if(added > viewed AND bought > added) FROM (
      SELECT min(CASE WHEN name = 'item_view' THEN ts END) AS viewed, min(CASE WHEN name = 'add_to_cart' THEN ts END) AS added,
        max(CASE WHEN name = 'purchase' THEN ts END) AS bought
      FROM events GROUP BY session_id) AS steps`,
  "retention by cohort": sql`
    WITH firsts AS (SELECT user_id, min(${DAY}) AS first_day FROM events GROUP BY 1)
    SELECT month(first_day), floor(${daysBetween("first_day", DAY)} / 7), count(DISTINCT user_id)
    FROM events JOIN firsts USING (user_id) GROUP BY 1, 2 ORDER BY 1, 2`,
  "revenue by plan and country": `
    SELECT plan, country, sum(revenue), count(DISTINCT user_id) FROM events JOIN users USING (user_id)
    WHERE name = 'purchase' GROUP BY 1, 2 ORDER BY 1, 2`,
  "best customers": `
    SELECT email, sum(revenue) AS spent, count(*) FROM events JOIN users USING (user_id)
    GROUP BY email ORDER BY spent DESC, email LIMIT 25`,
  "activity by company": `
    SELECT split_part(email, '@', 2) AS domain, count(*) AS n, count(DISTINCT user_id) FROM events JOIN users USING (user_id)
    WHERE endswith(email, '.com') GROUP BY 1 ORDER BY n DESC, domain LIMIT 25`,
  "conversion by department": `
    SELECT split_part(category, '/', 1), count_if(name = 'purchase') / count(*), avg(price)
    FROM events JOIN items USING (item_id) GROUP BY 1 ORDER BY 1`,
  "users who never bought": `
    SELECT plan, count(*) FROM users
    WHERE NOT EXISTS (SELECT 1 FROM events WHERE events.user_id = users.user_id AND name = 'purchase') GROUP BY 1 ORDER BY 1`,
  "time on each screen": `
    SELECT ${property("screen")}, avg(${DURATION}), percentile(${DURATION}, 0.9) FROM events GROUP BY 1 ORDER BY 1`,
  "top searches": `
    SELECT lower(${property("query")}) AS phrase, count(*) AS n FROM events WHERE name = 'search'
    GROUP BY 1 ORDER BY n DESC, phrase LIMIT 25`,
  "revenue by campaign": `
    SELECT ${property("campaign.source")} AS source, ${property("campaign.id")} AS campaign, sum(revenue) AS total, count(*)
    FROM events WHERE ${property("campaign.source")} IS NOT NULL GROUP BY 1, 2 ORDER BY total DESC, source, campaign LIMIT 25`,
  coupons: `
    SELECT coalesce(${property("coupon")}, 'none') AS coupon, count(*) AS n, avg(revenue) FROM events WHERE name = 'purchase'
    GROUP BY 1 ORDER BY n DESC, coupon LIMIT 25`,
  "properties as a struct": sql`
    SELECT parsed.screen, max(parsed.duration_ms), sum(size(parsed.positions)) FROM (
      SELECT from_json(properties, ${either(
        "'screen STRING, duration_ms INT, positions ARRAY<INT>'",
        `'{"screen": "VARCHAR", "duration_ms": "INT", "positions": ["INT"]}'`,
      )}) AS parsed FROM events) AS typed
    GROUP BY 1 ORDER BY 1`,
  "find a request":
    "SELECT event_id, name, properties FROM events WHERE properties LIKE '%abc12%' ORDER BY event_id LIMIT 20",
  "top tags": sql`
    SELECT tag, count(*), sum(revenue) FROM events ${exploded("tags", "tag")} GROUP BY 1 ORDER BY 1`,
  "sets of tags": `
    SELECT array_join(sort_array(array_distinct(tags)), ',') AS tag_set, count(*) AS n FROM events WHERE size(tags) > 1
    GROUP BY 1 ORDER BY n DESC, tag_set LIMIT 25`,
  "long tags": sql`
    SELECT name, sum(size(filter(tags, ${lambda("tag")} length(tag) > 6))) FROM events GROUP BY 1 ORDER BY 1`,
  "events that match an interest": sql`
    SELECT plan, count(*) FROM events JOIN users USING (user_id)
    WHERE ${either("arrays_overlap", "list_has_any")}(tags, interests) GROUP BY 1 ORDER BY 1`,
  "most shown items": sql`
    SELECT title, count(*) AS n FROM (SELECT shown FROM events ${exploded("shown_items", "shown")}) AS impressions
    JOIN items ON shown = item_id GROUP BY 1 ORDER BY n DESC, title LIMIT 25`,
  "clicks on recommendations": `
    SELECT variants['ranking'], count_if(array_contains(shown_items, item_id)), count(*) FROM events
    WHERE item_id IS NOT NULL GROUP BY 1 ORDER BY 1`,
  "an A/B test": `
    SELECT variant, count(*), avg(spent), stddev(spent) FROM (
      SELECT variants['checkout'] AS variant, CAST(coalesce(sum(revenue), 0) AS DOUBLE) AS spent FROM events
      WHERE user_id IS NOT NULL GROUP BY 1, user_id) AS spending
    GROUP BY 1 ORDER BY 1`,
  "feature flags": `
    SELECT bit_count(features) AS enabled, count(*), count_if((features >> 40) & 1 = 1) FROM events GROUP BY 1 ORDER BY 1`,
  "errors by version": `
    SELECT CAST(split_part(device.version, '.', 1) AS INT), CAST(split_part(device.version, '.', 2) AS INT),
      count_if(name = 'error') / count(*) FROM events GROUP BY 1, 2 ORDER BY 1, 2`,
  "kinds of error": `
    SELECT regexp_extract(message, '^(.*) [0-9]+ ms', 1), count(*), avg(CAST(regexp_extract(message, '([0-9]+) ms', 1) AS INT))
    FROM events WHERE name = 'error' GROUP BY 1 ORDER BY 1`,
  "words in reviews": sql`
    SELECT word, count(*) FROM events ${exploded("split(lower(message), ' ')", "word")} WHERE name = 'review'
    GROUP BY 1 ORDER BY 1`,
  "each user's last event": `
    SELECT name, device.os, count(*), max(properties) FROM (
      SELECT *, row_number() OVER (PARTITION BY user_id ORDER BY ts DESC, event_id) AS place FROM events) AS ranked
    WHERE place = 1 GROUP BY 1, 2 ORDER BY 1, 2`,
  "duplicate events":
    "SELECT count(*) - count(DISTINCT event_id), count(DISTINCT concat(session_id, ':', name)) FROM events",
  "kinds of session": `
    SELECT kinds, count(*) AS n FROM (
      SELECT array_join(sort_array(collect_set(name)), '+') AS kinds FROM events GROUP BY session_id) AS sessions
    GROUP BY 1 ORDER BY n DESC, kinds LIMIT 25`,
  "paths through a session": sql`
    SELECT path, count(*) AS n FROM (
      SELECT ${either("listagg(name, '>') WITHIN GROUP (ORDER BY ts, event_id)", "string_agg(name, '>' ORDER BY ts, event_id)")} AS path
      FROM events GROUP BY session_id HAVING count(*) BETWEEN 2 AND 5) AS sessions
    GROUP BY 1 ORDER BY n DESC, path LIMIT 25`,
  "time between purchases": sql`
    SELECT median(${secondsBetween("previous", "ts")}) FROM (
      SELECT ts, lag(ts) OVER (PARTITION BY user_id ORDER BY ts) AS previous FROM events
      WHERE name = 'purchase' AND user_id IS NOT NULL) AS paired`,
  "unusual purchases": `
    SELECT count(*) FROM (
      SELECT revenue, avg(revenue) OVER recent AS usual, stddev(revenue) OVER recent AS spread FROM events WHERE name = 'purchase'
      WINDOW recent AS (PARTITION BY device.os ORDER BY ts, event_id ROWS BETWEEN 100 PRECEDING AND 1 PRECEDING)) AS scored
    WHERE revenue > usual + 3 * spread`,
  "purchases soon after a search": `
    SELECT count(DISTINCT bought.event_id) FROM events AS bought JOIN events AS searched
      ON bought.session_id = searched.session_id AND searched.ts BETWEEN bought.ts - INTERVAL 1 HOUR AND bought.ts
    WHERE bought.name = 'purchase' AND searched.name = 'search'`,
  "items bought together": `
    WITH baskets AS (SELECT DISTINCT session_id, item_id FROM events WHERE name = 'purchase')
    SELECT a.item_id, b.item_id, count(*) AS n FROM baskets AS a JOIN baskets AS b
      ON a.session_id = b.session_id AND a.item_id < b.item_id
    GROUP BY 1, 2 ORDER BY n DESC, 1, 2 LIMIT 25`,
  "payloads for a webhook": sql`
    SELECT count(*), max(payload), sum(length(payload)) FROM (
      SELECT ${either(
        "to_json(named_struct('id', event_id, 'session', session_id, 'device', device))",
        "to_json({ id: event_id, session: session_id, device: device })::VARCHAR",
      )} AS payload FROM events WHERE name IN ('checkout', 'purchase')) AS payloads`,
});
