/** Functions that write a new string into their result's own buffer. */
import { INT_MAX } from "../../../values.js";
import { checkTextLength } from "../limits.js";
import { countCharacters, previousCharacter, skipCharacters } from "./characters.js";
import { cutSubstring } from "./cutting.js";
import { indexOf } from "./search.js";
import type { StringView } from "./string-view.js";

export function writeReplaced(
  result: StringView,
  text: StringView,
  search: StringView,
  replacement: StringView,
): StringView {
  let index = search.length === 0 ? -1 : indexOf(text, search, text.start);
  if (index < 0) return result.cut(text, text.start, text.end);
  result.clear();
  let from = text.start;
  for (; index >= 0; index = indexOf(text, search, from)) {
    result.appendSpan(text, from, index).append(replacement);
    from = index + search.length;
  }
  return result.appendSpan(text, from, text.end);
}

export function appendRepeated(
  result: StringView,
  text: StringView,
  count: number,
  functionName: string,
): StringView {
  const length = text.length * count;
  if (length <= 0) return result;
  checkTextLength(length, functionName);
  const start = result.end;
  result.reserve(length).append(text);
  // Doubling what is there takes few copies, however large the count is.
  for (let done = text.length; done < length; done *= 2) {
    result.appendSpan(result, start, start + Math.min(done, length - done));
  }
  return result;
}

export function writePadded(
  result: StringView,
  text: StringView,
  length: number,
  padding: StringView,
  name: "lpad" | "rpad",
): StringView {
  const missing = length - countCharacters(text);
  if (missing <= 0 || padding.length === 0) return cutSubstring(result, text, 1, length);
  const width = countCharacters(padding);
  result.clear();
  if (name === "rpad") result.append(text);
  appendRepeated(result, padding, Math.floor(missing / width), name);
  result.appendSpan(padding, padding.start, skipCharacters(padding, padding.start, missing % width));
  return name === "lpad" ? result.append(text) : result;
}

/** For a position that counts from the start; `undefined` for any other. */
export function writeOverlaid(
  result: StringView,
  text: StringView,
  patch: StringView,
  position: number,
  length: number,
): StringView | undefined {
  const replaced = length >= 0 ? length : countCharacters(patch);
  if (position < 1 || position + replaced > INT_MAX) return undefined;
  const start = skipCharacters(text, text.start, position - 1);
  result.clear().appendSpan(text, text.start, start).append(patch);
  return result.appendSpan(text, skipCharacters(text, start, replaced), text.end);
}

export function writeReversed(result: StringView, text: StringView): StringView {
  const { bytes } = result.clear().reserve(text.length);
  const source = text.bytes;
  let written = 0;
  for (let end = text.end; end > text.start;) {
    const start = source[end - 1] < 0x80 ? end - 1 : previousCharacter(text, end);
    for (let position = start; position < end; position++) bytes[written++] = source[position];
    end = start;
  }
  result.end = written;
  return result;
}
