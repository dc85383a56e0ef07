import { EACH_BYTE, HIGH_BITS } from "../byte-spans.js";
import { appendCodePoint, codePointAt, nextCharacter } from "./characters.js";
import type { StringView } from "./string-view.js";

const CASE_BIT = 0x20;
const LETTERS = 26;
/** No character from here on has a case. */
const FIRST_CASELESS = 0x1_f000;
/** Its small form depends on the letters around it. */
const CAPITAL_SIGMA = 0x3a3;
const IRREGULAR = -1;

/** Changes case four ASCII bytes at a time, and other characters by a table that the platform's own mapping fills. */
class CaseMapping {
  /** Added to a word of ASCII, these set the top bit of each byte that reaches the first letter, or passes the last. */
  private readonly toFirst: number;
  private readonly pastLast: number;
  private table: Int32Array | undefined = undefined;

  constructor(
    private readonly firstLetter: number,
    private readonly mapText: (text: string) => string,
  ) {
    this.toFirst = Math.imul(0x80 - firstLetter, EACH_BYTE);
    this.pastLast = Math.imul(0x80 - firstLetter - LETTERS, EACH_BYTE);
  }

  write(result: StringView, text: StringView): StringView {
    result.clear();
    for (let position = this.appendAscii(result, text, text.start); position < text.end;) {
      const mapped = this.map(codePointAt(text, position));
      if (mapped === IRREGULAR) return result.setString(this.mapText(text.decode()));
      appendCodePoint(result, mapped);
      position = nextCharacter(text, position);
      if (text.bytes[position] < 0x80) position = this.appendAscii(result, text, position);
    }
    return result;
  }

  /** Returns where the run of ASCII ends. */
  private appendAscii(result: StringView, text: StringView, from: number): number {
    const { toFirst, pastLast, firstLetter } = this;
    const { bytes, words, end } = text;
    const target = result.reserve(end - from).words;
    const shift = result.end - from;
    let position = from;
    for (; position + 4 <= end; position += 4) {
      const word = words.getInt32(position, true);
      if ((word & HIGH_BITS) !== 0) break;
      const letters = (word + toFirst) & ~(word + pastLast) & HIGH_BITS;
      target.setInt32(position + shift, word ^ (letters >>> 2), true);
    }
    for (; position < end && bytes[position] < 0x80; position++) {
      const byte = bytes[position];
      target.setUint8(
        position + shift,
        byte >= firstLetter && byte < firstLetter + LETTERS ? byte ^ CASE_BIT : byte,
      );
    }
    result.end = position + shift;
    return position;
  }

  private map(codePoint: number): number {
    if (codePoint >= FIRST_CASELESS) return codePoint;
    const table = (this.table ??= new Int32Array(FIRST_CASELESS));
    if (table[codePoint] === 0) {
      const [only, second] = this.mapText(String.fromCodePoint(codePoint));
      const isRegular = second === undefined && codePoint !== CAPITAL_SIGMA;
      table[codePoint] = isRegular ? (only.codePointAt(0) as number) : IRREGULAR;
    }
    return table[codePoint];
  }
}

const TO_LOWER = new CaseMapping(0x41, (text) => text.toLowerCase());
const TO_UPPER = new CaseMapping(0x61, (text) => text.toUpperCase());

export function writeLower(result: StringView, text: StringView): StringView {
  return TO_LOWER.write(result, text);
}

export function writeUpper(result: StringView, text: StringView): StringView {
  return TO_UPPER.write(result, text);
}
