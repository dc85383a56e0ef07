/** Looks at some of an aggregation's keys before it starts, since the optimizer can only guess at its groups. */
import { ownsPool, poolBytes } from "../../../../runtime/columns/footprint.js";
import { type Batch, sliceBatch, type Vector } from "../../../../runtime/columns/vector.js";
import { QueryError } from "../../../../runtime/errors.js";
import { KeySurvey } from "../../../../runtime/kernels/hash-tables/key-survey.js";
import type { Task } from "../../../../runtime/scheduling/task.js";
import { Attribute } from "../../../expressions/attribute.js";
import type { Expression } from "../../../expressions/expression.js";
import { Pattern } from "../../../expressions/patterns.js";
import type { QueryRun } from "../../query-run.js";
import { overBatches, type Pipeline } from "../../stages/pipeline.js";
import { RowSink } from "../../stages/row-sink.js";

/** Keys with fewer combinations than this many morsels have rows index an array that stays in the cache. */
const NARROW_DOMAIN_MORSELS = 16;
/** A trial reads at most this share of the source, however few rows come through. */
const MAX_TRIAL_SHARE = 1 / 8;

/** Gives nothing if the keys are sure to be few, or cannot be had cheaply and without a trace. */
export function* surveyKeys(
  run: QueryRun,
  pipeline: Pipeline,
  keys: readonly Expression[],
  isWorthTrial: boolean,
): Task<KeySurvey | undefined> {
  const sample =
    storedKeys(pipeline, keys) ?? (isWorthTrial ? yield* tryPipeline(run, pipeline, keys) : undefined);
  if (sample === undefined || sample.length < run.morselRows / 2) return undefined;
  const domain = sample.columns.reduce((product, key) => product * valuesAtMost(key), 1);
  if (domain < NARROW_DOMAIN_MORSELS * run.morselRows) return undefined;
  const computed = sample.columns.flatMap((key) =>
    ownsPool(key) && key.pool !== null ? [poolBytes(key.pool)] : [],
  );
  const computedBytes = computed.reduce((sum, bytes) => sum + bytes, 0) / sample.length;
  return new KeySurvey(sliceBatch(sample, 0, Math.min(sample.length, run.morselRows)), computedBytes);
}

/** Rows that have a pool to themselves tell nothing of the others. */
function valuesAtMost(key: Vector): number {
  if (key.pool !== null) return ownsPool(key) ? Infinity : key.pool.size;
  return key.kind === "boolean" ? 2 : key.max - key.min + 1;
}

function storedKeys({ source, attributes }: Pipeline, keys: readonly Expression[]): Batch | undefined {
  const ordinals = keys.map((key) =>
    key instanceof Attribute ? attributes.findIndex(({ id }) => id === key.id) : -1,
  );
  if (ordinals.includes(-1)) return undefined;
  const { length, columns } = source.batches[source.batches.length >>> 1];
  return { length, columns: ordinals.map((ordinal) => columns[ordinal]) };
}

/** Runs the pipeline for the keys of its first rows. */
function* tryPipeline(
  run: QueryRun,
  pipeline: Pipeline,
  keys: readonly Expression[],
): Task<Batch | undefined> {
  const { condition, operators } = pipeline;
  const expressions = keys.concat(condition ?? [], ...operators.map((operator) => operator.expressions));
  if (expressions.some((each) => each.holds(Pattern.Random | Pattern.UserFunction))) return undefined;
  const head = overBatches(pipeline, 0, Math.ceil(MAX_TRIAL_SHARE * pipeline.source.batches.length));
  try {
    return yield* run.runForFirstBatch(head, new RowSink(keys, run.morselRows));
  } catch (error) {
    // The real run raises it, unless an earlier row fails in another way.
    if (error instanceof QueryError && !run.failedToCompile) return undefined;
    throw error;
  }
}
