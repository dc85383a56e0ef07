import { QueryError } from "../../../../runtime/errors.js";
import { encodeUtf8 } from "../../../../runtime/utf8.js";
import { nativeCodecs } from "../codecs/index.js";
import { blamingFile, CorruptData, type InputFile, readRanges, unreadable } from "../../stores/input-file.js";
import { joined } from "../../stores/scratch.js";
import { CARRIAGE_RETURN, LINE_FEED } from "./characters.js";
import {
  evidentEncoding,
  type Fallback,
  fallbackFor,
  streamDecoder,
  UNKNOWN_ENCODING,
  UTF_8,
} from "./encodings.js";

/** A file seen as UTF-8. Offsets count the bytes of that text, which for a plain file are the file's own. */
export interface TextFile {
  readonly file: InputFile;
  readonly isGzip: boolean;
  readonly encoding: string;
  readonly fallback: Fallback;
}

export interface Chunk {
  readonly bytes: Uint8Array;
  /** How much of the file, from 0 to 1, has been read. */
  readonly progress: number;
}

const CHUNK_BYTES = 64 << 10;
/** Requests grow to this length, since most readers want only the head of a file and the others want all of it. */
const MAX_REQUEST_BYTES = 1 << 20;
/** About how much smaller gzip makes text. */
const GZIP_RATIO = 5;

const OTHER_SIGNATURES: readonly [string, string][] = [
  ["PAR1\x15", "a Parquet file"],
  ["ARROW1\0", "an Arrow file"],
  ["PK\x03\x04", "a ZIP archive or an Excel workbook"],
  ["\x28\xb5\x2f\xfd", "compressed with Zstandard; only gzip is supported for text"],
  ["\xfd7zXZ", "compressed with xz; only gzip is supported for text"],
  ["BZh91AY", "compressed with bzip2; only gzip is supported for text"],
];

export async function openText(file: InputFile, declaredEncoding: string | undefined): Promise<TextFile> {
  const [start] = await blamingFile(file, () =>
    readRanges(file, [{ start: 0, end: Math.min(CHUNK_BYTES, file.size) }]),
  );
  const isGzip = start[0] === 0x1f && start[1] === 0x8b;
  const unconverted: TextFile = { file, isGzip, encoding: UTF_8, fallback: "replaced" };
  const head = isGzip ? (await readHead(unconverted, CHUNK_BYTES)).bytes : start;
  const encoding = encodingBySignature(file, head) ?? declaredEncoding;
  if (encoding !== undefined) return { ...unconverted, encoding };
  const fallback = fallbackFor(head);
  if (typeof fallback !== "number") return { ...unconverted, fallback };
  const reason = `In ${await describePosition(unconverted, fallback)}: ${UNKNOWN_ENCODING}`;
  throw new QueryError("MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION", reason);
}

function encodingBySignature(file: InputFile, head: Uint8Array): string | undefined {
  try {
    const signature = String.fromCharCode(...head.subarray(0, 8));
    const other = OTHER_SIGNATURES.find(([prefix]) => signature.startsWith(prefix));
    if (other !== undefined) throw new CorruptData(`it is ${other[1]}`);
    return evidentEncoding(head);
  } catch (error) {
    throw unreadable(file, error);
  }
}

/** Whether any part can be read without those before it. */
export function isSeekable({ isGzip, encoding }: TextFile): boolean {
  return !isGzip && encoding === UTF_8;
}

export function estimatedLength({ file, isGzip }: TextFile): number {
  return isGzip ? file.size * GZIP_RATIO : file.size;
}

export async function* chunksOf(text: TextFile): AsyncGenerator<Chunk> {
  const { file, isGzip, encoding } = text;
  let position = 0;
  async function* stored(): AsyncGenerator<Uint8Array> {
    while (position < file.size) {
      const length = Math.min(file.size - position, Math.max(CHUNK_BYTES, position), MAX_REQUEST_BYTES);
      const [bytes] = await readRanges(file, [{ start: position, end: position + length }]);
      for (let start = 0; start < length; start += CHUNK_BYTES) {
        const chunk = bytes.subarray(start, start + CHUNK_BYTES);
        position += chunk.length;
        yield chunk;
      }
    }
  }
  const decode = encoding === UTF_8 ? null : streamDecoder(encoding);
  try {
    for await (const bytes of isGzip ? gunzipped(stored()) : stored()) {
      const converted = decode === null ? bytes : encodeUtf8(decode(bytes));
      yield { bytes: converted, progress: position / file.size };
    }
    decode?.();
  } catch (error) {
    throw unreadable(file, error);
  }
}

/** The standard stream refuses a file of several gzip members, such as those that are written here. */
async function* gunzipped(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const inflate = (await nativeCodecs())?.gunzipStream ?? throughStandardStream;
  yield* inflate(chunks);
}

/** Writes one chunk at a time, because the stream itself would take in the whole file without waiting. */
async function* throughStandardStream(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream("gzip");
  const reader = readable.getReader();
  const writer = writable.getWriter();
  const feed = async (): Promise<void> => {
    for await (const chunk of chunks) await writer.write(chunk as Uint8Array<ArrayBuffer>);
    await writer.close();
  };
  let failure: unknown;
  feed().catch((error: unknown) => {
    failure ??= error;
    return reader.cancel().catch(() => undefined);
  });
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    if (failure !== undefined) throw failure;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

/** At least `length` bytes from the start of the text, or all of it. */
export async function readHead(
  text: TextFile,
  length: number,
): Promise<{ bytes: Uint8Array; isLast: boolean }> {
  const parts: Uint8Array[] = [];
  let total = 0;
  for await (const { bytes } of chunksOf(text)) {
    if (total >= length) return { bytes: joined(parts), isLast: false };
    parts.push(bytes);
    total += bytes.length;
  }
  return { bytes: joined(parts), isLast: true };
}

/** The line and column of an offset. Lines are counted only now, so that reading need not count them. */
export async function describePosition(text: TextFile, offset: number): Promise<string> {
  let line = 1;
  let column = 1;
  let previous = 0;
  let remaining = offset;
  for await (const { bytes } of chunksOf(text)) {
    for (let index = 0; index < Math.min(remaining, bytes.length); index++) {
      const byte = bytes[index];
      if (byte === CARRIAGE_RETURN || (byte === LINE_FEED && previous !== CARRIAGE_RETURN)) line++;
      if (byte === CARRIAGE_RETURN || byte === LINE_FEED) column = 1;
      else if ((byte & 0xc0) !== 0x80) column++;
      previous = byte;
    }
    remaining -= bytes.length;
    if (remaining <= 0) break;
  }
  return `${text.file.name}, line ${line}, column ${column}`;
}
