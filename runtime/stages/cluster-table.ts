import { Lease } from "../columns/lease.js";
import { takeRows } from "../columns/take.js";
import { type Batch, BATCH_ROWS, type Vector } from "../columns/vector.js";
import { type CutBatches, gatherStretch } from "../kernels/hash-tables/clustering.js";
import { numberRows } from "../kernels/hash-tables/numbering.js";
import { GroupTable, type GroupTableSpec } from "./group-table.js";

/** The blocks from which a stage takes its rows, a cluster for each morsel. */
export interface Clusters extends CutBatches {
  /** The position of each cluster's first row in the stage's source. */
  readonly firstRows: readonly number[];
  readonly keyOrdinals: readonly number[];
  readonly hashOrdinal: number;
  /** Whether a last column holds each row's old place in its block. */
  readonly notesRows: boolean;
}

export interface ClusterTableSpec extends GroupTableSpec {
  readonly clusters: Clusters;
}

/**
 * The groups of one cluster. They are numbered before the stage runs, which therefore only folds. The output is the
 * keys of each group's first row, the states, and then that row's old place among all the rows, if rows are noted.
 */
export class ClusterTable extends GroupTable {
  /** By row. */
  groups: Int32Array = new Int32Array(0);
  private firstRows: Int32Array = this.groups;
  private keys: readonly Vector[] = [];
  private places: readonly Vector[] = [];
  private readonly scratch = new Lease();
  private readonly clusters: Clusters;

  constructor(spec: ClusterTableSpec) {
    super(spec);
    this.clusters = spec.clusters;
    this.count = 0;
  }

  /** Gives the rows of the cluster that starts here. */
  open(firstRow: number): Batch {
    const { clusters, scratch } = this;
    // Empty clusters start where the next does.
    const cluster = clusters.firstRows.lastIndexOf(firstRow);
    const rows = gatherStretch(clusters, cluster, scratch);
    this.keys = clusters.keyOrdinals.map((ordinal) => rows.columns[ordinal]);
    if (clusters.notesRows) {
      this.places = rows.columns.slice(-1);
      addBlockStarts(this.places[0].values as Int32Array, clusters, cluster);
    }
    const hashes = rows.columns[clusters.hashOrdinal].values as Int32Array;
    ({ groups: this.groups, firstRows: this.firstRows } = numberRows(this.keys, hashes, scratch));
    this.count = this.firstRows.length;
    this.grow(this.count);
    return rows;
  }

  override finish(): Batch[] {
    const batches = super.finish().map(({ length, columns: states }, index) => {
      const rows = this.firstRows.subarray(index * BATCH_ROWS, (index + 1) * BATCH_ROWS);
      const take = (columns: readonly Vector[]): readonly Vector[] =>
        takeRows({ length, columns }, rows, this.arena).columns;
      const keys = take(this.keys).map((key) => ({ ...key, pool: null }));
      for (const { kind, values } of keys) if (kind === "float") dropNegativeZeros(values as Float64Array);
      return { length, columns: [...keys, ...states, ...take(this.places)] };
    });
    this.scratch.end();
    return batches;
  }
}

function addBlockStarts(places: Int32Array, { batches }: Clusters, cluster: number): void {
  let row = 0;
  let blockStart = 0;
  for (const { starts } of batches) {
    const end = row + starts[cluster + 1] - starts[cluster];
    for (; row < end; row++) places[row] += blockStart;
    blockStart += starts[starts.length - 1];
  }
}

function dropNegativeZeros(values: Float64Array): void {
  for (let row = 0; row < values.length; row++) values[row] += 0;
}
