import type { Vector } from "../../../../runtime/columns/vector.js";
import type { Steps } from "../../../../runtime/scheduling/steps.js";
import { paced } from "../../../../runtime/scheduling/task.js";
import { JobQueue } from "../../../../runtime/scheduling/job-queue.js";
import { type Codec, loadCodec } from "../codecs/index.js";
import { check } from "../../stores/input-file.js";
import {
  type OpenRanges,
  type PortableRanges,
  readInSteps,
  withRanges,
} from "../../stores/portable-ranges.js";
import { Scratch } from "../../stores/scratch.js";
import { assemble } from "./assemble.js";
import { type DecodedChunk, decodeChunk, type ChunkBuffers } from "./column-chunk.js";
import { type Leaf, leavesOf, type SchemaNode } from "./schema.js";

export interface ChunkLocation {
  readonly start: number;
  readonly end: number;
  readonly codec: string;
  readonly valueCount: number;
}

export interface ColumnInput {
  readonly node: SchemaNode;
  /** One for each of its leaves. */
  readonly chunks: readonly ChunkLocation[];
  /** Only for a column that is not nested. */
  readonly buffers: ChunkBuffers;
}

/** Some columns of one row group. */
export interface RowGroupInput {
  /** Those of all the chunks. */
  readonly bytes: PortableRanges;
  readonly rowCount: number;
  readonly columns: readonly ColumnInput[];
}

const chunkMemory = new Scratch();
/** Row groups share their scratch memory, so one must not start while another has paused. */
const rowGroups = new JobQueue();

type Codecs = ReadonlyMap<string, Codec | null>;

export async function decodeRowGroup(input: RowGroupInput): Promise<Vector[]> {
  const codecs = new Map<string, Codec | null>([["UNCOMPRESSED", null]]);
  for (const { codec } of input.columns.flatMap(({ chunks }) => chunks)) {
    if (!codecs.has(codec)) codecs.set(codec, await loadCodec(codec));
  }
  const decode = (open: OpenRanges): Promise<Vector[]> =>
    paced(decodeColumns(input, open, codecs), undefined);
  return rowGroups.run(() => withRanges(input.bytes, decode));
}

function* decodeColumns(
  { rowCount, columns }: RowGroupInput,
  open: OpenRanges,
  codecs: Codecs,
): Steps<Vector[]> {
  const vectors: Vector[] = [];
  for (const { node, chunks, buffers } of columns) {
    const leaves = leavesOf(node);
    const decoded: DecodedChunk[] = [];
    for (const [index, chunk] of chunks.entries()) {
      const bytes = yield* readInSteps(open, chunk, chunkMemory);
      decoded.push(
        yield* decodeChunk(bytes, leaves[index], chunk.valueCount, codecs.get(chunk.codec) ?? null, buffers),
      );
    }
    const chunkOf = (leaf: Leaf): DecodedChunk => decoded[leaves.indexOf(leaf)];
    const vector = yield* assemble(node, chunkOf);
    check(vector.values.length === rowCount, "a column has another number of rows than its row group");
    vectors.push(vector);
  }
  return vectors;
}
