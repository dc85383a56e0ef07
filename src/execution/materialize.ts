/** The ways in which a pipeline's rows become batches. */
import { batchBytes } from "../../runtime/columns/footprint.js";
import { createTableInSteps, selectColumns } from "../../runtime/columns/table.js";
import { type Batch, withMovedArrays } from "../../runtime/columns/vector.js";
import { Attribute, withoutAlias } from "../expressions/attribute.js";
import type { Expression } from "../expressions/expression.js";
import type { Consumer, PhysicalPlan } from "./operators/physical-plan.js";
import type { QueryRun } from "./query-run.js";
import { type Pipeline, pipelineOver } from "./stages/pipeline.js";
import { RowSink } from "./stages/row-sink.js";
import { kindsOf, placeholderTable } from "./tables.js";
import type { Task } from "../../runtime/scheduling/task.js";

/** Delivers the values of `expressions` for a pipeline's rows, in order. It may stop after `limit` of them. */
export function* streamPipeline(
  run: QueryRun,
  owner: PhysicalPlan,
  pipeline: Pipeline,
  expressions: readonly Expression[],
  limit: number,
  deliver: (batch: Batch) => Task,
): Task {
  const stage = withoutLastProjections(pipeline, expressions);
  const ordinals = new Map(stage.pipeline.attributes.map(({ id }, ordinal) => [id, ordinal]));
  const sources = stage.expressions.map((column) =>
    column instanceof Attribute ? ordinals.get(column.id) : undefined,
  );
  const deliverAll = function* (batches: readonly Batch[]): Task {
    for (const [index, batch] of batches.entries()) {
      if (index > 0) yield;
      yield* deliver(batch);
    }
  };

  const readsAllRows = stage.pipeline.operators.length === 0 && pipeline.selection === undefined;
  if (readsAllRows && sources.every((ordinal) => ordinal !== undefined)) {
    const { batches } = selectColumns(pipeline.source, sources);
    yield* deliverAll(pipeline.isBorrowed === true ? batches.map(withOwnArrays) : batches);
  } else {
    yield* run.runStage(owner, stage.pipeline, new RowSink(stage.expressions, limit), deliverAll);
  }
}

function withOwnArrays(batch: Batch): Batch {
  return withMovedArrays(batch, (array) => array.slice());
}

/** Lets the sink compute the last projections itself: it can spread wide ones over functions, or copy nothing. */
function withoutLastProjections(
  pipeline: Pipeline,
  expressions: readonly Expression[],
): { pipeline: Pipeline; expressions: readonly Expression[] } {
  const projection = pipeline.operators.at(-1)?.projection;
  const ids = expressions.map((expression) => (expression instanceof Attribute ? expression.id : undefined));
  if (projection === undefined || ids.includes(undefined)) return { pipeline, expressions };

  const definitions = new Map(projection.map((column) => [column.id, withoutAlias(column)]));
  const absorbed = expressions.map(
    (expression, index) => definitions.get(ids[index] as number) ?? expression,
  );
  const drawsTwice =
    new Set(ids).size < ids.length && absorbed.some((expression) => !expression.deterministic);
  if (drawsTwice) return { pipeline, expressions };
  return withoutLastProjections({ ...pipeline, operators: pipeline.operators.slice(0, -1) }, absorbed);
}

/**
 * Delivers a plan's rows for as long as `deliver` returns true, and tells whether it always did. `stillWanted` is
 * the number of rows after which a stage may stop.
 */
export function* streamWhile(
  run: QueryRun,
  owner: PhysicalPlan,
  input: PhysicalPlan,
  deliver: (batch: Batch) => Task<boolean>,
  stillWanted = (): number => Infinity,
): Task<boolean> {
  // Thrown to unwind the input's producers, however deep.
  const enough = Symbol("enough rows");
  try {
    yield* input.produce(run, [], (pipeline) =>
      streamPipeline(run, owner, pipeline, input.output, stillWanted(), function* (batch) {
        if (!(yield* deliver(batch))) throw enough;
      }),
    );
    return true;
  } catch (thrown) {
    if (thrown !== enough) throw thrown;
    return false;
  }
}

/** Runs a pipeline for what its operators do along the way. */
export function discardRows(run: QueryRun, owner: PhysicalPlan, pipeline: Pipeline): Task {
  return run.runStage(owner, pipeline, new RowSink([]), function* () {});
}

const CHUNK_ROWS = 2 ** 19;

/** Gathers a stream of batches into tables large enough to be worth a stage each, and hands those on. */
export class Chunker {
  private batches: Batch[] = [];
  private rowCount = 0;
  private bytes = 0;

  constructor(
    private readonly run: QueryRun,
    private readonly attributes: readonly Attribute[],
    private readonly consume: Consumer,
  ) {}

  *add(batch: Batch): Task {
    this.batches.push(batch);
    this.rowCount += batch.length;
    this.bytes += batchBytes(batch);
    if (this.rowCount >= CHUNK_ROWS || this.bytes >= this.run.stateBytes / 2) yield* this.finish();
  }

  *finish(): Task {
    const { attributes, batches } = this;
    if (this.run.isPreview) {
      return yield* this.consume(pipelineOver(placeholderTable(attributes), attributes));
    }
    this.batches = [];
    this.rowCount = this.bytes = 0;
    if (batches.length > 0) {
      const table = yield* createTableInSteps(kindsOf(attributes), batches);
      yield* this.consume(pipelineOver(table, attributes));
    }
  }
}
