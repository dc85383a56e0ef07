/** Divides the decoding of a row group among tasks. */
import type { Lease } from "../../../../runtime/columns/lease.js";
import type { Batch } from "../../../../runtime/columns/vector.js";
import type { ProviderContext } from "../../../plans/table-provider.js";
import { DECODE_ROW_GROUP } from "../../files/tasks.js";
import type { InputFile } from "../../stores/input-file.js";
import { portableRanges } from "../../stores/portable-ranges.js";
import type { ChunkBuffers } from "./column-chunk.js";
import type { RowGroupInfo } from "./footer.js";
import type { LeafBound } from "./indexes.js";
import type { DecodedColumns } from "./row-group.js";
import { leavesOf, type SchemaNode } from "./schema.js";

/** From this length on, each column of a row group is a task, so that a file of one group uses every thread. */
const LONG_ROW_GROUP = 400_000;

interface GroupRead {
  readonly file: InputFile;
  readonly group: RowGroupInfo;
  readonly nodes: readonly SchemaNode[];
  /** Null for all. */
  readonly rows: Int32Array | null;
  readonly bounds: readonly LeafBound[];
  readonly lease: Lease | undefined;
}

/** One batch, or none if no row passes. */
export async function decodeInTasks(read: GroupRead, context: ProviderContext): Promise<Batch[]> {
  const { group, nodes } = read;
  if (read.rows?.length === 0) return [];
  if (nodes.length === 0) return [{ length: group.rowCount, columns: [] }];
  const tested = nodes.filter((node) => read.bounds.some(({ leaf }) => leaf === node));
  // With no other column to spare, the query's own filter is quicker.
  const bounds = tested.length < nodes.length ? read.bounds.filter(({ leaf }) => tested.includes(leaf)) : [];

  const leading = group.rowCount < LONG_ROW_GROUP ? nodes : bounds.length > 0 ? tested : [];
  const { rows, vectors } =
    leading.length === 0
      ? { rows: read.rows, vectors: [] }
      : await runTask({ ...read, nodes: leading, bounds }, context);
  if (rows?.length === 0) return [];
  const columns = nodes.map(async (node) => {
    if (leading.includes(node)) return vectors[leading.indexOf(node)];
    return (await runTask({ ...read, nodes: [node], rows, bounds: [] }, context)).vectors[0];
  });
  return [{ length: rows?.length ?? group.rowCount, columns: await Promise.all(columns) }];
}

async function runTask(
  { file, group, nodes, rows, bounds, lease }: GroupRead,
  { tasks, signal }: ProviderContext,
): Promise<DecodedColumns> {
  const columns = nodes.map((node) => ({
    node,
    chunks: leavesOf(node).map(({ ordinal }) => group.chunks[ordinal]),
    buffers: buffersFor(node, group, lease),
  }));
  return tasks.run(DECODE_ROW_GROUP, {
    bytes: await portableRanges(
      file,
      columns.flatMap(({ chunks }) => chunks),
      signal,
    ),
    rowCount: group.rowCount,
    columns,
    rows,
    bounds: bounds.map(({ leaf, ...comparison }) => ({ ...comparison, column: nodes.indexOf(leaf) })),
  });
}

/** A guess: a double for each value, and whatever the file holds for them once more. */
export function decodedBytes({ chunks }: RowGroupInfo, nodes: readonly SchemaNode[]): number {
  const wanted = nodes.flatMap(leavesOf).map(({ ordinal }) => chunks[ordinal]);
  return wanted.reduce((bytes, { start, end, valueCount }) => bytes + 8 * valueCount + (end - start), 0);
}

function buffersFor(
  node: SchemaNode,
  { rowCount, statistics }: RowGroupInfo,
  lease: Lease | undefined,
): ChunkBuffers {
  if (lease === undefined || node.shape !== "leaf") return { values: null, nulls: null };
  const takesWord = node.meaning === "text" || node.physical === "INT32" || node.physical === "BOOLEAN";
  const expectsNulls = node.definition > 0 && statistics[node.ordinal]?.null_count !== 0n;
  return {
    values: lease.uninitialized(takesWord ? "int32" : "float64", rowCount).buffer,
    nulls: expectsNulls ? lease.zeros("uint8", rowCount).buffer : null,
  };
}
