import fc from "fast-check";
import { expect, test } from "vitest";
import { matchesLike, parseLike } from "../../runtime/scalars/strings/like.js";
import { ByteLike } from "../../runtime/scalars/strings/views/like.js";
import { StringView } from "../../runtime/scalars/strings/views/string-view.js";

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
      const padded = StringView.of(`ab${text}ab`);
      expect(matchesLike(text, pattern)).toBe(expected);
      expect(new ByteLike(pattern).matches(new StringView().cut(padded, 2, padded.end - 2))).toBe(expected);
    },
  );
  fc.assert(property, { numRuns: 4000 });
});

test("a needle of any length is found at any offset, and not across the end", () => {
  for (let length = 1; length < 40; length++) {
    const needle = "abcab".repeat(8).slice(0, length);
    const pattern = new ByteLike(parseLike(`%${needle}%`, "\\"));
    for (let offset = 0; offset < 40; offset++) {
      const text = StringView.of("x".repeat(offset) + needle);
      expect(pattern.matches(text)).toBe(true);
      expect(pattern.matches(new StringView().cut(text, 0, text.end - 1))).toBe(false);
    }
  }
});
