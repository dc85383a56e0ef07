import { decodeUtf8 } from "../../../../runtime/utf8.js";
import { CorruptData } from "../../stores/input-file.js";
import { invalidOption } from "../../files/options.js";

export const UTF_8 = "utf-8";

/** Java's names for encodings that the web knows by another. */
const ALIASES: Readonly<Record<string, string>> = {
  cp932: "shift_jis",
  cp936: "gbk",
  cp949: "euc-kr",
  cp950: "big5",
};

/** The standard name of an encoding. */
export function encodingNamed(name: string): string {
  try {
    return new TextDecoder(ALIASES[name.toLowerCase()] ?? name).encoding;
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

/** The length of the UTF-8 byte-order mark at the start of `bytes`, if any. */
export function markLength(bytes: Uint8Array): number {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
}

export function isUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  for (let position = start; position < end;) {
    const length = sequenceLength(bytes, position);
    if (length === 0 || position + length > end) return false;
    position += length;
  }
  return true;
}

/** The length of the well-formed UTF-8 sequence at `position`, or 0. */
function sequenceLength(bytes: Uint8Array, position: number): number {
  const lead = bytes[position];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  const second = bytes[position + 1];
  const isOverlong = (lead === 0xe0 && second < 0xa0) || (lead === 0xf0 && second < 0x90);
  const isNoCharacter = (lead === 0xed && second >= 0xa0) || (lead === 0xf4 && second >= 0x90);
  if (isOverlong || isNoCharacter) return 0;
  for (let index = 1; index < length; index++) {
    if ((bytes[position + index] & 0xc0) !== 0x80) return 0;
  }
  return length;
}

/** Windows-1252 from 0x80 to 0x9F, where it differs from Latin-1. Some versions of Node confuse the two. */
const WINDOWS_1252 = "€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ";
/** Western text has its accented letters among plain ones; other scripts fill whole words with high bytes. */
const MAX_WESTERN_RUN = 3;

/** Reads bytes that are not UTF-8 as Windows-1252; undefined if they do not look like Western text either. */
function decodeWestern(bytes: Uint8Array, start: number, end: number): string | undefined {
  let text = "";
  let run = 0;
  for (let position = start; position < end; position++) {
    const byte = bytes[position];
    run = byte < 0x80 ? 0 : run + 1;
    const character = byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252[byte - 0x80] : String.fromCharCode(byte);
    const isPartlyUtf8 =
      byte === 0xc3 ? sequenceLength(bytes, position) > 0 : sequenceLength(bytes, position) > 2;
    if (run > MAX_WESTERN_RUN || isPartlyUtf8 || (run > 0 && character === "\0")) return undefined;
    text += character;
  }
  return text;
}

/** Text in UTF-8. Where the encoding was only assumed, other bytes are tried as Windows-1252. */
export function decodeText(
  bytes: Uint8Array,
  start: number,
  end: number,
  isAssumed: boolean,
): string | undefined {
  const text = decodeUtf8(bytes, start, end);
  if (!isAssumed || !text.includes("\ufffd")) return text;
  return isUtf8(bytes, start, end) ? text : decodeWestern(bytes, start, end);
}
