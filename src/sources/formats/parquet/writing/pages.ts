import { ByteSink } from "../../codecs/byte-sink.js";
import { snappy } from "../../codecs/snappy-compress.js";
import { type Fields, i32, struct } from "./thrift.js";

export const CODECS = { UNCOMPRESSED: 0, SNAPPY: 1, GZIP: 2 } as const;
export const ENCODINGS = { PLAIN: 0, RLE: 3, RLE_DICTIONARY: 8 } as const;

export type CodecName = keyof typeof CODECS;
/** The result is valid until the next call. */
export type Compress = (bytes: Uint8Array) => Uint8Array;

export const DATA_PAGE = 0;
export const DICTIONARY_PAGE = 2;

const chunkSink = new ByteSink();
const pageSink = new ByteSink();
const compressedSink = new ByteSink();

export async function loadCompressor(codec: CodecName): Promise<Compress> {
  if (codec === "GZIP") return (await import("../../../stores/node/zlib.js")).gzip;
  if (codec === "UNCOMPRESSED") return (bytes) => bytes;
  return (bytes) => {
    snappy(bytes, compressedSink.clear());
    return compressedSink.written;
  };
}

/** The pages of one column chunk. Only one may be in use at a time. */
export class PageWriter {
  readonly chunk = chunkSink.clear();
  /** The content of the next page. */
  readonly content = pageSink.clear();
  uncompressedBytes = 0;

  constructor(private readonly compress: Compress) {}

  endDictionaryPage(entryCount: number): void {
    this.endPage({ 1: i32(DICTIONARY_PAGE), 7: struct({ 1: i32(entryCount), 2: i32(ENCODINGS.PLAIN) }) });
  }

  endDataPage(slotCount: number, encoding: number): void {
    const levelEncoding = i32(ENCODINGS.RLE);
    const header = struct({ 1: i32(slotCount), 2: i32(encoding), 3: levelEncoding, 4: levelEncoding });
    this.endPage({ 1: i32(DATA_PAGE), 5: header });
  }

  private endPage(header: Fields): void {
    const { chunk, content } = this;
    const compressed = this.compress(content.written);
    const start = chunk.length;
    struct({ ...header, 2: i32(content.length), 3: i32(compressed.length) }).write(chunk);
    this.uncompressedBytes += chunk.length - start + content.length;
    chunk.append(compressed);
    content.clear();
  }
}
