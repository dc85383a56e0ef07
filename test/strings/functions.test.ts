import { describe, test } from "vitest";
import { ANSI_OFF, checkExpression, checkQuery, type Expected, fails } from "../support/sql.js";

type Case = [template: string, args: string[], expected: Expected];

const CASES: Record<string, Case[]> = {
  positions: [
    ["length($1), octet_length($1), bit_length($1)", ["'a😀é'"], "3\t7\t56"],
    ["substring($1, 2, 1), substring($1, -2), right($1, 2), left($1, 2)", ["'a😀é'"], "😀\t😀é\t😀é\ta😀"],
    ["substring($1, -5, 3), substring($1, 0, 2), substring($1, 2, -1)", ["'abc'"], "a\tab\t"],
    [
      "hex(substring($1, -2, 1)), hex(lpad($1, 5)), hex(rpad($1, 4, X'FFEE'))",
      ["X'010203'"],
      "02\t0000010203\t010203FF",
    ],
    [
      "instr($1, 'b'), locate('', $1, 5), locate('a', $1, 0), locate('a', $1, NULL)",
      ["'😀ab'"],
      "3\t1\t0\t0",
    ],
    ["substring_index($1, 'aa', -1), substring_index($1, 'aa', 2)", ["'aaa'"], "\ta"],
    ["split_part($1, '', 2), split_part($1, ',', -2), find_in_set('', $1)", ["'a,'"], "\ta\t2"],
    [
      "array(split_part($1, $2, 1), split_part($1, $2, 2), split_part($1, $2, 3))",
      ["'aaabaa'", "'aa'"],
      '["","ab",""]',
    ],
    ["split_part($1, ',', 2), split_part($1, ',', 3), split_part($1, ';', 1)", ["'a,b'"], "b\t\ta,b"],
    ["split_part($1, ',', 0)", ["'a'"], fails("INVALID_INDEX_OF_ZERO")],
  ],
  edits: [
    ["trim('😀' FROM $1), lpad($1, 6, 'é😁'), overlay($1, 'xy', 2, 1)", ["'😀a😀'"], "a\té😁é😀a😀\t😀xy😀"],
    ["translate($1, 'aa', 'xy'), replace($1, 'a', '$&'), replace($1, '', 'x')", ["'ab'"], "xb\t$&b\tab"],
    ["initcap($1)", ["'ǆa ßa ﬁx aΣ a-b ᾳ ა'"], "ǅa Ssa Fix Aς A-b ᾼ ა"],
    ["mask($1, 'X', 'x', 'n', 'o')", ["'Aé1😀Ⅷ²٣'"], "Xxnoooon"],
    ["mask($1, 'xx')", ["'a'"], fails("DATATYPE_MISMATCH.INPUT_SIZE_NOT_ONE")],
    ["concat_ws(',', $1, NULL, array(1, NULL, 2))", ["'a'"], "a,1,2"],
    ["elt($1, 'a')", ["2"], fails("INVALID_ARRAY_INDEX")],
    ["repeat('ab', $1)", ["2000000000"], fails("LIMIT_EXCEEDED.MEMORY")],
    ["space($1)", ["2000000000"], fails("LIMIT_EXCEEDED.MEMORY")],
    ["lpad('a', $1)", ["2000000000"], fails("LIMIT_EXCEEDED.MEMORY")],
    ["rpad(X'00', $1)", ["2000000000"], fails("LIMIT_EXCEEDED.MEMORY")],
  ],
  matching: [
    [
      "$1 LIKE '_😀%b_', $1 LIKE '%\\\\_%', $1 ILIKE 'A%É', $1 LIKE '%b'",
      ["'a😀\\nbé'"],
      "true\tfalse\ttrue\tfalse",
    ],
    ["$1 LIKE $2 ESCAPE '#'", ["'5%'", "'5#%'"], "true"],
    ["$1 LIKE 'b\\\\a'", ["'a'"], fails("INVALID_FORMAT.ESC_IN_THE_MIDDLE")],
    ["$1 LIKE 'a' ESCAPE 'a'", ["'a'"], fails("INVALID_FORMAT.ESC_AT_THE_END")],
    ["startswith($1, 'a%'), endswith($1, ''), contains($1, '%é')", ["'a%é'"], "true\ttrue\ttrue"],
    ["startswith($1, X'0102'), endswith($1, X'0001'), contains($1, X'01')", ["X'01'"], "false\tfalse\ttrue"],
  ],
  "regular expressions": [
    [
      "split($1, ''), split($1, '', 2), split($1, 'x*')",
      ["'abc'"],
      '["a","b","c"]\t["a","bc"]\t["a","b","c",""]',
    ],
    [
      "split($1, '::'), split($1, '::', 2), split($1, '::', 1)",
      ["':::a::'"],
      '["",":a",""]\t["",":a::"]\t[":::a::"]',
    ],
    [
      "split($1, '(?i)x'), split($1, '\\\\.'), split($1, '😀')",
      ["'aX.😀'"],
      '["a",".😀"]\t["aX","😀"]\t["aX.",""]',
    ],
    ["split($1, ','), split('', '')", ["',a,'"], '["","a",""]\t[""]'],
    [
      "regexp_instr($1, 'b'), regexp_replace($1, '.', 'x', 3), regexp_replace($1, '$', 'x', 4)",
      ["'😀ab'"],
      "3\t😀ax\t😀ab",
    ],
    ["regexp_substr($1, 'x*'), regexp_count($1, '')", ["'abc'"], "NULL\t4"],
    ["regexp_replace($1, '(?<n>a)', $2)", ["'a'", "'${n}\\\\$$10'"], "a$a0"],
    ["regexp_replace($1, 'a', $2)", ["'a'", "'$2'"], fails("INVALID_REGEXP_REPLACE")],
    ["regexp_extract($1, 'a', 2)", ["'a'"], fails("INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX")],
    ["$1 RLIKE '('", ["'a'"], fails("INVALID_PARAMETER_VALUE.PATTERN")],
    ["str_to_map($1, '[;,]', '=+')", ["'a==1;b=2=3'"], '{"a":"1","b":"2=3"}'],
  ],
  words: [
    ["soundex($1), soundex('a-bb1b'), soundex('éa')", ["'Ashcraft'"], "A261\tA110\téa"],
    ["levenshtein($1, 'a'), levenshtein($1, $1, -1)", ["'😀a'"], "1\t-1"],
    [
      "sentences($1)",
      ["'Mr. Li paid $3.50, a well-known e.g. 1,000 50% ok? 你好'"],
      '[["Mr"],["Li","paid","a","well-known","e.g","1,000","50%","ok"],["你好"]]',
    ],
  ],
  formats: [
    [
      "format_string('%x %x %o %,d %(d %c', $1, -1Y, 8L, 1234567, -5, 65)",
      ["-1"],
      "ffffffff ff 10 1,234,567 (5) A",
    ],
    [
      "format_string('%e %g %10.3f %g', $1, 0.00001234D, 2.0005D, 0D)",
      ["12345.678D"],
      "1.234568e+04 1.23400e-05      2.001 0.00000",
    ],
    ["format_string('%.10f %d %5.2f', $1, NULL, NULL)", ["0.1F"], "0.1000000015 null    nu"],
    ["format_string('%s %s %S', $1, 1.50, true)", ["DATE'2020-01-01'"], "18262 1.50 TRUE"],
    ["format_string($1, 'a')", ["'%0$s'"], fails("INVALID_PARAMETER_VALUE.ZERO_INDEX")],
    ["format_string('%d', $1)", ["'a'"], fails("INVALID_PARAMETER_VALUE")],
  ],
  encodings: [
    ["hex(encode($1, 'utf-16')), hex(encode($1, 'UTF-32'))", ["'a'"], "FEFF0061\t00000061"],
    ["decode($1, 'utf-16'), decode(encode('😀', 'utf-32'), 'utf-32')", ["X'FFFE6100'"], "a\t😀"],
    ["encode($1, 'us-ascii')", ["'é'"], fails("MALFORMED_CHARACTER_CODING")],
    ["decode($1, 'utf-8')", ["X'FF'"], fails("MALFORMED_CHARACTER_CODING")],
    ["encode($1, 'ascii')", ["'a'"], fails("INVALID_PARAMETER_VALUE.CHARSET")],
    ["decode($1, 1, 'one', NULL, 'none'), decode(3, 1, 'one')", ["CAST(NULL AS INT)"], "none\tNULL"],
    ["unbase64($1), try_to_binary($1, 'base64'), length(base64(repeat('a', 60)))", ["'Y Q!'"], "a\tNULL\t82"],
    ["to_char($1, 'base64'), to_char($1, 'utf-8')", ["X'61'"], "YQ==\ta"],
    ["is_valid_utf8(CAST($1 AS STRING)), hex(make_valid_utf8($1))", ["X'E282FF'"], "false\tEFBFBDEFBFBD"],
    ["validate_utf8($1)", ["X'FF'"], fails("INVALID_UTF8_STRING")],
  ],
  URLs: [
    ["url_encode($1), url_decode('a+%ff%C3%A9')", ["'a b*~é!-_.'"], "a+b*%7E%C3%A9%21-_.\ta \ufffdé"],
    [
      "parse_url($1, 'HOST'), parse_url($1, 'USERINFO'), parse_url($1, 'FILE')",
      ["'http://u:p@[::1]:80?a=1&b#'"],
      "[::1]\tu:p\t?a=1&b",
    ],
    [
      "parse_url($1, 'HOST'), parse_url($1, 'AUTHORITY'), parse_url('mailto:a@b', 'PATH')",
      ["'http://a_b/x'"],
      "NULL\ta_b\tNULL",
    ],
    ["parse_url($1, 'HOST')", ["'a b'"], fails("INVALID_URL")],
    ["url_decode($1)", ["'%zz'"], fails("CANNOT_DECODE_URL")],
  ],
  others: [
    ["assert_true($1)", ["false"], fails("USER_RAISED_EXCEPTION")],
    ["assert_true($1, raise_error('unused'))", ["true"], "NULL"],
    ["randstr(5, 0), sha2('a', 1)", [], "ceV0P\tNULL"],
    ["and($1, false), or($1, false), in(1, 2, 1), when($1, 1, 2)", ["true"], "false\ttrue\ttrue\t1"],
    ["parse_json('1')", [], fails("UNSUPPORTED_FEATURE")],
    ["* FROM collations()", [], fails("UNSUPPORTED_FEATURE")],
  ],
};

describe.each(Object.entries(CASES))("%s", (_, cases) => {
  test.each(cases)("%s over %j", (template, args, expected) => checkExpression(template, args, expected));
});

test("without ANSI mode, a missing choice and a bad URL are NULL", () =>
  checkQuery("SELECT elt(2, 'a'), parse_url('a b', 'HOST')", "NULL\tNULL", { config: ANSI_OFF }));

test("the current database follows USE", () =>
  checkQuery("SELECT current_database()", "mine", { setup: ["CREATE DATABASE mine", "USE mine"] }));

test("the length of a NULL binary is NULL where its value is read all the same", () =>
  checkQuery(
    "SELECT 1 NOT IN (SELECT length(b) FROM VALUES (X'0102'), (NULL) AS t(b))," +
      " (SELECT count(*) FROM VALUES (X'0102'), (NULL) AS t(b) WHERE length(b) > 1)",
    "false\t1",
  ));
