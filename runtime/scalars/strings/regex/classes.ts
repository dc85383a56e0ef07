/** Java's named character classes and anchors, as JavaScript source for the `v` flag. */
import type { CaseFolding } from "./syntax.js";

const raw = String.raw;

export const ANY_CHARACTER = raw`[\s\S]`;
const LINE_END = raw`[\n\r\x85\u2028\u2029]`;
const CASED = raw`[\p{Lowercase}\p{Uppercase}\p{Lt}]`;
const UNICODE_WORD = raw`[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}]`;
const UNICODE_GRAPH = raw`[^\p{Z}\p{Cc}\p{Cs}\p{Cn}]`;

/** Each class in its ASCII form, and in the form that the `U` flag or the prefix `Is` selects. */
const POSIX = new Map<string, readonly [ascii: string, unicode: string]>([
  ["Lower", ["[a-z]", raw`\p{Lowercase}`]],
  ["Upper", ["[A-Z]", raw`\p{Uppercase}`]],
  ["ASCII", [raw`\p{ASCII}`, raw`\p{ASCII}`]],
  ["Alpha", ["[A-Za-z]", raw`\p{Alphabetic}`]],
  ["Digit", ["[0-9]", raw`\p{Nd}`]],
  ["Alnum", ["[A-Za-z0-9]", raw`[\p{Alphabetic}\p{Nd}]`]],
  ["Punct", [raw`[\x21-\x2f\x3a-\x40\x5b-\x60\x7b-\x7e]`, raw`\p{P}`]],
  ["Graph", [raw`[\x21-\x7e]`, UNICODE_GRAPH]],
  ["Print", [raw`[\x20-\x7e]`, raw`[${UNICODE_GRAPH}\p{Zs}]`]],
  ["Blank", [raw`[ \t]`, raw`[\p{Zs}\t]`]],
  ["Cntrl", [raw`[\x00-\x1f\x7f]`, raw`\p{Cc}`]],
  ["XDigit", ["[0-9a-fA-F]", raw`[\p{Nd}\p{Hex_Digit}]`]],
  ["Space", [raw`[ \t-\r]`, raw`\p{White_Space}`]],
]);

const JAVA_CLASSES = new Map([
  ["all", ANY_CHARACTER],
  ["L1", raw`[\x00-\xff]`],
  ["LD", raw`[\p{L}\p{Nd}]`],
  ["javaLowerCase", raw`\p{Lowercase}`],
  ["javaUpperCase", raw`\p{Uppercase}`],
  ["javaTitleCase", raw`\p{Lt}`],
  ["javaAlphabetic", raw`\p{Alphabetic}`],
  ["javaIdeographic", raw`\p{Ideographic}`],
  ["javaDigit", raw`\p{Nd}`],
  ["javaDefined", raw`\p{Assigned}`],
  ["javaLetter", raw`\p{L}`],
  ["javaLetterOrDigit", raw`[\p{L}\p{Nd}]`],
  ["javaSpaceChar", raw`\p{Z}`],
  ["javaWhitespace", raw`[[\p{Z}\t-\r\x1c-\x1f]--[\xa0\u2007\u202f]]`],
  ["javaISOControl", raw`\p{Cc}`],
  ["javaMirrored", raw`\p{Bidi_Mirrored}`],
]);

/** What may follow `Is`, in small letters and without underscores. */
const BINARY_PROPERTIES = new Map([
  ["alphabetic", raw`\p{Alphabetic}`],
  ["assigned", raw`\p{Assigned}`],
  ["control", raw`\p{Cc}`],
  ["hexdigit", raw`[\p{Nd}\p{Hex_Digit}]`],
  ["ideographic", raw`\p{Ideographic}`],
  ["joincontrol", raw`\p{Join_Control}`],
  ["letter", raw`\p{L}`],
  ["lowercase", raw`\p{Lowercase}`],
  ["noncharactercodepoint", raw`\p{Noncharacter_Code_Point}`],
  ["punctuation", raw`\p{P}`],
  ["titlecase", raw`\p{Lt}`],
  ["uppercase", raw`\p{Uppercase}`],
  ["whitespace", raw`\p{White_Space}`],
  ["word", UNICODE_WORD],
]);

const ONE_CASE = new Set(["Lowercase", "Uppercase", "Lt", "Lu", "Ll"].map((name) => raw`\p{${name}}`));

function nativeProperty(name: string): string | undefined {
  const source = raw`\p{${name}}`;
  try {
    return /^[\w=]+$/.test(name) ? new RegExp(source, "v").source : undefined;
  } catch {
    return undefined;
  }
}

function category(name: string): string | undefined {
  return /^(?:[A-Z][a-z]?|LC)$/.test(name) ? nativeProperty(name) : JAVA_CLASSES.get(name);
}

function script(name: string): string | undefined {
  const titled = name.toLowerCase().replaceAll(/(?<=^|_)[a-z]/g, (letter) => letter.toUpperCase());
  return nativeProperty(`Script=${titled}`);
}

function findProperty(name: string, unicodeClasses: boolean): string | undefined {
  if (name.includes("=")) {
    const [key, value] = name.split("=");
    if (/^(?:sc|script)$/i.test(key)) return script(value);
    return /^(?:gc|general_category)$/i.test(key) ? category(value) : undefined;
  }
  if (!name.startsWith("Is")) return POSIX.get(name)?.[Number(unicodeClasses)] ?? category(name);
  const bare = name.slice(2);
  const key = bare.toLowerCase().replaceAll("_", "");
  const posix = [...POSIX].find(([posixName]) => posixName.toLowerCase() === key)?.[1];
  return BINARY_PROPERTIES.get(key) ?? posix?.[1] ?? category(bare) ?? script(bare);
}

/** The class `\p{name}`. */
export function propertyClass(
  name: string,
  unicodeClasses: boolean,
  folding: CaseFolding,
): string | undefined {
  const source = findProperty(name, unicodeClasses);
  if (source === undefined || folding === "none") return source;
  if (source === "[a-z]" || source === "[A-Z]") return "[A-Za-z]";
  return ONE_CASE.has(source) ? CASED : source;
}

/** The class `\d`, `\W` or another of their kind. */
export function shorthandClass(letter: string, unicodeClasses: boolean): string | undefined {
  const source = new Map([
    ["d", findProperty("Digit", unicodeClasses)],
    ["s", findProperty("Space", unicodeClasses)],
    ["w", unicodeClasses ? UNICODE_WORD : raw`\w`],
    ["h", raw`[ \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000]`],
    ["v", raw`[\n-\r\x85\u2028\u2029]`],
  ]).get(letter.toLowerCase());
  return source === undefined || letter === letter.toLowerCase() ? source : `[^${source}]`;
}

function escaped(codePoint: number): string {
  return `\\u{${codePoint.toString(16)}}`;
}

const LAST_CASED = 0x1e943;

/** The characters from `first` to `last`, and their other cases. */
export function rangeClass(first: number, last: number, folding: CaseFolding): string {
  const range = first === last ? escaped(first) : `${escaped(first)}-${escaped(last)}`;
  const lastFolded = Math.min(last, { none: -1, ascii: 0x7f, unicode: LAST_CASED }[folding]);
  let others = "";
  for (let codePoint = first; codePoint <= lastFolded; codePoint++) {
    const character = String.fromCodePoint(codePoint);
    const capital = character.toUpperCase();
    for (const variant of [capital, character.toLowerCase(), capital.toLowerCase()]) {
      const other = variant.codePointAt(0) as number;
      if (variant.length === character.length && (other < first || other > last)) others += escaped(other);
    }
  }
  return `[${range}${others}]`;
}

export function dotClass(unixLines: boolean): string {
  return unixLines ? raw`[^\n]` : `[^${LINE_END}]`;
}

const OUTSIDE_CRLF = raw`(?!(?<=\r)\n)`;

export function lineStart(unixLines: boolean): string {
  return unixLines ? raw`(?!$)(?<![^\n])` : `(?!$)(?<![^${LINE_END}])${OUTSIDE_CRLF}`;
}

export function lineEnd(unixLines: boolean): string {
  return unixLines ? raw`(?![^\n])` : `(?![^${LINE_END}])${OUTSIDE_CRLF}`;
}

/** The end of the text, or the place before a line break that ends it. */
export function lastLineEnd(unixLines: boolean): string {
  return unixLines ? raw`(?=\n?$)` : raw`(?=(?:\r\n|${LINE_END})?$)${OUTSIDE_CRLF}`;
}

/** Unlike `\w`, Java 17's `\b` knows the letters of every script. */
export function wordBoundary(negated: boolean, unicodeClasses: boolean): string {
  const word = unicodeClasses ? UNICODE_WORD : raw`[\p{L}\p{Nd}\p{Mn}_]`;
  return `(?${negated ? "!" : "="}(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
}
