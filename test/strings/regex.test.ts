import { expect, test } from "vitest";
import { Regex } from "../../runtime/scalars/strings/regex/regex.js";

/** Each match, with its first group after a slash if that is not empty. */
function matchesOf(pattern: string, text: string) {
  const regex = new Regex(pattern);
  const search = () => {
    const found: string[] = [];
    regex.forEachMatch(text, 0, (match) => found.push(match[1] ? `${match[0]}/${match[1]}` : match[0]));
    return found;
  };
  const first = search();
  // A pattern that is used often takes a second form.
  for (let count = 0; count < 2000; count++) regex.test("");
  expect(search()).toEqual(first);
  return first;
}

test.each([
  ["a$", "a\r\n", ["a"]],
  ["$", "a\r\n", ["", ""]],
  ["(?m)^|$", "a\r\nb\n", ["", "", "", "", ""]],
  ["\\Aa|b\\z|c\\Z", "abc\n", ["a", "c"]],
  ["(?d).+", "a\rb\nc", ["a\rb", "c"]],
  ["(?s).+", "a\nb", ["a\nb"]],
  ["(?i)é|k", "ÉKé", ["K", "é"]],
  ["(?iu)[à-ü]+", "aÉé", ["Éé"]],
  ["a(?i)b|c", "aB C Ab", ["aB", "C"]],
  ["(?i:a)b", "Ab AB", ["Ab"]],
  ["(?x) a b # c\n [ c d]", "abd ab ", ["abd"]],
  ["\\Qa.\\E+", "a.. ab", ["a.."]],
  ["[a-z&&[^aeiou]]+", "strength", ["str", "ngth"]],
  ["[^a[b]]", "abc", ["c"]],
  ["[]a]+", "a]b", ["a]"]],
  ["[\\w-.]+", "a-b.c d", ["a-b.c", "d"]],
  ["[a-]+", "a-b", ["a-"]],
  ["[^a-c&&b-d]", "abcd", ["a", "d"]],
  ["\\p{Alpha}+", "aéb", ["a", "b"]],
  ["\\p{IsAlphabetic}+", "aéb", ["aéb"]],
  ["\\p{Punct}", "a$¿", ["$"]],
  ["\\p{IsGreek}+|\\pN", "aβγ1", ["βγ", "1"]],
  ["(?U)\\w+", "aé b", ["aé", "b"]],
  ["\\b.", "é a-b", ["é", " ", "a", "-", "b"]],
  ["\\h\\R", " \r\n", [" \r\n"]],
  ["\\x{1F600}\\0101\\cA\\u00e9", "😀A\u0001é", ["😀A\u0001é"]],
  ["(a)|\\1b", "bab", ["a/a"]],
  ["(?i)(?<n>a)\\k<n>", "aA", ["aA/a"]],
  ["a++a|b*+c", "aabbc", ["bbc"]],
  ["(?>a|ab)c", "abc ac", ["ac"]],
  ["(?<=a|bc)d", "ad bcd cd", ["d", "d"]],
  ["(?<!a{1,2})b", "ab b", ["b"]],
  ["\\Ga", "aaba", ["a", "a"]],
  ["(?:(a)|b)+", "ab", ["ab/a"]],
  ["(a*)*b", "aab", ["aab"]],
  ["(|a)+", "aa", ["", "", ""]],
  ["a{2}{2}", "aaaa", ["aa", "aa"]],
  ["\\-\\_}]", "-_}]", ["-_}]"]],
  ["(?i)\\p{Lu}", "aB", ["a", "B"]],
  ["[[:alpha:]]+", "help:", ["h", "lp:"]],
])("%j finds in %j what Java finds", (pattern, text, expected) => {
  expect(matchesOf(pattern, text)).toEqual(expected);
  // An atomic group keeps a pattern from the native engine.
  expect(matchesOf(`(?>)(?:${pattern})`, text)).toEqual(expected);
});

test("an empty match never falls inside a character", () => {
  expect(matchesOf("(?m)$", "😀")).toEqual([""]);
  expect(matchesOf("\\B", "a😀b")).toEqual([]);
});

test.each([
  "(",
  ")",
  "[a",
  "a**",
  "a{",
  "a{2,1}",
  "[b-a]",
  "\\y",
  "\\",
  "\\p{Nothing}",
  "(?<n>a)(?<n>b)",
  "\\k<n>",
  "(?P<n>a)",
])("%j is not a pattern", (pattern) =>
  expect(() => new Regex(pattern)).toThrow("INVALID_PARAMETER_VALUE.PATTERN"),
);

test.each(["\\X", "\\N{DIGIT ONE}", "\\p{InGreek}", "(?c)a"])("%j is refused", (pattern) =>
  expect(() => new Regex(pattern)).toThrow("UNSUPPORTED_FEATURE"),
);

test.each([
  ["(a+)+b", 60],
  ["(?:a|a)*b", 60],
  [".*.*.*.*.*.*b", 500],
  ["a*b", 200_000],
  [`${"(".repeat(500)}${")".repeat(500)}`, 1],
])("a search that would not end is stopped (%#)", (pattern, length) => {
  expect(() => new Regex(pattern).test("a".repeat(length))).toThrow("LIMIT_EXCEEDED.REGEX");
});

test("a long text is no obstacle to a pattern that does not backtrack", () => {
  const text = "word ".repeat(100_000);
  expect(new Regex("^(?:\\w+ )*$").test(text)).toBe(true);
  expect(matchesOf("\\s+", text)).toHaveLength(100_000);
});
