/** Functions whose result is a part of their argument, or a position in it. They copy nothing. */
import type { Side } from "../editing.js";
import { countCharacters, nextCharacter, previousCharacter, skipCharacters } from "./characters.js";
import { containsPart, indexOf, lastIndexOf, occursAt } from "./search.js";
import { StringView } from "./string-view.js";

const SPACE = 0x20;
const COMMA = StringView.of(",");

export function cutSubstring(
  result: StringView,
  text: StringView,
  position: number,
  length: number,
): StringView {
  if (position >= 0) {
    const start = position <= 1 ? text.start : skipCharacters(text, text.start, position - 1);
    return result.cut(text, start, skipCharacters(text, start, length));
  }
  let start = text.end;
  let missing = -position;
  for (; missing > 0 && start > text.start; missing--) start = previousCharacter(text, start);
  return result.cut(text, start, skipCharacters(text, start, length - missing));
}

/** What precedes the `count`th delimiter, or follows the `count`th from the end. Delimiters may overlap. */
export function cutAtDelimiter(
  result: StringView,
  text: StringView,
  delimiter: StringView,
  count: number,
): StringView {
  if (delimiter.length === 0 || count === 0) return result.clear();
  let index = count > 0 ? text.start - 1 : text.end;
  for (let left = Math.abs(count); left > 0; left--) {
    index = count > 0 ? indexOf(text, delimiter, index + 1) : lastIndexOf(text, delimiter, index - 1);
    if (index < 0) return result.cut(text, text.start, text.end);
  }
  return count > 0
    ? result.cut(text, text.start, index)
    : result.cut(text, index + delimiter.length, text.end);
}

/** One of the parts between delimiters, counted from 1, or from the end if negative. */
export function cutPart(
  result: StringView,
  text: StringView,
  delimiter: StringView,
  number: number,
): StringView {
  if (delimiter.length === 0) {
    return result.cut(text, text.start, Math.abs(number) === 1 ? text.end : text.start);
  }
  const wanted = number > 0 ? number : countParts(text, delimiter) + number + 1;
  if (wanted < 1) return result.clear();
  let start = text.start;
  for (let part = 1; part < wanted; part++) {
    const found = indexOf(text, delimiter, start);
    if (found < 0) return result.cut(text, start, start);
    start = found + delimiter.length;
  }
  const end = indexOf(text, delimiter, start);
  return result.cut(text, start, end < 0 ? text.end : end);
}

function countParts(text: StringView, delimiter: StringView): number {
  let count = 1;
  for (let at = indexOf(text, delimiter, text.start); at >= 0; count++) {
    at = indexOf(text, delimiter, at + delimiter.length);
  }
  return count;
}

export function cutSpaces(result: StringView, text: StringView, side: Side): StringView {
  const { bytes } = text;
  let { start, end } = text;
  while (side !== "TRAILING" && start < end && bytes[start] === SPACE) start++;
  while (side !== "LEADING" && start < end && bytes[end - 1] === SPACE) end--;
  return result.cut(text, start, end);
}

export function cutCharacters(
  result: StringView,
  text: StringView,
  characters: StringView,
  side: Side,
): StringView {
  let { start, end } = text;
  while (side !== "TRAILING" && start < end) {
    if (!containsPart(characters, result.cut(text, start, nextCharacter(text, start)))) break;
    start = result.end;
  }
  while (side !== "LEADING" && start < end) {
    if (!containsPart(characters, result.cut(text, previousCharacter(text, end), end))) break;
    end = result.start;
  }
  return result.cut(text, start, Math.max(start, end));
}

/** The position, from 1, of the first occurrence at or after position `from`; 0 if there is none. */
export function findPosition(text: StringView, part: StringView, from = 1): number {
  if (from < 1) return 0;
  if (part.length === 0) return 1;
  const index = indexOf(text, part, from === 1 ? text.start : skipCharacters(text, text.start, from - 1));
  return index < 0 ? 0 : countCharacters(text, text.start, index) + 1;
}

/** The position, from 1, of an item in a list separated by commas; 0 if it is not there. */
export function findListed(item: StringView, list: StringView): number {
  for (let start = list.start, position = 1; ; position++) {
    const comma = indexOf(list, COMMA, start);
    const end = comma < 0 ? list.end : comma;
    if (end - start === item.length && occursAt(list, item, start)) return position;
    if (comma < 0) return 0;
    start = comma + 1;
  }
}
