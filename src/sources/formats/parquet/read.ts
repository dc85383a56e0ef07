import { Lease } from "../../../../runtime/columns/lease.js";
import type { Batch } from "../../../../runtime/columns/vector.js";
import { unsupported } from "../../../../runtime/errors.js";
import type { ColumnBound, ScanRequest } from "../../../plans/table-provider.js";
import type { StructField, StructType } from "../../../types/data-type.js";
import { booleanEntry } from "../../../types/settings.js";
import { sameType } from "../../../types/type-traits.js";
import type { InputFile } from "../../stores/input-file.js";
import { portableRanges } from "../../stores/portable-ranges.js";
import { type FormatReader, inBackground, type OpenRequest, type ReadFormat } from "../../files/reader.js";
import { chooseSchema, estimateRows, perFile, projectFile } from "../../files/stored-schema.js";
import { DECODE_ROW_GROUP } from "../../files/tasks.js";
import type { ChunkBuffers } from "./column-chunk.js";
import { readFooter, type RowGroupInfo } from "./footer.js";
import { leavesOf, type SchemaNode } from "./schema.js";
import { mayHold } from "./statistics.js";

/** From this length on, each column of a row group is a task, so that a file of one group uses every thread. */
const LONG_ROW_GROUP = 400_000;
/** A footer may claim any length, so a longer group takes its memory only once its pages bear the claim out. */
const MAX_LEASED_ROWS = 1 << 21;
const MAX_SMALL_BYTES = 16 << 20;

export const PARQUET_READER: ReadFormat = { optionNames: ["mergeSchema", "binaryAsString"], open };

async function open(request: OpenRequest): Promise<FormatReader> {
  const { files, options, settings } = request;
  const binaryAsString =
    options.boolean("binaryAsString") ??
    booleanEntry(settings.entries, "spark.sql.parquet.binaryAsString", false);
  const footerOf = perFile((file) => readFooter(file, binaryAsString));
  const schema = await chooseSchema(request, async (file) => (await footerOf(file)).root.type as StructType);

  return {
    schema,
    estimatedRows: await estimateRows(files, footerOf),
    async *pieces(file, scan) {
      const { columns, bounds, borrows } = scan;
      const { root, rowGroups } = await footerOf(file);
      const projection = projectFile(file, root.type as StructType, schema, columns, settings.caseSensitive);
      const nodes = projection.stored.map((position) => checkSupported(root.children[position]));
      const tests = bounds.map((bound) =>
        rowGroupTest(root.children[projection.positions[bound.column]], schema.fields[bound.column], bound),
      );

      for (const [index, group] of rowGroups.entries()) {
        if (!tests.every((test) => test(group))) continue;
        const lease = borrows === true && group.rowCount <= MAX_LEASED_ROWS ? new Lease() : undefined;
        const batch = inBackground(decode(file, group, nodes, scan, lease));
        yield {
          progress: (index + 1) / rowGroups.length,
          finish: async () => [projection.apply(await batch)],
          isSmall: decodedBytes(group, nodes) <= MAX_SMALL_BYTES,
          lease,
        };
      }
    },
  };
}

function checkSupported(node: SchemaNode): SchemaNode {
  const leaf = leavesOf(node).find(({ unsupportedType }) => unsupportedType !== undefined);
  if (leaf !== undefined) {
    throw unsupported(`The Parquet type ${leaf.unsupportedType} of the column \`${leaf.path}\``);
  }
  return node;
}

/** Tells whether a row group may hold rows that meet the bound. */
function rowGroupTest(
  node: SchemaNode | undefined,
  field: StructField,
  bound: ColumnBound,
): (group: RowGroupInfo) => boolean {
  if (node?.shape !== "leaf" || !sameType(node.type, field.dataType)) return () => true;
  return (group) => mayHold(node, group.statistics[node.ordinal], group.rowCount, bound);
}

/** A guess: a double for each value, and whatever the file holds for them once more. */
function decodedBytes({ chunks }: RowGroupInfo, nodes: readonly SchemaNode[]): number {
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

async function decode(
  file: InputFile,
  group: RowGroupInfo,
  nodes: readonly SchemaNode[],
  { tasks, signal }: ScanRequest,
  lease: Lease | undefined,
): Promise<Batch> {
  const { rowCount, chunks } = group;
  if (nodes.length === 0) return { length: rowCount, columns: [] };
  const all = nodes.map((node) => ({
    node,
    chunks: leavesOf(node).map(({ ordinal }) => chunks[ordinal]),
    buffers: buffersFor(node, group, lease),
  }));
  const shares = rowCount >= LONG_ROW_GROUP ? all.map((column) => [column]) : [all];
  const vectors = await Promise.all(
    shares.map(async (columns) => {
      const ranges = columns.flatMap((column) => column.chunks);
      const bytes = await portableRanges(file, ranges, signal);
      return tasks.run(DECODE_ROW_GROUP, { bytes, rowCount, columns });
    }),
  );
  return { length: rowCount, columns: vectors.flat() };
}
