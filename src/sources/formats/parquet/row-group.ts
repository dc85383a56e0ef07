import { isStringPool } from "../../../../runtime/columns/nested-pool.js";
import { repool } from "../../../../runtime/columns/repool.js";
import { takeRows } from "../../../../runtime/columns/take.js";
import type { Vector } from "../../../../runtime/columns/vector.js";
import { JobQueue } from "../../../../runtime/scheduling/job-queue.js";
import type { Steps } from "../../../../runtime/scheduling/steps.js";
import { paced } from "../../../../runtime/scheduling/task.js";
import { type ColumnBound, fewPassingRows } from "../../../plans/bounds.js";
import { check } from "../../stores/input-file.js";
import {
  type OpenRanges,
  type PortableRanges,
  readInSteps,
  withRanges,
} from "../../stores/portable-ranges.js";
import { Scratch } from "../../stores/scratch.js";
import { type Codec, loadCodec } from "../codecs/index.js";
import { assemble } from "./assemble.js";
import { type ChunkBuffers, decodeChunk, type DecodedChunk } from "./column-chunk.js";
import { pagesHolding, splitPages } from "./pages.js";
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
  /** The only rows that are wanted, in order; null for all. */
  readonly rows: Int32Array | null;
  /** On positions in `columns`. Those are decoded first, and the others only for the rows that pass, if they are few. */
  readonly bounds: readonly ColumnBound[];
}

export interface DecodedColumns {
  /** The rows that the vectors hold; null for all. Without any, there are no vectors. */
  readonly rows: Int32Array | null;
  readonly vectors: readonly Vector[];
}

/** Rows that use less of their pool get a new one, so that the rest is neither sent to another thread nor kept. */
const MIN_USED_SHARE = 1 / 8;

const chunkMemory = new Scratch();
/** Row groups share their scratch memory, so one must not start while another has paused. */
const rowGroups = new JobQueue();

type Codecs = ReadonlyMap<string, Codec | null>;

export async function decodeRowGroup(input: RowGroupInput): Promise<DecodedColumns> {
  const codecs = new Map<string, Codec | null>([["UNCOMPRESSED", null]]);
  for (const { codec } of input.columns.flatMap(({ chunks }) => chunks)) {
    if (!codecs.has(codec)) codecs.set(codec, await loadCodec(codec));
  }
  const decode = (open: OpenRanges): Promise<DecodedColumns> =>
    paced(decodeColumns(input, open, codecs), undefined);
  return rowGroups.run(() => withRanges(input.bytes, decode));
}

function* decodeColumns(input: RowGroupInput, open: OpenRanges, codecs: Codecs): Steps<DecodedColumns> {
  const { rowCount, columns, bounds } = input;
  const decode = (column: number, rows: Int32Array | null): Steps<Vector> =>
    decodeColumn(columns[column], rowCount, rows, open, codecs);
  const tested: Vector[] = [];
  for (const { column } of bounds) tested[column] ??= yield* decode(column, input.rows);
  const passing = fewPassingRows(tested, bounds);
  const rows = passing?.map((place) => input.rows?.[place] ?? place) ?? input.rows;
  if (rows?.length === 0) return { rows, vectors: [] };

  const vectors: Vector[] = [];
  for (const column of columns.keys()) {
    if (column in tested) {
      vectors.push(passing === undefined ? tested[column] : picked(tested[column], passing));
    } else vectors.push(yield* decode(column, rows));
  }
  return { rows, vectors };
}

function* decodeColumn(
  { node, chunks, buffers }: ColumnInput,
  rowCount: number,
  rows: Int32Array | null,
  open: OpenRanges,
  codecs: Codecs,
): Steps<Vector> {
  const leaves = leavesOf(node);
  const decoded: DecodedChunk[] = [];
  for (const [index, chunk] of chunks.entries()) {
    const allPages = splitPages(yield* readInSteps(open, chunk, chunkMemory), chunk.valueCount);
    const codec = codecs.get(chunk.codec) ?? null;
    if (node.shape === "leaf" && rows !== null) {
      const { pages, places } = pagesHolding(allPages, rows);
      return picked((yield* decodeChunk(pages, node, codec, buffers)).vector, places);
    }
    decoded.push(yield* decodeChunk(allPages, leaves[index], codec, buffers));
  }
  const vector = yield* assemble(node, (leaf: Leaf) => decoded[leaves.indexOf(leaf)]);
  check(vector.values.length === rowCount, "a column has another number of rows than its row group");
  return rows === null ? vector : picked(vector, rows);
}

function picked(vector: Vector, rows: Int32Array): Vector {
  const { columns } = takeRows({ length: vector.values.length, columns: [vector] }, rows);
  const isSparse = isStringPool(vector.pool) && rows.length < MIN_USED_SHARE * vector.pool.size;
  return (isSparse ? repool(columns) : columns)[0];
}
