/** Functions that read text as language. */
import { editDistance } from "../../suggest.js";
import { QueryError } from "../../errors.js";
import { hasSurrogates, nextIndex } from "./code-points.js";

/** Letters whose title case is not their capital: the Latin digraphs, Georgian, and Greek with a iota below. */
function specialTitleCase(letter: string): string | undefined {
  if (/[\u10d0-\u10ff]/.test(letter)) return letter;
  const digraph = ["ǅ", "ǈ", "ǋ", "ǲ"].find((each) => each.toLowerCase() === letter);
  if (digraph !== undefined || !/[\u1f80-\u1ff7]/.test(letter)) return digraph;
  const [base, ...marks] = letter.normalize("NFD");
  return marks.includes("\u0345") ? (base.toUpperCase() + marks.join("")).normalize() : undefined;
}

export function titleCase(letter: string): string {
  const capital = letter.toUpperCase();
  if (letter < "\x80") return capital;
  const firstEnd = nextIndex(capital, 0);
  return specialTitleCase(letter) ?? capital.slice(0, firstEnd) + capital.slice(firstEnd).toLowerCase();
}

export function capitalizeWords(text: string): string {
  return text.toLowerCase().replaceAll(/(?<![^ ])[^ ]/gu, titleCase);
}

/** The codes of A to Z. A vowel, 0, separates equal codes; H and W, 7, do not. */
export const SOUNDEX_CODES = "01230127022455012623017202";

export function soundex(text: string): string {
  if (!/^[a-z]/i.test(text)) return text;
  const codeOf = (character: string): string =>
    /[a-z]/i.test(character) ? SOUNDEX_CODES[(character.charCodeAt(0) & 31) - 1] : "0";
  let result = text[0].toUpperCase();
  let previous = codeOf(text[0]);
  for (let index = 1; index < text.length && result.length < 4; index++) {
    const code = codeOf(text[index]);
    if (code === "7") continue;
    if (code !== "0" && code !== previous) result += code;
    previous = code;
  }
  return result.padEnd(4, "0");
}

/** The table takes a few seconds to fill at this size, and nothing can interrupt that. */
const MOST_COMPARISONS = 2 ** 30;

/** The edit distance, or -1 if it is above `threshold`. */
export function levenshtein(left: string, right: string, threshold = Infinity): number {
  const [from, to] = [left, right].map((text) => (hasSurrogates(text) ? Array.from(text) : text));
  if (Math.abs(from.length - to.length) > threshold) return -1;
  if (from.length * to.length > MOST_COMPARISONS) {
    throw new QueryError(
      "LIMIT_EXCEEDED.STRING_LENGTH",
      `\`levenshtein\` cannot compare texts of ${from.length} and ${to.length} characters.`,
    );
  }
  const distance = editDistance(from, to);
  return distance > threshold ? -1 : distance;
}

const raw = String.raw;
const CLOSER = raw`\p{Pe}\p{Pf}"'`;
/** A full stop ends a sentence only before a space, and then not before a small letter or a digit. */
const SENTENCE_END = raw`[!?。！？][!?。！？.．${CLOSER}]*|(?<![.．])[.．][.．${CLOSER}]*\s+(?![\s\p{Ll}\p{N}])|\u2029`;
const IDEOGRAPHIC = raw`\p{sc=Han}+|[\p{sc=Katakana}ー]+|[\p{sc=Hiragana}ー]+`;
const LETTERS = raw`(?:(?![\p{sc=Han}\p{sc=Katakana}\p{sc=Hiragana}])[\p{L}\p{M}])+`;
const WORD = raw`${LETTERS}(?:[\p{Pd}\p{Pc}\xad\u2027"'.]${LETTERS})*`;
const NUMBER = raw`\p{N}+(?:["',\u066b.]\p{N}+)*`;
const AMOUNT_PREFIX = raw`[\p{Sc}#.](?=\p{N})`;
const TOKEN = raw`${IDEOGRAPHIC}|(?:${AMOUNT_PREFIX})?(?:${WORD}|${NUMBER}[%&¢\u066a‰‱]?)(?:(?<![%&¢\u066a‰‱])(?:${WORD}|${NUMBER}[%&¢\u066a‰‱]?))*`;

/** Splits text into sentences of words, by the rules of Java's `BreakIterator`. */
export function sentenceSplitter(): (text: string) => string[][] {
  const sentenceEnd = new RegExp(raw`(?:${SENTENCE_END})\s*`, "gu");
  const token = new RegExp(TOKEN, "gu");
  return (text) => {
    const ends = Array.from(text.matchAll(sentenceEnd), (match) => match.index + match[0].length);
    if ((ends.at(-1) ?? 0) < text.length) ends.push(text.length);
    return ends.map((end, index) => {
      const tokens = text.slice(index === 0 ? 0 : ends[index - 1], end).match(token) ?? [];
      return tokens.filter((each) => /^[\p{L}\p{Nd}]/u.test(each));
    });
  };
}
