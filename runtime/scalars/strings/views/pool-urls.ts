/** Finds one part of stored URLs, a block at a time. The kernel's twin is `UrlReader`. */
import { WasmModule } from "../../../wasm/module.js";
import { BINARY } from "../../../wasm/urls.generated.js";
import type { UrlPart } from "../url.js";
import { PoolScan, type ScanKernel } from "./pool-scan.js";
import type { StringView } from "./string-view.js";
import { urlReader } from "./url.js";

const KERNEL = new WasmModule<ScanKernel>(BINARY);
/** In the kernel's order. */
const PARTS: readonly UrlPart[] = [
  "PROTOCOL",
  "AUTHORITY",
  "HOST",
  "PATH",
  "QUERY",
  "FILE",
  "REF",
  "USERINFO",
];

/** The answer for a URL that has yet to be read. */
export const UNREAD = 0;
const ABSENT = 1;
/** Any other answer holds the offsets of the part's end and, above that, of its start. */
const OFFSET_BITS = 15;

export function poolUrls(part: UrlPart): PoolScan {
  const { members } = urlReader().ordinary.bytes;
  const argument = new Uint8Array(17);
  for (let byte = 0; byte < 0x80; byte++) argument[byte & 15] |= members[byte] << (byte >> 4);
  argument[16] = PARTS.indexOf(part);
  return new PoolScan({ kernel: KERNEL, argument, answerFor: () => UNREAD });
}

/** The part that an answer stands for or, given a key, that parameter of it. */
export function cutAnswer(
  result: StringView,
  url: StringView,
  answer: number,
  key?: StringView,
): StringView | null {
  if (answer === ABSENT) return null;
  const start = url.start + (answer >> OFFSET_BITS);
  const end = url.start + (answer & ((1 << OFFSET_BITS) - 1));
  return key === undefined
    ? result.cut(url, start, end)
    : urlReader().findParameter(result, url, key, start, end);
}
