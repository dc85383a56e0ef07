import fc from "fast-check";
import { expect, test } from "vitest";
import { wordsOf } from "../../runtime/scalars/strings/byte-spans.js";
import { ByteLike, matchesLike, parseLike } from "../../runtime/scalars/strings/like.js";
import { encodeUtf8 } from "../../runtime/utf8.js";

const textOf = (units: string[], maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...units), maxLength });

test("LIKE on strings and on bytes agrees with a regular expression", () => {
  const letters = ["a", "a", "b", "é", "😀"];
  const property = fc.property(
    textOf(letters, 10),
    textOf([...letters, "%", "%", "%", "_"], 6),
    (text, like) => {
      const expected = new RegExp(`^${like.replaceAll("%", ".*").replaceAll("_", ".")}$`, "u").test(text);
      const pattern = parseLike(like, "\\");
      const bytes = encodeUtf8(`ab${text}ab`);
      expect(matchesLike(text, pattern)).toBe(expected);
      expect(new ByteLike(pattern).matches({ bytes, words: wordsOf(bytes) }, 2, bytes.length - 2)).toBe(
        expected,
      );
    },
  );
  fc.assert(property, { numRuns: 4000 });
});

test("a needle of any length is found at any offset, and not across the end", () => {
  for (let length = 1; length < 40; length++) {
    const needle = "abcab".repeat(8).slice(0, length);
    const pattern = new ByteLike(parseLike(`%${needle}%`, "\\"));
    for (let offset = 0; offset < 40; offset++) {
      const bytes = encodeUtf8("x".repeat(offset) + needle);
      const text = { bytes, words: wordsOf(bytes) };
      expect([pattern.matches(text, 0, bytes.length), pattern.matches(text, 0, bytes.length - 1)]).toEqual([
        true,
        false,
      ]);
    }
  }
});
