/** The sets and assertions of a regular expression, over UTF-8. The native engine is asked once for each answer. */
import { decodeUtf8 } from "../../../utf8.js";
import { ByteSet } from "./byte-set.js";
import { codePointAt, nextCharacter, previousCharacter, skipCharacters } from "./characters.js";
import type { StringView } from "./string-view.js";

const ASCII_END = 0x80;
/** Characters from here on are too rare to remember. */
const FIRST_RARE = 0x2_0000;
/** A property, or the escape of a character that is not ASCII. */
const NAMES_BEYOND_ASCII = /\\[pP]|\\u(?!\{[0-7]?[\da-f]\})|\\x[89a-f]/;

export class CharacterClass {
  /** Which of the characters beyond ASCII are members. */
  readonly beyondAscii: "none" | "some" | "all";
  /** The bytes that occur in members only. */
  readonly bytes: ByteSet;
  private readonly regex: RegExp;
  /** 1 for a member, -1 for none. */
  private known: Int8Array | undefined = undefined;

  /** `source` is for the `v` flag, and spells whatever is not ASCII as an escape. */
  constructor(source: string) {
    this.regex = new RegExp(source, "v");
    if (NAMES_BEYOND_ASCII.test(source)) this.beyondAscii = "some";
    else this.beyondAscii = this.ask(ASCII_END) ? "all" : "none";
    this.bytes = new ByteSet((byte) => (byte < ASCII_END ? this.ask(byte) : this.beyondAscii === "all"));
  }

  /** The position after the character at `position` if that is a member, or -1. */
  after(text: StringView, position: number): number {
    if (position >= text.end) return -1;
    const byte = text.bytes[position];
    if (byte >= ASCII_END) return this.afterWide(text, position);
    return this.bytes.members[byte] === 0 ? -1 : position + 1;
  }

  /** Where the run of members ends. */
  skipAll(text: StringView, from: number): number {
    for (let position = from; ;) {
      position = this.bytes.skip(text, position);
      if (position === text.end || text.bytes[position] < ASCII_END) return position;
      const next = this.afterWide(text, position);
      if (next < 0) return position;
      position = next;
    }
  }

  skipAtMost(text: StringView, from: number, count: number): number {
    let position = from;
    for (let left = count; left > 0; left--) {
      const next = this.after(text, position);
      if (next < 0) break;
      position = next;
    }
    return position;
  }

  /** The position after `count` members, or -1 if there are fewer. */
  skipExactly(text: StringView, from: number, count: number): number {
    let position = from;
    for (let left = count; left > 0 && position >= 0; left--) position = this.after(text, position);
    return position;
  }

  private afterWide(text: StringView, position: number): number {
    const { beyondAscii } = this;
    const isMember = beyondAscii === "some" ? this.has(codePointAt(text, position)) : beyondAscii === "all";
    return isMember ? nextCharacter(text, position) : -1;
  }

  private has(codePoint: number): boolean {
    if (codePoint >= FIRST_RARE) return this.ask(codePoint);
    const known = (this.known ??= new Int8Array(FIRST_RARE));
    return (known[codePoint] ||= this.ask(codePoint) ? 1 : -1) > 0;
  }

  private ask(codePoint: number): boolean {
    return this.regex.test(String.fromCodePoint(codePoint));
  }
}

/** No assertion looks further ahead than over CR LF, to see whether the text ends there. */
const CHARACTERS_AHEAD = 3;
const LONGEST_LINE_BREAK = 3;
const PAIR_SLOTS = 2 ** 12;
const EDGE = -1;

function mayBreakLine(codePoint: number): boolean {
  return codePoint === 0x0a || codePoint === 0x0d || codePoint === 0x85 || codePoint >> 1 === 0x2028 >> 1;
}

/** An anchor or a word boundary. The characters on its two sides settle it, except before a final line break. */
export class Assertion {
  private readonly regex: RegExp;
  /** For a pair of characters: the first, the second, and 1 if the assertion holds between them or -1 if not. */
  private readonly pairs = new Int32Array(3 * PAIR_SLOTS);

  constructor(source: string) {
    this.regex = new RegExp(source, "vy");
  }

  holds(text: StringView, position: number): boolean {
    const before = position === text.start ? EDGE : codePointAt(text, previousCharacter(text, position));
    const after = position === text.end ? EDGE : codePointAt(text, position);
    if (text.end - position <= LONGEST_LINE_BREAK && mayBreakLine(after)) return this.ask(text, position);
    const { pairs } = this;
    const slot = 3 * ((67 * before + after) & (PAIR_SLOTS - 1));
    if (pairs[slot] !== before || pairs[slot + 1] !== after || pairs[slot + 2] === 0) {
      pairs[slot] = before;
      pairs[slot + 1] = after;
      pairs[slot + 2] = this.ask(text, position) ? 1 : -1;
    }
    return pairs[slot + 2] > 0;
  }

  private ask(text: StringView, position: number): boolean {
    const start = Math.max(text.start, previousCharacter(text, position));
    const before = decodeUtf8(text.bytes, start, position);
    const after = decodeUtf8(text.bytes, position, skipCharacters(text, position, CHARACTERS_AHEAD));
    this.regex.lastIndex = before.length;
    return this.regex.test(before + after);
  }
}
