import type { MersenneTwister } from "../numbers/mersenne-twister.js";
import type { XorShiftRandom } from "../numbers/random.js";
import { bytesToHex } from "../numbers/radix.js";
import { decodeUtf8 } from "../../utf8.js";
import { checkTextLength } from "./limits.js";
import { fourHexDigits } from "./views/binary-text.js";
import type { StringView } from "./views/string-view.js";

const ALPHANUMERIC = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

export function randomText(random: XorShiftRandom, length: number): string {
  checkTextLength(length, "randstr");
  return decodeUtf8(
    new Uint8Array(length).map(() =>
      ALPHANUMERIC.charCodeAt(Math.abs(random.nextInt() % ALPHANUMERIC.length)),
    ),
  );
}

/** A UUID of version 4. */
export function randomUuid(random: MersenneTwister): string {
  const bytes = new Uint8Array(16);
  const view = new DataView(bytes.buffer);
  for (let offset = 0; offset < bytes.length; offset += 4) view.setInt32(offset, random.nextInt());
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return bytesToHex(bytes).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

const UUID_LENGTH = 36;
const HYPHEN = 0x2d;

/** The UUID that `randomUuid` would draw. */
export function writeRandomUuid(result: StringView, random: MersenneTwister): StringView {
  const { words } = result.clear().reserve(UUID_LENGTH);
  let written = 0;
  for (let index = 0; index < 4; index++) {
    let word = random.nextInt();
    if (index === 1) word = (word & ~0xf000) | 0x4000;
    if (index === 2) word = (word & 0x3fff_ffff) | 0x8000_0000;
    for (let shift = 16; shift >= 0; shift -= 16) {
      if (written >= 8 && written < 24) words.setUint8(written++, HYPHEN);
      words.setInt32(written, fourHexDigits(word >> shift, "lower"));
      written += 4;
    }
  }
  result.end = written;
  return result;
}
