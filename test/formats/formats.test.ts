/** What the recorded answers in test/golden leave out: limits, refusals, and documents that share a pool. */
import { test } from "vitest";
import { checkExpression, checkQuery, fails } from "../support/sql.js";

const nested = (depth: number) => `concat(repeat('[', ${depth}), repeat(']', ${depth}))`;

test.each([
  ["json_array_length($1)", [nested(1000)], "1"],
  ["json_array_length($1)", [nested(1001)], "NULL"],
  ["get_json_object($1, '$[0]')", [nested(100_000)], "NULL"],
  ["from_json($1, 'ARRAY<STRING>')", [nested(100_000)], "NULL"],
  ["length(get_json_object($1, '$.é'))", [`concat('{"é":"', repeat('ü', 20000), '"}')`], "20000"],
  ["get_json_object($1, $2)", [`'{"a":[5,6]}'`, "'$.a[1]'"], "6"],
  ["to_json(named_struct('z', $1, 'a', 2), map('sortKeys', 'true'))", ["1"], `{"a":2,"z":1}`],
  ["to_json(array($1), map('writeNonAsciiCharacterAsCodePoint', 'true'))", ["'é'"], `["\\u00E9"]`],
  [`from_json($1, '{"type":"list"}')`, ["'{}'"], fails("PARSE_SYNTAX_ERROR")],
  ["from_json($1, 'a INT', map('locale', 'de-DE'))", ["'{}'"], fails("UNSUPPORTED_FEATURE")],
  [
    "from_csv($1, 'a INT', map('unescapedQuoteHandling', 'SKIP_VALUE'))",
    ["'1'"],
    fails("UNSUPPORTED_FEATURE"),
  ],
])("%s of %j", (template, args, expected) => checkExpression(template, args, expected));

test("a truncated document does not run on into the next one of its column", () =>
  checkQuery(
    `SELECT get_json_object(j, '$.a') FROM VALUES ('{"a":"x'), ('"}'), ('{"a":1'), ('}'), ('{"a":2}') AS t(j)`,
    "NULL\nNULL\nNULL\nNULL\n2",
  ));
