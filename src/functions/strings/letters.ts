/** Functions that look at, or change, single characters. */
import { lowWord } from "../../../runtime/scalars/numbers/bits.js";
import { withAsciiDigits } from "../../../runtime/scalars/numbers/parse.js";
import { writeLower, writeUpper } from "../../../runtime/scalars/strings/views/casing.js";
import { CharacterMap } from "../../../runtime/scalars/strings/views/character-map.js";
import { appendCodePoint, codePointAt } from "../../../runtime/scalars/strings/views/characters.js";
import type { StringView } from "../../../runtime/scalars/strings/views/string-view.js";
import { type CallSite, scalar } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { exactly, optional, type Parameter } from "../../expressions/parameters.js";
import { BOOLEAN, INT, LONG, STRING } from "../../types/data-type.js";
import { mismatch } from "../collections/checks.js";

export const upper = scalar({
  name: "upper",
  fails: "never",
  aliases: ["ucase"],
  doc: "The text in capitals.",
  examples: [["upper('Straße')", "STRASSE"]],
  parameters: { text: STRING },
  returns: STRING,
  evaluate: (text: string) => text.toUpperCase(),
  onBytes: writeUpper,
});

export const lower = scalar({
  name: "lower",
  fails: "never",
  aliases: ["lcase"],
  doc: "The text in small letters.",
  examples: [["lower('ÉCOLE')", "école"]],
  parameters: { text: STRING },
  returns: STRING,
  evaluate: (text: string) => text.toLowerCase(),
  onBytes: writeLower,
});

export const ascii = scalar({
  name: "ascii",
  doc: "The code point of the first character; 0 for an empty string.",
  examples: [["ascii('Wolfram'), ascii('é')", "87\t233"]],
  parameters: { text: STRING },
  returns: INT,
  evaluate: (text: string) => text.codePointAt(0) ?? 0,
  onBytes: (text: StringView) => (text.length === 0 ? 0 : codePointAt(text, text.start)),
});

export const chr = scalar({
  name: "chr",
  aliases: ["char"],
  doc: "The character whose code is the number modulo 256; empty for a negative number.",
  examples: [["chr(87), chr(343)", "W\tW"]],
  parameters: { code: LONG },
  returns: STRING,
  evaluate: (code: bigint) => (code < 0n ? "" : String.fromCharCode(Number(code & 0xffn))),
  onBytes: (result: StringView, code: bigint) =>
    code < 0n ? result.clear() : appendCodePoint(result.clear(), lowWord(code) & 0xff),
});

const SINGLE_QUOTE = 0x27;
const QUOTE_ESCAPES = new CharacterMap((character) => (character === "'" ? "\\'" : character));

export const quote = scalar({
  name: "quote",
  doc: "The text in single quotes, with a backslash before each single quote inside it.",
  examples: [[`quote("o'clock")`, "'o\\'clock'"]],
  parameters: { text: STRING },
  returns: STRING,
  evaluate: (text: string) => `'${text.replaceAll("'", "\\'")}'`,
  onBytes: (result: StringView, text: StringView) =>
    QUOTE_ESCAPES.append(result.clear().appendByte(SINGLE_QUOTE), text).appendByte(SINGLE_QUOTE),
});

export const luhnCheck = scalar({
  name: "luhn_check",
  doc: "Whether the text is a string of digits with a valid Luhn checksum, as a card number has.",
  examples: [["luhn_check('59'), luhn_check('58')", "true\tfalse"]],
  foldsLate: true,
  parameters: { digits: STRING },
  returns: BOOLEAN,
  evaluate(text: string) {
    const digits = withAsciiDigits(text);
    if (!/^\d+$/.test(digits)) return false;
    let sum = 0;
    for (let index = 0; index < digits.length; index++) {
      const weighted = Number(digits[index]) * ((digits.length - index) % 2 === 0 ? 2 : 1);
      sum += weighted > 9 ? weighted - 9 : weighted;
    }
    return sum % 10 === 0;
  },
});

function maskCharacter(fallback: string | null): Parameter {
  return optional(exactly(STRING), new Literal(fallback, STRING));
}

function requireMaskCharacter(call: CallSite, index: number): string | null {
  const character = call.requireConstant(index) as string | null;
  if (character === null || character.length === 1) return character;
  throw mismatch(
    "INPUT_SIZE_NOT_ONE",
    `Argument ${index + 1} of \`mask\` must be one character, not '${character}'.`,
  );
}

export const mask = scalar({
  name: "mask",
  doc: "Hides capitals, small letters, digits and other characters, each behind a character of its own. NULL leaves that kind as it is.",
  examples: [["mask('Ab-74'), mask('Ab-74', NULL, '*', '#', '_')", "Xx-nn\tA*_##"]],
  parameters: {
    str: exactly(STRING),
    upperChar: maskCharacter("X"),
    lowerChar: maskCharacter("x"),
    digitChar: maskCharacter("n"),
    otherChar: maskCharacter(null),
  },
  bind(call) {
    const [capital, small, digit, other] = [1, 2, 3, 4].map((index) => requireMaskCharacter(call, index));
    const maskOf = (unit: string): string | null => {
      if (/\p{Lu}/u.test(unit)) return capital;
      if (/\p{Ll}/u.test(unit)) return small;
      return /\p{Nd}/u.test(unit) ? digit : other;
    };
    // Spark masks UTF-16 units, so a character beyond the basic plane counts as two others.
    const maskText = (text: string): string => text.replaceAll(/./gs, (unit) => maskOf(unit) ?? unit);
    const masks = new CharacterMap(maskText);
    return {
      returns: STRING,
      acceptsNulls: true,
      nullable: true,
      evaluate: (text: string | null) => (text === null ? null : maskText(text)),
      onBytes: (result: StringView, text: StringView | null) => text && masks.append(result.clear(), text),
    };
  },
});
