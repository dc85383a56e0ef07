/** One text for a query in both Spark's dialect and DuckDB's. */

/** A piece of SQL that the two spell differently. */
export const either = (spark, duckdb) => ({ sql: spark, duckdb });

/** A template whose pieces are plain text or come from `either`. Backslashes stay as they are written. */
export function sql(strings, ...pieces) {
  const spell = (dialect) => String.raw(strings, ...pieces.map((piece) => piece[dialect] ?? piece));
  return either(spell("sql"), spell("duckdb"));
}

/** The rows that an array's elements make, to follow a table in FROM. */
export const exploded = (array, name) =>
  either(`LATERAL VIEW explode(${array}) AS ${name}`, `CROSS JOIN unnest(${array}) AS elements(${name})`);

/** A list of queries from their texts by name. */
export const named = (texts) => Object.entries(texts).map(([name, text]) => ({ name, ...sql`${text}` }));

/** Spark's names for functions that DuckDB has under another. DuckDB expands a macro as it plans, so these cost it nothing. */
export const DUCKDB_MACROS = [
  "array_join(list, separator) AS array_to_string(list, separator)",
  "array_max(list) AS list_max(list)",
  "collect_list(x) AS list(x)",
  "collect_set(x) AS list(DISTINCT x)",
  "get_json_object(text, path) AS json_extract_string(text, path)",
  "percentile(x, share) AS quantile_cont(x, share)",
  "regexp_like(text, pattern) AS regexp_matches(text, pattern)",
  "size(list) AS len(list)",
  "sort_array(list) AS list_sort(list)",
  "startswith(text, part) AS starts_with(text, part)",
  "endswith(text, part) AS ends_with(text, part)",
];

export const secondsBetween = (start, end) =>
  either(`timestampdiff(SECOND, ${start}, ${end})`, `date_sub('second', ${start}, ${end})`);

export const daysBetween = (start, end) => either(`datediff(${end}, ${start})`, `(${end} - ${start})`);

export const lambda = (parameters) => either(`(${parameters}) ->`, `lambda ${parameters}:`);
