import type { MersenneTwister } from "../numbers/mersenne-twister.js";
import type { XorShiftRandom } from "../numbers/random.js";
import { bytesToHex } from "../numbers/radix.js";
import { decodeUtf8 } from "../../utf8.js";
import { checkTextLength } from "./limits.js";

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
