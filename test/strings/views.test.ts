// The functions on bytes, against the plain ones on JavaScript strings that the interpreter calls.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { positionOf, substring } from "../../runtime/scalars/strings/code-points.js";
import * as editing from "../../runtime/scalars/strings/editing.js";
import { writeLower, writeUpper } from "../../runtime/scalars/strings/views/casing.js";
import { countCharacters } from "../../runtime/scalars/strings/views/characters.js";
import * as cutting from "../../runtime/scalars/strings/views/cutting.js";
import { containsPart, endsWith, startsWith } from "../../runtime/scalars/strings/views/search.js";
import { StringView } from "../../runtime/scalars/strings/views/string-view.js";
import * as writing from "../../runtime/scalars/strings/views/writing.js";

const UNITS = [..."aaab,, AZz@[`{éÉßİΣσЖ日😀𐐀"];
const text = fc.string({ unit: fc.constantFrom(...UNITS), maxLength: 24 });
const part = fc.string({ unit: fc.constantFrom(..."aab, é😀"), maxLength: 3 });
const count = fc.integer({ min: -6, max: 9 });

/** Among neighbours that look like it, as in a pool. */
function view(value) {
  const padded = StringView.of(`a,${value}a,a,`);
  return new StringView().cut(padded, 2, padded.end - 4);
}

const result = new StringView();
const CASES = {
  lower: [(t) => writeLower(result, t), (t) => t.toLowerCase()],
  upper: [(t) => writeUpper(result, t), (t) => t.toUpperCase()],
  length: [(t) => countCharacters(t), (t) => [...t].length],
  reverse: [(t) => writing.writeReversed(result, t), (t) => [...t].reverse().join("")],
  contains: [containsPart, (t, p) => t.includes(p)],
  startswith: [startsWith, (t, p) => t.startsWith(p)],
  endswith: [endsWith, (t, p) => t.endsWith(p)],
  locate: [cutting.findPosition, positionOf],
  find_in_set: [(t, p) => cutting.findListed(p, t), (t, p) => t.split(",").indexOf(p) + 1],
  substring: [(t, _, n, m) => cutting.cutSubstring(result, t, n, m), (t, _, n, m) => substring(t, n, m)],
  substring_index: [(t, p, n) => cutting.cutAtDelimiter(result, t, p, n), editing.substringIndex],
  split_part: [
    (t, p, n) => cutting.cutPart(result, t, p, n || 1),
    (t, p, n) => (p === "" ? [t] : t.split(p)).at(n < 0 ? n : Math.max(0, n - 1)) ?? "",
  ],
  trim: [(t) => cutting.cutSpaces(result, t, "BOTH"), (t) => editing.trimSpaces(t, "BOTH")],
  btrim: [
    (t, p) => cutting.cutCharacters(result, t, p, "BOTH"),
    (t, p) => editing.trimCharacters(t, p, "BOTH"),
  ],
  replace: [(t, p) => writing.writeReplaced(result, t, p, t), (t, p) => editing.replaceText(t, p, t)],
  lpad: [
    (t, p, n) => writing.writePadded(result, t, 3 * n, p, "lpad"),
    (t, p, n) => editing.padText(t, 3 * n, p, "lpad"),
  ],
};

describe("a function on views of bytes", () => {
  it.each(Object.keys(CASES))("%s agrees with the one on strings", (name) => {
    const [onBytes, onText] = CASES[name];
    const property = fc.property(text, part, count, count, (t, p, n, m) => {
      const actual = onBytes(view(t), view(p), n, m);
      expect(actual instanceof StringView ? actual.decode() : actual).toBe(onText(t, p, n, m));
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });
});
