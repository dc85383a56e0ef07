import { valueReader } from "../../../../runtime/columns/vector.js";
import { encodeUtf8 } from "../../../../runtime/utf8.js";
import type { ArrayValue } from "../../../../runtime/values.js";

import { invalidOption } from "../../files/options.js";
import { type FileKind, NO_BYTES, type WriteRequest } from "../../files/writer.js";
import { encodingNamed, UTF_8 } from "./encodings.js";
import { DATETIME_OPTION_NAMES, lineSeparatorOf } from "./plan.js";

export const LINE_OPTION_NAMES = [...DATETIME_OPTION_NAMES, "compression", "lineSep", "encoding"];

/** About 10 ms of formatting. */
const FLUSH_LENGTH = 1 << 18;

/** Files of one line for each row, in UTF-8. */
export async function lineFiles(
  { path, options }: WriteRequest,
  extension: string,
  header: string | undefined,
  formatRow: (row: ArrayValue) => string,
): Promise<FileKind> {
  const encoding = options.text("encoding") ?? UTF_8;
  if (encodingNamed(encoding) !== UTF_8) throw invalidOption("encoding", encoding, "UTF-8 for writing");
  const compression = options.choice("compression", ["none", "uncompressed", "gzip"]);
  const isGzip = compression === undefined ? /\.gz$/i.test(path) : compression === "gzip";
  // A gzip file may be any number of members, one after another.
  const pack = isGzip ? (await import("../../stores/node/zlib.js")).gzip : (bytes: Uint8Array) => bytes;
  const lineBreak = lineSeparatorOf(options);

  return {
    extension: isGzip ? `${extension}.gz` : extension,
    createEncoder() {
      let pending = header === undefined ? "" : header + lineBreak;
      const flush = (): Uint8Array => {
        const bytes = pack(encodeUtf8(pending));
        pending = "";
        return bytes;
      };
      return {
        *add(batch) {
          const readers = batch.columns.map(valueReader);
          for (let row = 0; row < batch.length; row++) {
            pending += formatRow(readers.map((read) => read(row))) + lineBreak;
            if (pending.length >= FLUSH_LENGTH) yield flush();
          }
          yield NO_BYTES;
        },
        finish: () => [flush()],
      };
    },
  };
}
