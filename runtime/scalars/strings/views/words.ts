/** Functions that read UTF-8 as language. Each gives `undefined` where it leaves a text to the plain code. */
import { copySpan } from "../byte-spans.js";
import { SOUNDEX_CODES, titleCase } from "../words.js";
import { writeLower } from "./casing.js";
import { CharacterMap } from "./character-map.js";
import { codePointAt, nextCharacter } from "./characters.js";
import type { StringView } from "./string-view.js";

const SPACE = 0x20;
const CASE_BIT = 0x20;
const SMALL_A = 0x61;
const LETTERS = 26;
const VOWEL = 0x30;
const SILENT = 0x37;
const SOUNDEX_LENGTH = 4;

function isSmallLetter(byte: number): boolean {
  return byte >= SMALL_A && byte < SMALL_A + LETTERS;
}

const TITLE_CASES = new CharacterMap(titleCase);

export function writeCapitalized(result: StringView, text: StringView): StringView | undefined {
  const { bytes, words, start, end } = writeLower(result, text);
  for (let position = start; position < end; position++) {
    if (isSmallLetter(bytes[position])) bytes[position] ^= CASE_BIT;
    else if (bytes[position] >= 0x80) {
      const title = TITLE_CASES.replacementOf(codePointAt(result, position));
      if (title !== null && title.length !== nextCharacter(result, position) - position) return undefined;
      if (title !== null) copySpan(title.words, title.start, title.end, words, position);
    }
    while (position < end && bytes[position] !== SPACE) position++;
  }
  return result;
}

function soundexCodeOf(byte: number): number {
  return isSmallLetter(byte | CASE_BIT) ? SOUNDEX_CODES.charCodeAt((byte | CASE_BIT) - SMALL_A) : VOWEL;
}

export function writeSoundex(result: StringView, text: StringView): StringView {
  const { bytes, start, end } = text;
  if (start === end || !isSmallLetter(bytes[start] | CASE_BIT)) return result.cut(text, start, end);
  result.clear().appendByte(bytes[start] & ~CASE_BIT);
  let previous = soundexCodeOf(bytes[start]);
  for (let position = start + 1; position < end && result.length < SOUNDEX_LENGTH; position++) {
    const code = soundexCodeOf(bytes[position]);
    if (code === SILENT) continue;
    if (code !== VOWEL && code !== previous) result.appendByte(code);
    previous = code;
  }
  while (result.length < SOUNDEX_LENGTH) result.appendByte(VOWEL);
  return result;
}

const LONGEST_COMPARED = 1024;
/** The characters that head its columns, and one row of it without the first column. */
const EDIT_TABLE = {
  characters: new Int32Array(LONGEST_COMPARED),
  distances: new Int32Array(LONGEST_COMPARED),
};

/** The edit distance, or -1 if it is above `threshold`. */
export function measureEdits(left: StringView, right: StringView, threshold = Infinity): number | undefined {
  if (left.length > LONGEST_COMPARED || right.length > LONGEST_COMPARED) return undefined;
  const { characters, distances } = EDIT_TABLE;
  let width = 0;
  for (let position = right.start; position < right.end; position = nextCharacter(right, position)) {
    characters[width] = codePointAt(right, position);
    distances[width] = width + 1;
    width++;
  }
  let distance = width;
  for (let position = left.start, row = 0; position < left.end; position = nextCharacter(left, position)) {
    const character = codePointAt(left, position);
    let diagonal = row++;
    distance = row;
    for (let column = 0; column < width; column++) {
      const above = distances[column];
      const changed = diagonal + Number(character !== characters[column]);
      distance = distances[column] = lesser(lesser(above, distance) + 1, changed);
      diagonal = above;
    }
  }
  return distance > threshold ? -1 : distance;
}

/** Without a branch, which the processor could not predict. */
function lesser(left: number, right: number): number {
  const difference = (left - right) | 0;
  return (right + (difference & (difference >> 31))) | 0;
}
