import { Lease } from "../../../../runtime/columns/lease.js";
import type { Batch } from "../../../../runtime/columns/vector.js";
import { unsupported } from "../../../../runtime/errors.js";
import type { Value } from "../../../../runtime/values.js";
import type { ColumnBound } from "../../../plans/bounds.js";
import type { ScanRequest, Summary } from "../../../plans/table-provider.js";
import type { StructType } from "../../../types/data-type.js";
import { booleanEntry } from "../../../types/settings.js";
import { sameType } from "../../../types/type-traits.js";
import {
  byLeaders,
  type FormatReader,
  inBackground,
  type OpenRequest,
  type Piece,
  type ReadFormat,
} from "../../files/reader.js";
import { chooseSchema, estimateRows, perFile, projectFile } from "../../files/stored-schema.js";
import { blamingFile, type InputFile } from "../../stores/input-file.js";
import { matchFields } from "../vectors/adapt.js";
import { decodedBytes, decodeInTasks } from "./decode-tasks.js";
import { type Footer, readFooter, type RowGroupInfo } from "./footer.js";
import { candidateRows, type LeafBound } from "./indexes.js";
import { type Leaf, leavesOf, type SchemaNode, withOnlyDemanded } from "./schema.js";
import { extremesOf, mayHold, summaryOf } from "./statistics.js";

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
  const openFile = perFile(
    async (file) => new ParquetFile(file, await footerOf(file), schema, settings.caseSensitive),
  );

  return {
    schema,
    estimatedRows: await estimateRows(files, footerOf),
    async *pieces(file, scan) {
      yield* (await openFile(file)).pieces(scan);
    },
    leaderOf: async (file, column, ascending) => (await openFile(file)).leaderOf(column, ascending),
  };
}

/** One file, read by the schema of its table. */
class ParquetFile {
  /** For each column of the schema, the file's own if that has the very same type. */
  private readonly exactNodes: readonly (SchemaNode | undefined)[];

  constructor(
    private readonly file: InputFile,
    private readonly footer: Footer,
    private readonly schema: StructType,
    private readonly caseSensitive: boolean,
  ) {
    const { type, children } = footer.root;
    this.exactNodes = matchFields((type as StructType).fields, schema.fields, caseSensitive).map(
      (at, column) =>
        at >= 0 && sameType(children[at].type, schema.fields[column].dataType) ? children[at] : undefined,
    );
  }

  async *pieces(scan: ScanRequest): AsyncIterable<Piece> {
    const { file, schema, caseSensitive } = this;
    const { root, rowGroups } = this.footer;
    const { columns, demands, order, summary, borrows, signal } = scan;
    const projection = projectFile(file, root.type as StructType, schema, columns, caseSensitive);
    const nodes = projection.stored.map((position) => {
      const node = root.children[position];
      const demand = demands?.[columns.findIndex((column) => this.exactNodes[column] === node)];
      return checkSupported(withOnlyDemanded(node, demand ?? "all"));
    });
    const fixedBounds = this.onLeaves(scan.bounds);
    const groups = order === undefined ? rowGroups : this.groupsByPromise(order.column, order.ascending);

    for (const [index, group] of groups.entries()) {
      const threshold = order?.threshold();
      const bounds =
        order && threshold
          ? [...fixedBounds, ...this.onLeaves([{ ...threshold, column: order.column }])]
          : fixedBounds;
      const { rowCount, statistics } = group;
      if (!bounds.every((bound) => mayHold(bound.leaf, statistics[bound.leaf.ordinal], rowCount, bound))) {
        continue;
      }

      const lease = borrows === true && rowCount <= MAX_LEASED_ROWS ? new Lease() : undefined;
      const read = async (): Promise<Batch[]> => {
        const summarized = summary && (await blamingFile(file, async () => summarize(group, nodes, summary)));
        if (summarized !== undefined) return [summarized];
        const rows = await candidateRows(file, group, bounds, signal);
        // Whoever asks for an order reads only a few columns, and counts the rows that it has tried.
        return decodeInTasks(
          { file, group, nodes, rows, bounds: order === undefined ? bounds : [], lease },
          scan,
        );
      };
      const batches = inBackground(read());
      yield {
        progress: (index + 1) / groups.length,
        finish: async () => (await batches).map(projection.apply),
        isSmall: decodedBytes(group, nodes) <= MAX_SMALL_BYTES,
        lease,
      };
    }
  }

  leaderOf(column: number, ascending: boolean): Value {
    const [first] = this.groupsByPromise(column, ascending);
    return first === undefined ? null : this.leaderIn(first, column, ascending);
  }

  private groupsByPromise(column: number, ascending: boolean): RowGroupInfo[] {
    return byLeaders(this.footer.rowGroups, (group) => this.leaderIn(group, column, ascending), ascending);
  }

  private leaderIn({ statistics }: RowGroupInfo, column: number, ascending: boolean): Value {
    const leaf = this.leafOf(column);
    const leader = leaf && extremesOf(leaf, statistics[leaf.ordinal])[ascending ? 0 : 1];
    // Files may store one type in different ways, and any two leaders must compare.
    if (leaf?.meaning === "text") return leader instanceof Uint8Array ? leader : null;
    return typeof leader === "number" || typeof leader === "bigint" ? Number(leader) : null;
  }

  private leafOf(column: number): Leaf | undefined {
    const node = this.exactNodes[column];
    return node?.shape === "leaf" ? node : undefined;
  }

  private onLeaves(bounds: readonly ColumnBound[]): LeafBound[] {
    return bounds.flatMap((bound) => {
      const leaf = this.leafOf(bound.column);
      return leaf === undefined ? [] : { ...bound, leaf };
    });
  }
}

function checkSupported(node: SchemaNode): SchemaNode {
  const leaf = leavesOf(node).find(({ unsupportedType }) => unsupportedType !== undefined);
  if (leaf !== undefined) {
    throw unsupported(`The Parquet type ${leaf.unsupportedType} of the column \`${leaf.path}\``);
  }
  return node;
}

function summarize(
  { rowCount, statistics }: RowGroupInfo,
  nodes: readonly SchemaNode[],
  summary: Summary,
): Batch | undefined {
  const length = summary === "extremes" ? Math.min(2, rowCount) : rowCount;
  const columns = nodes.map((node) =>
    node.shape === "leaf" ? summaryOf(node, statistics[node.ordinal], rowCount, length) : undefined,
  );
  return columns.every((column) => column !== undefined) ? { length, columns } : undefined;
}
