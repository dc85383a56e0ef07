/** Everyday URLs, over UTF-8. Each function gives `undefined` where it leaves a text to the plain code. */
import { isUtf8 } from "../../../utf8.js";
import { NEVER_IN_URL, type UrlPart } from "../url.js";
import { hexDigitValue, UPPER_DIGITS } from "./binary-text.js";
import { CharacterClass } from "./character-class.js";
import { occursAt } from "./search.js";
import type { StringView } from "./string-view.js";

const [SPACE, HASH, PERCENT, AMPERSAND, PLUS, HYPHEN, DOT, SLASH, ZERO, COLON, EQUALS, QUESTION_MARK] =
  Array.from(" #%&+-./0:=?", (character) => character.charCodeAt(0));
/** A port with more may be too large. */
const MOST_PORT_DIGITS = 9;
const ABSENT = -1;

/** Reads one part of URLs that have no user, no brackets and no scheme without a slash, and a sound host if any. */
class UrlReader {
  private readonly letters = new CharacterClass("[a-zA-Z]");
  private readonly digits = new CharacterClass("[0-9]");
  private readonly schemeCharacters = new CharacterClass(String.raw`[a-zA-Z0-9+.\-]`);
  private readonly labelCharacters = new CharacterClass(String.raw`[a-zA-Z0-9\-]`);
  private readonly keyCharacters = new CharacterClass(String.raw`[\w\-]`);
  private readonly ordinary = new CharacterClass(String.raw`[^${NEVER_IN_URL}%?#\[\]]`);

  private schemeEnd = ABSENT;
  private hostStart = ABSENT;
  private hostEnd = ABSENT;
  private pathStart = 0;
  private pathEnd = 0;
  /** The fragment's mark, or the end. */
  private queryEnd = 0;

  cutPart(result: StringView, url: StringView, part: UrlPart): StringView | null | undefined {
    if (!this.read(url)) return undefined;
    const { schemeEnd, hostStart, pathStart, pathEnd, queryEnd } = this;
    switch (part) {
      case "HOST":
        return hostStart === ABSENT ? null : result.cut(url, hostStart, this.hostEnd);
      case "PATH":
        return result.cut(url, pathStart, pathEnd);
      case "QUERY":
        return pathEnd === queryEnd ? null : result.cut(url, pathEnd + 1, queryEnd);
      case "PROTOCOL":
        return schemeEnd === ABSENT ? null : result.cut(url, url.start, schemeEnd);
      case "AUTHORITY":
        return hostStart === ABSENT ? null : result.cut(url, hostStart, pathStart);
      case "FILE":
        return result.cut(url, pathStart, queryEnd);
      case "REF":
        return queryEnd === url.end ? null : result.cut(url, queryEnd + 1, url.end);
      case "USERINFO":
        return null;
    }
  }

  cutParameter(result: StringView, url: StringView, key: StringView): StringView | null | undefined {
    if (this.keyCharacters.skipAll(key, key.start) < key.end || !this.read(url)) return undefined;
    const { bytes } = url;
    const { queryEnd } = this;
    for (let start = this.pathEnd + 1; start + key.length < queryEnd;) {
      const keyEnd = start + key.length;
      const isWanted = bytes[keyEnd] === EQUALS && occursAt(url, key, start);
      let end = isWanted ? keyEnd : start;
      while (end < queryEnd && bytes[end] !== AMPERSAND) end++;
      if (isWanted) return result.cut(url, keyEnd + 1, end);
      start = end + 1;
    }
    return null;
  }

  private read(url: StringView): boolean {
    let position = this.schemeCharacters.skipAll(url, url.start);
    const hasScheme = byteAt(url, position) === COLON && byteAt(url, position + 1) === SLASH;
    if (hasScheme ? this.letters.after(url, url.start) < 0 : hasColonInFirstSegment(url)) return false;
    this.schemeEnd = hasScheme ? position : ABSENT;
    position = hasScheme ? position + 1 : url.start;
    this.hostStart = ABSENT;
    if (byteAt(url, position) === SLASH && byteAt(url, position + 1) === SLASH) {
      position = this.readAuthority(url, position + 2);
      if (position < 0) return false;
    }
    this.pathStart = position;
    position = this.pathEnd = this.skipComponent(url, position, false);
    if (byteAt(url, position) === QUESTION_MARK) position = this.skipComponent(url, position + 1, true);
    this.queryEnd = position;
    if (byteAt(url, position) === HASH) position = this.skipComponent(url, position + 1, true);
    return position === url.end;
  }

  /** Where a host and its port end, or -1. */
  private readAuthority(url: StringView, start: number): number {
    const { bytes } = url;
    let label = start;
    let end: number;
    for (; ; label = end + 1) {
      end = this.labelCharacters.skipAll(url, label);
      if (end === label || bytes[label] === HYPHEN || bytes[end - 1] === HYPHEN) return -1;
      if (byteAt(url, end) !== DOT) break;
    }
    if (label > start && this.letters.after(url, label) < 0 && !this.isIpv4(url, start, end)) return -1;
    this.hostStart = start;
    this.hostEnd = end;
    if (byteAt(url, end) === COLON) end = this.digits.skipAtMost(url, end + 1, MOST_PORT_DIGITS);
    return end === url.end || endsSegment(bytes[end]) ? end : -1;
  }

  private isIpv4(url: StringView, start: number, end: number): boolean {
    let count = 0;
    for (let position = start; position < end; position++, count++) {
      const numberEnd = this.digits.skipAtMost(url, position, 3);
      let number = 0;
      while (position < numberEnd) number = 10 * number + url.bytes[position++] - ZERO;
      if (number > 255 || (position < end && url.bytes[position] !== DOT)) return false;
    }
    return count === 4;
  }

  private skipComponent(url: StringView, from: number, allowsQuestionMarks: boolean): number {
    for (let position = from; ;) {
      position = this.ordinary.skipAll(url, position);
      const byte = byteAt(url, position);
      if (byte === PERCENT && escapedByteAt(url, position) >= 0) position += 3;
      else if (byte === QUESTION_MARK && allowsQuestionMarks) position++;
      else return position;
    }
  }
}

let reader: UrlReader | undefined;

export function urlReader(): UrlReader {
  return (reader ??= new UrlReader());
}

function byteAt({ bytes, end }: StringView, position: number): number {
  return position < end ? bytes[position] : -1;
}

function endsSegment(byte: number): boolean {
  return byte === SLASH || byte === QUESTION_MARK || byte === HASH;
}

function hasColonInFirstSegment({ bytes, start, end }: StringView): boolean {
  for (let position = start; position < end && !endsSegment(bytes[position]); position++) {
    if (bytes[position] === COLON) return true;
  }
  return false;
}

/** The byte that the two digits after a percent sign spell; negative if they are none. */
function escapedByteAt({ bytes, end }: StringView, position: number): number {
  if (position + 2 >= end) return -1;
  return (hexDigitValue(bytes[position + 1]) << 4) | hexDigitValue(bytes[position + 2]);
}

export function writeFormDecoded(result: StringView, text: StringView): StringView | undefined {
  const { bytes, end } = text;
  const target = result.clear().reserve(text.length).bytes;
  let written = 0;
  let escapedBits = 0;
  for (let position = text.start; position < end; position++) {
    let byte = bytes[position];
    if (byte === PLUS) byte = SPACE;
    else if (byte === PERCENT) {
      byte = escapedByteAt(text, position);
      if (byte < 0) return undefined;
      escapedBits |= byte;
      position += 2;
    }
    target[written++] = byte;
  }
  result.end = written;
  return escapedBits < 0x80 || isUtf8(target, 0, written) ? result : undefined;
}

const UNESCAPED = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[\w.*-]/.test(String.fromCharCode(byte))),
);

export function writeFormEncoded(result: StringView, text: StringView): StringView {
  const { bytes, end } = text;
  let target = result.clear().reserve(text.length).bytes;
  let written = 0;
  for (let position = text.start; position < end; position++) {
    const byte = bytes[position];
    if (UNESCAPED[byte] !== 0) target[written++] = byte;
    else if (byte === SPACE) target[written++] = PLUS;
    else {
      result.end = written;
      target = result.reserve(end - position + 2).bytes;
      target[written++] = PERCENT;
      target[written++] = UPPER_DIGITS[byte >> 4];
      target[written++] = UPPER_DIGITS[byte & 15];
    }
  }
  result.end = written;
  return result;
}
