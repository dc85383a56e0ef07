import type { Batch } from "../../../runtime/columns/vector.js";
import { asSubtask, type Task } from "../../../runtime/scheduling/task.js";
import type { Attribute } from "../../expressions/attribute.js";
import type { CommonTable, CommonTableScan } from "../../plans/common-tables.js";
import { Chunker, streamPipeline } from "../materialize.js";
import type { QueryRun } from "../query-run.js";
import { KeptRows } from "../spill/kept-rows.js";
import { type Consumer, PhysicalPlan, type PlanInput, UnaryExec } from "./physical-plan.js";
import type { KeyFilter } from "./scan/key-filter.js";

/** Owns the rows of the common tables while the body runs. */
export class WithExec extends PhysicalPlan {
  readonly output: readonly Attribute[];
  readonly inputs: readonly PlanInput[];

  constructor(
    private readonly tables: readonly CommonTableExec[],
    private readonly body: PhysicalPlan,
  ) {
    super();
    this.output = body.output;
    this.inputs = [...tables.map((plan) => ({ plan, isFused: false })), { plan: body, isFused: true }];
  }

  *produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task {
    const store = new KeptRows(run);
    try {
      for (const table of this.tables) table.open(store);
      // A preview cannot run subtasks, so it generates the tables' stages here.
      for (const table of run.isPreview ? this.tables : []) yield* table.fill(run);
      yield* this.body.produce(run, filters, consume);
    } finally {
      for (const table of this.tables) table.close();
      store.close();
    }
  }

  describe(): string {
    return "With";
  }
}

/** Runs its input when it is first read, and gives every reader the same rows in the same order. */
export class CommonTableExec extends UnaryExec {
  readonly output: readonly Attribute[] = this.child.output;
  private store: KeptRows | undefined;
  private batches: (() => Batch)[] | undefined;

  constructor(
    private readonly table: CommonTable,
    child: PhysicalPlan,
  ) {
    super(child);
  }

  open(store: KeptRows): void {
    this.store = store;
  }

  close(): void {
    this.store = this.batches = undefined;
  }

  *fill(run: QueryRun): Task {
    const store = this.store as KeptRows;
    const batches: (() => Batch)[] = [];
    yield* this.child.produce(run, [], (pipeline) =>
      streamPipeline(run, this, pipeline, this.output, Infinity, function* (batch) {
        batches.push(yield* store.keep(batch));
      }),
    );
    this.batches = batches;
  }

  produce(run: QueryRun, _filters: readonly KeyFilter[], consume: Consumer): Task {
    return this.read(run, [...this.output.keys()], this.output, consume);
  }

  /** Hands on the columns at `ordinals`, as `attributes`. */
  *read(
    run: QueryRun,
    ordinals: readonly number[],
    attributes: readonly Attribute[],
    consume: Consumer,
  ): Task {
    // As a subtask, since a long chain of tables would otherwise fill the stack.
    if (this.batches === undefined) yield* asSubtask(this.fill(run));
    const chunker = new Chunker(run, attributes, consume);
    for (const fetch of this.batches ?? []) {
      const { length, columns } = fetch();
      yield* chunker.add({ length, columns: ordinals.map((ordinal) => columns[ordinal]) });
      yield;
    }
    yield* chunker.finish();
  }

  describe(): string {
    return `CommonTable ${this.table}`;
  }
}

export class CommonTableScanExec extends PhysicalPlan {
  readonly output: readonly Attribute[];
  readonly inputs: readonly PlanInput[] = [];

  constructor(
    private readonly scan: CommonTableScan,
    private readonly table: CommonTableExec,
  ) {
    super();
    this.output = scan.output;
  }

  produce(run: QueryRun, _filters: readonly KeyFilter[], consume: Consumer): Task {
    return this.table.read(run, this.scan.ordinalsIn(this.table.output), this.output, consume);
  }

  describe(): string {
    return this.scan.describe();
  }
}
