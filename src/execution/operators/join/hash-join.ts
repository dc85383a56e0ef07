import { Lease } from "../../../../runtime/columns/lease.js";
import { allocate } from "../../../../runtime/columns/storage.js";
import { createTable, splitBatch } from "../../../../runtime/columns/table.js";
import { type Batch, BATCH_ROWS, createVector } from "../../../../runtime/columns/vector.js";
import { Alias, Attribute } from "../../../expressions/attribute.js";
import type { Expression } from "../../../expressions/expression.js";
import { Literal } from "../../../expressions/literal.js";
import { not } from "../../../functions/predicates/logic.js";
import { callFunction } from "../../../functions/resolve-call.js";
import type { SplitCondition } from "../../../plans/join-keys.js";
import { type Join, JOIN_NAMES, type JoinSide } from "../../../plans/join.js";
import { idsOf, listOf } from "../../../plans/logical-plan.js";
import { BOOLEAN } from "../../../types/data-type.js";
import { fitToReread } from "../../../../runtime/columns/pooling.js";
import { discardRows } from "../../materialize.js";
import { filterOperator } from "../filter.js";
import { filtersThrough, type KeyFilter, KeySet } from "../scan/key-filter.js";
import { type Consumer, PhysicalPlan, type PlanInput, type Producer } from "../physical-plan.js";
import { projectOperator } from "../project.js";
import type { QueryRun } from "../../query-run.js";
import { Partitions } from "../../spill/partitions.js";
import { StoredInput } from "../../spill/stored-input.js";
import { fuseBounded } from "../../stages/bounded-fusion.js";
import { extended, type Pipeline, pipelineOver } from "../../stages/pipeline.js";
import { kindsOf } from "../../tables.js";
import type { Task } from "../../../../runtime/scheduling/task.js";
import { inequalitiesOf } from "./inequalities.js";
import { type BuildKey, JoinTable } from "./join-table.js";
import { Probe, type ProbeMode } from "./probe.js";
import { RangeSearch } from "./range-search.js";

interface Side {
  readonly plan: PhysicalPlan;
  readonly keys: readonly Expression[];
}

interface Inputs {
  readonly build: Producer;
  readonly probe: Producer;
  /** How many times they have been partitioned. */
  readonly depth: number;
  /** The build side is a block, which was cut to fit and must not spill again. */
  readonly isBlock?: boolean;
}

/** Every join: one side is stored and indexed, and the other streams past it. Without keys or ranges it is a nested loop. */
export class HashJoinExec extends PhysicalPlan {
  readonly output: readonly Attribute[];
  readonly inputs: readonly PlanInput[];
  private readonly build: Side;
  private readonly probe: Side;
  /** Whether build rows come out by themselves, after the probe has flagged those that match. */
  private readonly givesBuildRows: boolean;

  constructor(
    private readonly join: Join,
    private readonly condition: SplitCondition,
    private readonly buildSide: JoinSide,
    private readonly children: Readonly<Record<JoinSide, PhysicalPlan>>,
    private readonly mode = probeModeOf(join, otherSide(buildSide)),
  ) {
    super();
    const probeSide = otherSide(buildSide);
    const sideOf = (side: JoinSide): Side => ({
      plan: children[side],
      keys: condition.keys.map((key) => key[side]),
    });
    this.output = join.output;
    this.build = sideOf(buildSide);
    this.probe = sideOf(probeSide);
    this.inputs = [children.left, children.right].map((plan) => ({
      plan,
      isFused: plan === this.probe.plan,
    }));
    this.givesBuildRows = this.mode === "flags" || join.type === "full" || join.type === buildSide;
  }

  produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task {
    return this.joinInputs(
      run,
      { build: this.build.plan, probe: this.probe.plan, depth: 0 },
      filters,
      consume,
    );
  }

  private *joinInputs(run: QueryRun, inputs: Inputs, filters: readonly KeyFilter[], consume: Consumer): Task {
    const { build, probe } = this;
    const buildInput = storedInputOf(build);
    const buildRows = this.partitionsOf(run, build, buildInput, inputs);
    try {
      yield* buildInput.read(run, inputs.build, this.filtersFor(build, probe, filters), (batch) =>
        buildRows.add(batch),
      );
      if (buildRows.isSpilled) return yield* this.joinPartitions(run, buildRows, inputs, filters, consume);
      const lease = new Lease();
      // Rows that come out by themselves may be passed on as they are, and so outlive the join.
      const whole = yield* buildInput.whole(
        run,
        buildRows.held.take(),
        this.givesBuildRows ? undefined : lease,
      );
      const rows = {
        length: whole.length,
        columns: [
          ...buildInput
            .columnsOf(whole, build.plan.output)
            .map((vector) => fitToReread(vector, this.join.estimates.output)),
          ...buildInput.columnsOf(whole, build.keys),
        ],
      };
      yield* this.probeWith(run, rows, inputs.probe, filters, consume);
      lease.end();
    } finally {
      buildRows.close();
    }
  }

  /** The build side did not fit: spills the probe side in the same partitions, and joins each pair. */
  private *joinPartitions(
    run: QueryRun,
    buildRows: Partitions,
    inputs: Inputs,
    filters: readonly KeyFilter[],
    consume: Consumer,
  ): Task {
    const { build, probe } = this;
    const probeInput = storedInputOf(probe);
    const probeRows = this.partitionsOf(run, probe, probeInput, inputs);
    try {
      yield* probeRows.spill();
      yield* probeInput.read(run, inputs.probe, this.filtersFor(probe, build, filters), (batch) =>
        probeRows.add(batch),
      );
      if (!buildRows.isDivisible) return yield* this.joinUndivided(run, buildRows, probeRows, consume);
      const probes = probeRows.producers(probe.plan.output);
      for (const [index, partition] of buildRows.producers(build.plan.output).entries()) {
        yield* this.joinInputs(
          run,
          { build: partition, probe: probes[index], depth: inputs.depth + 1 },
          [],
          consume,
        );
      }
    } finally {
      probeRows.close();
    }
  }

  private partitionsOf(
    run: QueryRun,
    side: Side,
    input: StoredInput,
    { depth, isBlock }: Inputs,
  ): Partitions {
    const { keys, residual } = this.condition;
    const keyOrdinals = input.ordinalsOf(side.keys);
    return new Partitions(run, {
      holder: "A side of a join",
      keyOrdinals,
      strictOrdinals: keyOrdinals.filter((_, index) => !keys[index].nullSafe),
      depth,
      // A second match would go unnoticed in another block, and a full join tests each pair twice.
      takesBlocks: isBlock !== true && this.mode !== "single" && residual?.deterministic !== false,
    });
  }

  /**
   * Joins rows that share one key, or have none. Whether a row has a match is known only once it has met every
   * row of the other side, so a side whose rows can come out by themselves is the one that is held, in blocks.
   */
  private *joinUndivided(
    run: QueryRun,
    buildRows: Partitions,
    probeRows: Partitions,
    consume: Consumer,
  ): Task {
    const { join, condition, buildSide, children, mode } = this;
    const building = (side: JoinSide, probeMode?: ProbeMode): HashJoinExec =>
      new HashJoinExec(join, condition, side, children, probeMode);
    if (mode === "pairs" || mode === "flags") {
      return yield* this.joinBlocks(run, buildRows, probeRows, consume);
    }
    if (join.type === "full") {
      yield* building(buildSide, "pairs").joinBlocks(run, buildRows, probeRows, consume);
    }
    const swapped = building(otherSide(buildSide), join.type === "full" ? "flags" : undefined);
    yield* swapped.joinBlocks(run, probeRows, buildRows, consume);
  }

  /** A block nested loop: reads all of a probe partition for each block of its build partition. */
  private *joinBlocks(run: QueryRun, buildRows: Partitions, probeRows: Partitions, consume: Consumer): Task {
    for (const [partition, probe] of probeRows.producers(this.probe.plan.output).entries()) {
      for (const build of buildRows.blocks(partition, this.build.plan.output)) {
        yield* this.joinInputs(run, { build, probe, depth: Infinity, isBlock: true }, [], consume);
      }
    }
  }

  private *probeWith(
    run: QueryRun,
    rows: Batch,
    input: Producer,
    filters: readonly KeyFilter[],
    consume: Consumer,
  ): Task {
    const { mode, build, probe } = this;
    const dropsUnmatched = mode === "pairs" || mode === "semi" || mode === "flags";
    if (rows.length === 0 && dropsUnmatched && !run.isPreview) return;

    const keys = this.condition.keys.map(({ left, nullSafe }, index) => ({
      vector: rows.columns[build.plan.output.length + index],
      type: left.dataType,
      nullSafe,
    }));
    const lease = new Lease();
    const table = yield* JoinTable.build(run, build.plan, rows, keys, lease);
    const matched = this.givesBuildRows
      ? allocate("uint8", rows.length, run.resources.threads > 1)
      : undefined;
    const spec = {
      mode,
      keys: probe.keys,
      residual: this.condition.residual,
      buildAttributes: build.plan.output,
      mark: this.join.options.mark,
    };
    const inequalities = inequalitiesOf(spec.residual, idsOf(build.plan.output), idsOf(probe.plan.output));
    const ranges = yield* RangeSearch.build(run, build.plan, table, inequalities, lease);
    const operator = new Probe(spec, table, ranges, matched);

    const sink: Consumer = mode === "flags" ? (pipeline) => discardRows(run, probe.plan, pipeline) : consume;
    const probeFilters = [
      ...this.filtersFor(probe, build, filters),
      ...(dropsUnmatched ? this.ownFilters(keys, lease) : []),
    ];
    yield* input.produce(run, probeFilters, (pipeline) =>
      fuseBounded(run, probe.plan, pipeline, operator, sink),
    );
    lease.end();
    if (matched !== undefined) yield* consume(this.buildRows(run, rows, matched));
  }

  /** The filters from above that may drop rows of one side: on its columns, or on keys that they equal. */
  private filtersFor(side: Side, other: Side, filters: readonly KeyFilter[]): KeyFilter[] {
    const { type } = this.join;
    const name = side === this.build ? this.buildSide : otherSide(this.buildSide);
    // Dropping a row from any other side would turn its partner into a row that has no match.
    const onlyRemovesRows =
      type === "inner" ||
      type === "semi" ||
      (type !== "full" && name === (type === "right" ? "right" : "left"));
    if (!onlyRemovesRows || this.condition.residual?.deterministic === false) return [];
    const equalColumns = side.keys.flatMap((key, index) => {
      const otherKey = other.keys[index];
      return otherKey instanceof Attribute ? [new Alias(key, otherKey.name, otherKey.id)] : [];
    });
    return [...filtersThrough(filters, side.plan.output), ...filtersThrough(filters, equalColumns)];
  }

  private ownFilters(keys: readonly BuildKey[], lease: Lease): KeyFilter[] {
    return keys.flatMap(({ vector, nullSafe }, index) => {
      const attribute = this.probe.keys[index];
      const set = nullSafe ? undefined : KeySet.of(vector, lease);
      return set !== undefined && attribute instanceof Attribute ? [{ attribute, keys: set }] : [];
    });
  }

  private buildRows(run: QueryRun, rows: Batch, matched: Uint8Array): Pipeline {
    const { type, options } = this.join;
    const isMatched = options.mark ?? new Attribute("matched", BOOLEAN, false);
    const attributes = [...this.build.plan.output, isMatched];
    const columns = [...rows.columns.slice(0, attributes.length - 1), createVector("boolean", matched)];
    const table = createTable(kindsOf(attributes), splitBatch({ length: rows.length, columns }, BATCH_ROWS));
    const pipeline = pipelineOver(table, attributes);

    if (type === "mark") return pipeline;
    if (type === "semi") return extended(pipeline, filterOperator(isMatched));
    const padding = this.probe.plan.output.map(
      ({ name, dataType, id }) => new Alias(new Literal(null, dataType), name, id),
    );
    const unmatched = extended(pipeline, filterOperator(callFunction(not, [isMatched], run.settings)));
    return type === "anti"
      ? unmatched
      : extended(unmatched, projectOperator([...this.build.plan.output, ...padding]));
  }

  describe(): string {
    const { keys, residual } = this.condition;
    const kind = `${JOIN_NAMES[this.join.type]}, ${this.buildSide === "left" ? "BuildLeft" : "BuildRight"}`;
    const rest = residual === undefined ? "" : `, ${residual}`;
    if (keys.length === 0) {
      const isProduct = this.join.type === "inner" && residual === undefined;
      return `${isProduct ? "CartesianProduct" : "BroadcastNestedLoopJoin"} ${kind}${rest}`;
    }
    const name = this.join.options.broadcast === undefined ? "HashJoin" : "BroadcastHashJoin";
    return `${name} ${listOf(keys.map((key) => key.left))}, ${listOf(keys.map((key) => key.right))}, ${kind}${rest}`;
  }
}

function otherSide(side: JoinSide): JoinSide {
  return side === "left" ? "right" : "left";
}

function storedInputOf({ plan, keys }: Side): StoredInput {
  return new StoredInput(plan, [...plan.output, ...keys]);
}

function probeModeOf({ type }: Join, probeSide: JoinSide): ProbeMode {
  switch (type) {
    case "inner":
      return "pairs";
    case "full":
      return "outer";
    case "left":
    case "right":
      return type === probeSide ? "outer" : "pairs";
    default:
      return probeSide === "left" ? type : "flags";
  }
}
