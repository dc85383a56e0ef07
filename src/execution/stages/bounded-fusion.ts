import { Chunker, streamPipeline } from "../materialize.js";
import type { Consumer, PhysicalPlan } from "../operators/physical-plan.js";
import type { QueryRun } from "../query-run.js";
import type { Task } from "../../../runtime/scheduling/task.js";
import { extended, type FusedOperator, type Pipeline } from "./pipeline.js";

/** A stage can stop only between source rows, so one of them must not become more rows than this. */
const MAX_FAN_OUT = 2 ** 20;
/** What a generator is taken to make of a row. */
const ASSUMED_FAN_OUT = 2 ** 14;

/** Adds an operator that multiplies rows to the pipeline of `input`, or starts a new stage if both multiply much. */
export function* fuseBounded(
  run: QueryRun,
  input: PhysicalPlan,
  pipeline: Pipeline,
  operator: FusedOperator,
  consume: Consumer,
): Task {
  const withOperator: Consumer = (rows) => consume(extended(rows, operator));
  const before = pipeline.operators.reduce((product, each) => product * likelyFanOut(each), 1);
  if (before === 1 || operator.fanOut === 1 || before * likelyFanOut(operator) <= MAX_FAN_OUT) {
    return yield* withOperator(pipeline);
  }

  const chunker = new Chunker(run, input.output, withOperator);
  yield* streamPipeline(run, input, pipeline, input.output, Infinity, (batch) => chunker.add(batch));
  yield* chunker.finish();
}

function likelyFanOut({ fanOut }: FusedOperator): number {
  return Number.isFinite(fanOut) ? fanOut : ASSUMED_FAN_OUT;
}
