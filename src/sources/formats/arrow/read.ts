import {
  type CompressionType_,
  getCompressionCodec,
  setCompressionCodec,
  type Table,
  tableFromIPC,
} from "@uwdata/flechette";
import type { Batch } from "../../../../runtime/columns/vector.js";
import type { Steps } from "../../../../runtime/scheduling/steps.js";
import { paced } from "../../../../runtime/scheduling/task.js";
import type { StructType } from "../../../types/data-type.js";
import { type Codec, loadCodec } from "../codecs/index.js";
import { blamingFile, check, type InputFile } from "../../stores/input-file.js";
import { type OpenRanges, portableRanges, readInSteps, withRanges } from "../../stores/portable-ranges.js";
import type { FormatReader, OpenRequest, ReadFormat } from "../../files/reader.js";
import { chooseSchema, estimateRows, perFile, projectFile } from "../../files/stored-schema.js";
import { batchesOfArrow } from "./from-arrow.js";
import type { ArrowField } from "./layout.js";
import { findMessages, type Message, type Messages } from "./messages.js";
import { describedTypeOf, schemaOfArrow } from "./types.js";

export const ARROW_READER: ReadFormat = { optionNames: ["mergeSchema"], open };

const CODEC_NAMES = ["LZ4_FRAME", "ZSTD"];

interface Contents extends Messages {
  readonly type: StructType;
  readonly rowCount: number;
}

async function open(request: OpenRequest): Promise<FormatReader> {
  const contentsOf = perFile(readContents);
  const schema = await chooseSchema(request, async (file) => (await contentsOf(file)).type);
  return {
    schema,
    estimatedRows: await estimateRows(request.files, contentsOf),
    async *pieces(file, { columns, signal }) {
      const { type: own, schema: header, messages } = await contentsOf(file);
      const { stored, apply } = projectFile(file, own, schema, columns, request.settings.caseSensitive);
      const preamble: Message[] = [];
      for (const message of messages) {
        if (message.kind === "dictionary") preamble.push(message);
        if (message.kind !== "batch" || message.rowCount === 0) continue;
        const needed = [...preamble, message];
        yield {
          progress: message.end / file.size,
          finish: async () => (await decode(file, header, needed, stored, signal)).map(apply),
        };
      }
    },
  };
}

function readContents(file: InputFile): Promise<Contents> {
  return blamingFile(file, async () => {
    const { schema, messages } = await findMessages(file);
    const { fields } = tableFromIPC([schema]).schema;
    const rowCount = messages.reduce((sum, { kind, rowCount }) => sum + (kind === "batch" ? rowCount : 0), 0);
    return {
      schema,
      type: schemaOfArrow(fields as unknown as ArrowField[], describedTypeOf),
      rowCount,
      messages,
    };
  });
}

/** The last message is a record batch; those before it are dictionaries. */
async function decode(
  file: InputFile,
  schema: Uint8Array,
  messages: readonly Message[],
  columns: readonly number[],
  signal: AbortSignal | undefined,
): Promise<Batch[]> {
  const { rowCount, codec: codecId } = messages[messages.length - 1];
  if (columns.length === 0) return [{ length: rowCount, columns: [] }];
  const codec =
    codecId === undefined ? undefined : await loadCodec(CODEC_NAMES[codecId] ?? `number ${codecId}`);
  function* decodeInSteps(open: OpenRanges): Steps<Batch[]> {
    const parts = [schema];
    for (const message of messages) parts.push(yield* readInSteps(open, message));
    const parse = (): Table => tableFromIPC(parts, { useBigIntTimestamp: true, useBigInt: true });
    const table = codec === undefined ? parse() : withCodec(codecId as CompressionType_, codec, parse);
    const batches = yield* batchesOfArrow(table, columns);
    check(
      batches.length === 1 && batches[0].length === rowCount,
      "a column has another length than its batch",
    );
    return batches;
  }
  const bytes = await portableRanges(file, messages, signal);
  return withRanges(bytes, (open) => paced(decodeInSteps(open), undefined));
}

/** Flechette keeps its codecs in one registry, which the host program may use too, so ours is taken out again. */
function withCodec(id: CompressionType_, codec: Codec, parse: () => Table): Table {
  const previous = getCompressionCodec(id);
  const decompress = (input: Uint8Array, length: number): Uint8Array => {
    check(length >= 0 && length <= input.length * codec.maxRatio, "a buffer claims an impossible size");
    return codec.decompress(input, length).slice();
  };
  setCompressionCodec(id, { decode: decompress, encode: (bytes) => bytes });
  try {
    return parse();
  } finally {
    setCompressionCodec(id, previous as NonNullable<typeof previous>);
  }
}
