import { type Vector, vectorOf } from "../../../runtime/columns/vector.js";
import { type Codec, loadCodec } from "../codecs/index.js";
import { check, type InputFile, withFile } from "../files/input-file.js";
import { Scratch } from "../files/scratch.js";
import type { Room } from "../vectors/room.js";
import { assemble } from "./assemble.js";
import { type DecodedChunk, decodeChunk } from "./column-chunk.js";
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
  readonly room: Room;
}

/** Some columns of one row group. */
export interface RowGroupInput {
  readonly file: InputFile;
  readonly rowCount: number;
  readonly columns: readonly ColumnInput[];
}

const chunkMemory = new Scratch();

export async function decodeRowGroup({ file, rowCount, columns }: RowGroupInput): Promise<Vector[]> {
  const codecs = new Map<string, Codec | null>([["UNCOMPRESSED", null]]);
  for (const { codec } of columns.flatMap(({ chunks }) => chunks)) {
    if (!codecs.has(codec)) codecs.set(codec, await loadCodec(codec));
  }
  return withFile(file, (read) =>
    columns.map(({ node, chunks, room }) => {
      const decoded = leavesOf(node).map((leaf, index) => {
        const { start, end, codec, valueCount } = chunks[index];
        return decodeChunk(read(start, end, chunkMemory), leaf, valueCount, codecs.get(codec) ?? null, room);
      });
      const firstOrdinal = leavesOf(node)[0].ordinal;
      const chunkOf = (leaf: Leaf): DecodedChunk => decoded[leaf.ordinal - firstOrdinal];
      const vector = node.shape === "leaf" ? decoded[0].vector : vectorOf("object", assemble(node, chunkOf));
      check(vector.values.length === rowCount, "a column has another number of rows than its row group");
      return vector;
    }),
  );
}
