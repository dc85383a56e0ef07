import { codePointCount, nextIndex, previousIndex, substring } from "./code-points.js";
import { checkTextLength } from "./limits.js";

export type Side = "BOTH" | "LEADING" | "TRAILING";

const SPACE = 0x20;

export function trimSpaces(text: string, side: Side): string {
  let start = 0;
  let end = text.length;
  while (side !== "TRAILING" && start < end && text.charCodeAt(start) === SPACE) start++;
  while (side !== "LEADING" && start < end && text.charCodeAt(end - 1) === SPACE) end--;
  return text.slice(start, end);
}

export function trimCharacters(text: string, characters: string, side: Side): string {
  let start = 0;
  let end = text.length;
  while (side !== "TRAILING" && start < end) {
    const next = nextIndex(text, start);
    if (!characters.includes(text.slice(start, next))) break;
    start = next;
  }
  while (side !== "LEADING" && start < end) {
    const previous = previousIndex(text, end);
    if (!characters.includes(text.slice(previous, end))) break;
    end = previous;
  }
  return text.slice(start, end);
}

export function replaceText(text: string, search: string, replacement: string): string {
  if (search === "") return text;
  let result = "";
  let from = 0;
  for (let index = text.indexOf(search); index >= 0; index = text.indexOf(search, from)) {
    checkTextLength(result.length + replacement.length + text.length - from, "replace");
    result += text.slice(from, index) + replacement;
    from = index + search.length;
  }
  return result + text.slice(from);
}

export function repeatText(text: string, count: number, functionName: string): string {
  if (count <= 0) return "";
  checkTextLength(text.length * count, functionName);
  return text.repeat(count);
}

export function padText(text: string, length: number, padding: string, name: "lpad" | "rpad"): string {
  const missing = length - codePointCount(text);
  if (missing <= 0 || padding === "") return substring(text, 1, length);
  const width = codePointCount(padding);
  const fill =
    repeatText(padding, Math.floor(missing / width), name) + substring(padding, 1, missing % width);
  return name === "lpad" ? fill + text : text + fill;
}

export function padBytes(
  bytes: Uint8Array,
  length: number,
  padding: Uint8Array,
  name: "lpad" | "rpad",
): Uint8Array {
  const missing = length - bytes.length;
  if (missing <= 0 || padding.length === 0) return bytes.slice(0, Math.max(length, 0));
  checkTextLength(length, name);
  const padded = new Uint8Array(length);
  const [bytesAt, fillAt] = name === "lpad" ? [missing, 0] : [0, bytes.length];
  padded.set(bytes, bytesAt);
  for (let index = 0; index < missing; index++) padded[fillAt + index] = padding[index % padding.length];
  return padded;
}

/** What precedes the `count`th delimiter, or follows the `count`th from the end. Delimiters may overlap. */
export function substringIndex(text: string, delimiter: string, count: number): string {
  if (delimiter === "" || count === 0) return "";
  let index = count > 0 ? -1 : text.length;
  for (let left = Math.abs(count); left > 0; left--) {
    if (count > 0) index = text.indexOf(delimiter, index + 1);
    else index = index === 0 ? -1 : text.lastIndexOf(delimiter, index - 1);
    if (index < 0) return text;
  }
  return count > 0 ? text.slice(0, index) : text.slice(index + delimiter.length);
}

/** Maps each character of `from` to the one at its place in `to`, or to nothing. The first mention wins. */
export function translator(from: string, to: string): (text: string) => string {
  const replacements = new Map<string, string>();
  const targets = Array.from(to);
  Array.from(from).forEach((character, index) => {
    const target = targets.at(index) ?? "";
    if (!replacements.has(character)) replacements.set(character, target === "\0" ? "" : target);
  });
  return (text) => {
    let result = "";
    for (const character of text) result += replacements.get(character) ?? character;
    return result;
  };
}
