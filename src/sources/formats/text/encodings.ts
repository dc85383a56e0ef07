import { decodeUtf8, isUtf8, sequenceLength } from "../../../../runtime/utf8.js";
import { CorruptData } from "../../stores/input-file.js";
import { invalidOption } from "../../files/options.js";
import { LOWER_CASE } from "./characters.js";
import { decodeWindows1252, isMisspelled, isOtherScript } from "./western.js";

export const UTF_8 = "utf-8";

/** Java's names for encodings that the web knows by another. */
const ALIASES: Readonly<Record<string, string>> = {
  cp932: "shift_jis",
  cp936: "gbk",
  cp949: "euc-kr",
  cp950: "big5",
  ibm437: "cp437",
  ibm850: "cp850",
  macroman: "macintosh",
  "mac-roman": "macintosh",
  "latin-1": "latin1",
  "utf-8-sig": UTF_8,
};

/** The upper halves of the code pages in which Excel saves "CSV (MS-DOS)". The web has no decoder for them. */
const DOS_PAGES: ReadonlyMap<string, string> = new Map([
  [
    "cp437",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
      "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0",
  ],
  [
    "cp850",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
      "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0",
  ],
]);

/** Decodes one chunk after another, and is told of the end by a call without one. */
export function streamDecoder(encoding: string): (bytes?: Uint8Array) => string {
  const page = DOS_PAGES.get(encoding);
  if (page !== undefined) {
    return (bytes) =>
      Array.from(bytes ?? [], (byte) => page[byte - 0x80] ?? String.fromCharCode(byte)).join("");
  }
  const decoder = new TextDecoder(encoding, { ignoreBOM: true, fatal: true });
  return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
}

/** The standard name of an encoding. */
export function encodingNamed(name: string): string {
  const label = ALIASES[name.toLowerCase()] ?? name.toLowerCase();
  try {
    return DOS_PAGES.has(label) ? label : new TextDecoder(label).encoding;
  } catch {
    throw invalidOption("encoding", name, "the name of an encoding, such as UTF-8, UTF-16LE or windows-1251");
  }
}

/** The encoding that a byte-order mark declares, or that the zeros of UTF-16 betray. */
export function evidentEncoding(head: Uint8Array): string | undefined {
  const [first, second, third, fourth] = head;
  if (first === 0xef && second === 0xbb && third === 0xbf) return UTF_8;
  const isUtf32 = (third === 0 && fourth === 0) || (first === 0 && second === 0);
  if (isUtf32) throw new CorruptData("it is not text, or it is in UTF-32, which is not supported");
  if ((first === 0xff && second === 0xfe) || (second === 0 && fourth === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && third === 0)) return "utf-16be";
  return undefined;
}

/** The length of the UTF-8 byte-order mark at `start`, if any. */
export function markLength(bytes: Uint8Array, start = 0): number {
  return bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf ? 3 : 0;
}

/**
 * What becomes of bytes that are not UTF-8. They are `replaced` if that encoding was declared. Otherwise they are
 * read as Windows-1252: freely if the file's start is `western`, and if it is `unknown` only where that spells words.
 */
export type Fallback = "replaced" | "western" | "unknown";

export const UNKNOWN_ENCODING =
  "The text is not UTF-8, and does not look like Windows-1252. Name its encoding with the option `encoding`, " +
  "such as windows-1250, windows-1251, macintosh, cp850 or shift_jis.";

/** Western text has an odd name or a slip now and then, but not in this share of its accented words. */
const MAX_MISSPELLED_SHARE = 0.1;

/** Judges a file by its first bytes. Gives the offset of a word instead, if they are in some other encoding. */
export function fallbackFor(head: Uint8Array): Fallback | number {
  const legacy = new Map<string, number>();
  let utf8Words = 0;
  for (const [start, end] of accentedWords(head)) {
    if (isUtf8(head, start, end)) {
      utf8Words++;
    } else {
      const word = decodeWindows1252(head, start, end);
      legacy.set(word, legacy.get(word) ?? start);
    }
  }
  if (legacy.size <= utf8Words) return "unknown";
  const foreign = [...legacy].filter(([word]) => isOtherScript(word) || isMisspelled(word));
  return foreign.length < MAX_MISSPELLED_SHARE * legacy.size ? "western" : foreign[0][1];
}

/** The runs of letters that have a byte above 0x7F, but for one that the end may have cut. */
function* accentedWords(bytes: Uint8Array): Iterable<[start: number, end: number]> {
  let start = 0;
  let isAccented = false;
  for (let position = 0; position < bytes.length; position++) {
    const byte = bytes[position];
    isAccented ||= byte >= 0x80;
    if (byte >= 0x80 || ((byte | LOWER_CASE) >= 0x61 && (byte | LOWER_CASE) <= 0x7a)) continue;
    if (isAccented) yield [start, position];
    start = position + 1;
    isAccented = false;
  }
}

function isPartlyUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  for (let position = start; position < end; position++) {
    if (sequenceLength(bytes, position) > (bytes[position] === 0xc3 ? 0 : 2)) return true;
  }
  return false;
}

/** Undefined if the bytes are in an encoding that was not declared, and that we cannot tell. */
export function decodeText(
  bytes: Uint8Array,
  start: number,
  end: number,
  fallback: Fallback,
): string | undefined {
  const text = decodeUtf8(bytes, start, end);
  if (fallback === "replaced" || !text.includes("\ufffd") || isUtf8(bytes, start, end)) return text;
  const western = decodeWindows1252(bytes, start, end);
  const isForeign =
    isOtherScript(western) ||
    isPartlyUtf8(bytes, start, end) ||
    (fallback === "unknown" && isMisspelled(western));
  return isForeign ? undefined : western;
}
