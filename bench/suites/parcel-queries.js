/** What a carrier asks of its parcels. The engine has not been tuned on these. */
import { either, exploded, lambda, named, sql } from "../dialects.js";

const POSTCODE = "left(trim(split_part(address, ',', 2)), 5)";
const side = (position) => `CAST(split_part(box, 'x', ${position}) AS INT)`;
const PROMISED = either("to_date(promised, 'dd/MM/yyyy')", "strptime(promised, '%d/%m/%Y')::DATE");
const DIGITS = either("regexp_replace(phone, '[^0-9]', '')", "regexp_replace(phone, '[^0-9]', '', 'g')");

export const PARCEL_QUERIES = named({
  "fees by month and state": `
    SELECT year(sent_at), month(sent_at), state, count(*), sum(fee), sum(declared) FROM parcels GROUP BY 1, 2, 3 ORDER BY 1, 2, 3`,
  "a parcel by its tracking code": `
    SELECT parcel_id, state, address FROM parcels WHERE tracking = (SELECT min(tracking) FROM parcels) ORDER BY 1`,
  "repeated tracking codes":
    "SELECT count(*) FROM (SELECT tracking FROM parcels GROUP BY 1 HAVING count(*) > 1) AS repeated",
  invoices: `
    SELECT company, merchant_id, sum(fee * (1 - discount)) AS owed FROM parcels JOIN merchants USING (merchant_id)
    GROUP BY 1, 2 ORDER BY owed DESC, merchant_id LIMIT 20`,
  "reach of each tier": `
    SELECT tier, count(DISTINCT address), count(DISTINCT merchant_id) FROM parcels JOIN merchants USING (merchant_id)
    GROUP BY 1 ORDER BY 1`,
  "busy postcodes": `
    SELECT country, ${POSTCODE} AS postcode, count(*) AS n FROM parcels GROUP BY 1, 2 ORDER BY n DESC, 1, 2 LIMIT 25`,
  "weight by volume": `
    SELECT country, avg(greatest(kilograms, ${side(1)} * ${side(2)} * ${side(3)} / 5000)) FROM parcels GROUP BY 1 ORDER BY 1`,
  "distinct phone numbers": sql`SELECT count(DISTINCT ${DIGITS}) FROM parcels WHERE state <> 'delivered'`,
  "fragile notes": `
    SELECT state, count(*), avg(length(note)) FROM parcels WHERE upper(note) LIKE '%FRAGILE%' GROUP BY 1 ORDER BY 1`,
  "door codes": `
    SELECT regexp_extract(note, '#([0-9]{4})$', 1) AS code, count(*) AS n FROM parcels WHERE startswith(note, 'door code')
    GROUP BY 1 ORDER BY n DESC, code LIMIT 20`,
  "promises by quarter": sql`
    SELECT year(${PROMISED}), quarter(${PROMISED}), count(*), count(CASE WHEN ${PROMISED} < CAST(sent_at AS DATE) THEN 1 END)
    FROM parcels GROUP BY 1, 2 ORDER BY 1, 2`,
  "load of each depot": sql`
    SELECT scan.depot, count(*) AS n, avg(scan.hours), sum(kilograms) FROM parcels ${exploded("scans", "scan")}
    GROUP BY 1 ORDER BY n DESC, 1 LIMIT 25`,
  "damaged on the way": sql`
    SELECT state, count(*), sum(declared) FROM parcels WHERE size(filter(scans, ${lambda("scan")} scan.damaged)) > 0
    GROUP BY 1 ORDER BY 1`,
  "common routes": sql`
    SELECT array_join(${either("transform", "list_transform")}(scans, ${lambda("scan")} scan.depot), '>') AS route, count(*) AS n
    FROM parcels WHERE size(scans) <= 2 GROUP BY 1 ORDER BY n DESC, route LIMIT 20`,
  "last depot": sql`
    SELECT ${either("element_at(scans, -1)", "scans[-1]")}.depot AS depot, count(*) AS n FROM parcels WHERE state = 'lost'
    GROUP BY 1 ORDER BY n DESC, depot LIMIT 20`,
  "duty by chapter": `
    SELECT left(get_json_object(customs, '$.hs'), 2), sum(declared),
      sum(CAST(get_json_object(customs, '$.items[0].count') AS INT))
    FROM parcels WHERE get_json_object(customs, '$.gift') = 'false' GROUP BY 1 ORDER BY 1`,
  "weights by country": `
    SELECT country, median(kilograms), stddev(kilograms), max(address) FROM parcels GROUP BY 1 ORDER BY 1`,
  "each merchant's three heaviest": `
    SELECT count(*), max(tracking) FROM (
      SELECT tracking, row_number() OVER (PARTITION BY merchant_id ORDER BY kilograms DESC, parcel_id) AS place FROM parcels) AS ranked
    WHERE place <= 3`,
  "running fees": `
    SELECT max(total), count_if(total > 1000) FROM (
      SELECT sum(fee) OVER (PARTITION BY merchant_id ORDER BY sent_at, parcel_id) AS total FROM parcels) AS running`,
  "addresses that return parcels": `
    SELECT count(*) FROM parcels WHERE state = 'delivered' AND address IN (SELECT address FROM parcels WHERE state = 'returned')`,
  "a page of labels": `
    SELECT concat(lower(address), ' / ', country) AS label, tracking FROM parcels WHERE kilograms > 10
    ORDER BY label, tracking LIMIT 50 OFFSET 1000`,
  "masked recipients": sql`
    SELECT count(DISTINCT ${either("sha2(phone, 256)", "sha256(phone)")}) FROM parcels WHERE country = 'DE'`,
});
