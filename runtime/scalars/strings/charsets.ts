import { QueryError } from "../../errors.js";
import { decodeUtf8, encodeUtf8, isUtf8 } from "../../utf8.js";
import { hasLoneSurrogate } from "./code-points.js";

/** Each direction gives `null` for what the character set cannot hold. */
interface Charset {
  encode(text: string): Uint8Array | null;
  decode(bytes: Uint8Array): string | null;
}

const CHUNK = 8192;
const BYTE_ORDER_MARK = 0xfeff;

export function textOfCodePoints(codePoints: Uint8Array | Uint32Array): string {
  let text = "";
  for (let start = 0; start < codePoints.length; start += CHUNK) {
    text += String.fromCodePoint(...codePoints.subarray(start, start + CHUNK));
  }
  return text;
}

export function decodeValidUtf8(bytes: Uint8Array): string | null {
  return isUtf8(bytes, 0, bytes.length) ? decodeUtf8(bytes) : null;
}

function unitsOf(text: string): Uint32Array {
  return new Uint32Array(text.length).map((_, index) => text.charCodeAt(index));
}

function singleByte(largest: number): Charset {
  return {
    encode(text) {
      const units = unitsOf(text);
      return units.every((unit) => unit <= largest) ? new Uint8Array(units) : null;
    },
    decode: (bytes) => (bytes.every((byte) => byte <= largest) ? textOfCodePoints(bytes) : null),
  };
}

/** UTF-16 or UTF-32. With the order "marked", a byte order mark decides, and without one it is big-endian. */
function wide(width: 2 | 4, order: "big" | "little" | "marked"): Charset {
  const shiftOf = (offset: number, isLittle: boolean): number => 8 * (isLittle ? offset : width - 1 - offset);
  const read = (bytes: Uint8Array, isLittle: boolean): Uint32Array => {
    const units = new Uint32Array(bytes.length / width);
    bytes.forEach(
      (byte, index) => (units[Math.floor(index / width)] |= byte << shiftOf(index % width, isLittle)),
    );
    return units;
  };
  return {
    encode(text) {
      const mark = order === "marked" && width === 2 && text !== "" ? "\ufeff" : "";
      const units =
        width === 2 ? unitsOf(mark + text) : Uint32Array.from(text, (each) => each.codePointAt(0) ?? 0);
      return new Uint8Array(units.length * width).map(
        (_, index) => units[Math.floor(index / width)] >>> shiftOf(index % width, order === "little"),
      );
    },
    decode(bytes) {
      if (bytes.length % width !== 0) return null;
      const isMarkedLittle =
        order === "marked" && read(bytes.subarray(0, width), true)[0] === BYTE_ORDER_MARK;
      const units = read(bytes, order === "little" || isMarkedLittle);
      if (units.some((unit) => unit > 0x10ffff)) return null;
      const text = textOfCodePoints(
        units.subarray(Number(order === "marked" && units[0] === BYTE_ORDER_MARK)),
      );
      return hasLoneSurrogate(text) ? null : text;
    },
  };
}

const CHARSETS = new Map<string, Charset>([
  ["iso-8859-1", singleByte(0xff)],
  ["us-ascii", singleByte(0x7f)],
  ["utf-8", { encode: encodeUtf8, decode: decodeValidUtf8 }],
  ["utf-16", wide(2, "marked")],
  ["utf-16be", wide(2, "big")],
  ["utf-16le", wide(2, "little")],
  ["utf-32", wide(4, "marked")],
]);

export function charsetNamed(name: string): Charset {
  const charset = CHARSETS.get(name.toLowerCase());
  if (charset !== undefined) return charset;
  throw new QueryError(
    "INVALID_PARAMETER_VALUE.CHARSET",
    `The character set must be one of ${[...CHARSETS.keys()].join(", ")}, not '${name}'.`,
  );
}
