/** The parts of Java's grammar that stand for one character. */
import { unsupported } from "../../../errors.js";
import { propertyClass, rangeClass, shorthandClass } from "./classes.js";
import type { Scanner } from "./scanner.js";

/** A code point, or the source of a class. */
export type SetItem = number | string;

const CONTROL_ESCAPES = new Map(Object.entries({ t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 }));

/** What follows a backslash. */
export function parseEscapedItem(scanner: Scanner): SetItem {
  const letter = scanner.next();
  if (!/[a-zA-Z0-9]/.test(letter)) return letter.codePointAt(0) as number;
  switch (letter) {
    case "0":
      return parseInt(scanner.require(/[0-3][0-7]{2}|[0-7]{1,2}/y, "an octal number")[0], 8);
    case "x": {
      const [digits] = scanner.require(/[\da-f]{2}|\{[\da-f]+\}/iy, "a hexadecimal number");
      const codePoint = parseInt(digits.replace("{", ""), 16);
      if (codePoint > 0x10ffff) throw scanner.invalid(`there is no character ${digits}`);
      return codePoint;
    }
    case "u": {
      const [digits] = scanner.require(
        /d[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|[\da-f]{4}/iy,
        "a hexadecimal number",
      );
      const units = digits.split(/\\u/i).map((unit) => parseInt(unit, 16));
      return String.fromCharCode(...units).codePointAt(0) as number;
    }
    case "c":
      return scanner.next().charCodeAt(0) ^ 64;
    case "p":
      return parseProperty(scanner);
    case "P":
      return `[^${parseProperty(scanner)}]`;
    case "N":
    case "X":
      throw unsupported(`\\${letter} in a regular expression`);
  }
  const item = CONTROL_ESCAPES.get(letter) ?? shorthandClass(letter, scanner.has("U"));
  if (item === undefined) throw scanner.invalid(`\\${letter} means nothing here`);
  return item;
}

function parseProperty(scanner: Scanner): string {
  const name = scanner.take(/\{([^}]*)\}/y)?.[1] ?? scanner.next();
  if (/^(?:In|blk=|block=|java\w+Identifier|javaIdentifier)/.test(name)) {
    throw unsupported(`\\p{${name}} in a regular expression`);
  }
  const source = propertyClass(name, scanner.has("U"), scanner.folding);
  if (source === undefined) throw scanner.invalid(`there is no character property ${name}`);
  return source;
}

/** What follows an opening bracket. */
export function parseBracketed(scanner: Scanner): string {
  const isNegated = scanner.take(/\^/y) !== undefined;
  const operands = [""];
  for (let isFirst = true; isFirst || !scanner.accept("]"); isFirst = false) {
    if (scanner.accept("&&")) operands.push("");
    else operands[operands.length - 1] += parseMember(scanner);
  }
  const sets = operands.filter((members) => members !== "").map((members) => `[${members}]`);
  if (sets.length === 0) throw scanner.invalid("a character class is empty");
  return `[${isNegated ? "^" : ""}${sets.join("&&")}]`;
}

function parseMember(scanner: Scanner): string {
  if (scanner.accept("[")) return scanner.nested(() => parseBracketed(scanner));
  const first = parseItem(scanner);
  if (typeof first === "string") return first;
  const isRange = scanner.peek() === "-" && scanner.take(/-(?![[\]])/y) !== undefined;
  const last = isRange ? parseItem(scanner) : first;
  if (typeof last === "string" || last < first) throw scanner.invalid("a range of characters runs backwards");
  return rangeClass(first, last, scanner.folding);
}

function parseItem(scanner: Scanner): SetItem {
  return scanner.accept("\\") ? parseEscapedItem(scanner) : (scanner.next().codePointAt(0) as number);
}
