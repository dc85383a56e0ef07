import type { Listing, Reference } from "../../../codegen/builder.js";
import { allOf, code, type Code, FALSE, join, lines, term, TRUE } from "../../../codegen/code.js";
import { storageOf, STORAGES, type TypedArray } from "../../../runtime/columns/storage.js";
import { remembered } from "../../../runtime/memo.js";
import type { GroupTableSpec } from "../../../runtime/stages/group-table.js";
import type { RowBufferSpec } from "../../../runtime/stages/row-buffer.js";
import type { Pipeline, StageEnd } from "./pipeline.js";
import { emitPrefetchedSlice, emitPrefetches } from "./prefetch.js";
import { emitSelection, type SelectionPass } from "./selection.js";
import { StageContext } from "./stage-context.js";

/** The source of a `StageFunction`, with what it needs to run. */
export interface GeneratedStage<Spec> {
  readonly source: string;
  readonly listing: Listing;
  readonly references: readonly Reference[];
  readonly spec: Spec;
}

/** The turns of inner loops after which a stage returns, to let its thread do something else. */
const MAX_WORK = 100_000;

/** Fuses a pipeline and its sink into one loop. Each operator wraps its code around that of those after it. */
export function generateStage<Spec>(pipeline: Pipeline, sink: StageEnd<Spec>): GeneratedStage<Spec> {
  const expressions = [...pipeline.operators, sink].flatMap((part) => part.expressions);
  const stage = new StageContext(pipeline, expressions);
  const { builder } = stage;
  const { passes, rest } = pipeline.selection?.(stage) ?? { passes: [], rest: [] };
  const operators = [...rest, ...pipeline.operators];
  stage.expect(rest.flatMap((operator) => operator.expressions));

  let spec: Spec | undefined;
  const consumeFrom = (index: number): void => {
    const part = operators[index] ?? sink;
    builder.comment(() => part.describe());
    if (index < operators.length) operators[index].consume(stage, () => consumeFrom(index + 1));
    else spec = sink.consume(stage);
  };
  const body = builder.pausable(true, () => builder.capture(() => consumeFrom(0)));

  emitPrefetchedSlice(stage);
  const stoppedAt =
    passes.length === 0
      ? loopOverAll(stage, body.statements)
      : loopOverSelected(stage, passes, body.statements);
  builder.emit(...stage.epilogue, code`return ${stoppedAt};`);

  const listing = builder.finish(code`stage`, code`batch, start, end, firstRow, state`);
  const traits = [...arrayTypesOf(pipeline, builder.references, spec), ...calleesOf(builder.references)];
  const source = code`${listing.source} // ${join(traits)}`.text;
  return { source, listing, references: builder.references, spec: spec as Spec };
}

/** These go into a comment, so that the same loop over other types of array is optimised by itself. */
function arrayTypesOf({ source }: Pipeline, references: readonly Reference[], spec: unknown): number[] {
  const { columns = [], arrays = [] } = spec as Partial<RowBufferSpec> &
    Pick<Partial<GroupTableSpec>, "arrays">;
  const stored = [...source.layouts, ...columns, ...arrays].map(({ storage }) => storage);
  const referenced = references.flatMap(({ value }) =>
    ArrayBuffer.isView(value) ? [storageOf(value as TypedArray)] : [],
  );
  return [...stored, ...referenced].map((storage) => STORAGES.indexOf(storage));
}

/** By their source, which all the closures of one function share. */
const calleeNumbers = new Map<string, number>();

/** So do these: V8 inlines a call only where it has always been of one function, and `sin` is called as `cos` is. */
function calleesOf(references: readonly Reference[]): number[] {
  return references.flatMap(({ value }) =>
    typeof value === "function"
      ? [remembered(calleeNumbers, value.toString(), () => calleeNumbers.size)]
      : [],
  );
}

function loopOverAll(stage: StageContext, body: readonly Code[]): Code {
  const { row } = stage;
  emitPrefetches(stage, (fetch) => code`for (let ${row} = start; ${row} < end; ${row}++) {\n${fetch}\n}`);
  stage.builder.emit(code`let ${stage.row} = start;`);
  emitLoop(stage, stage.row, code`end`, body);
  return stage.row;
}

function loopOverSelected(
  stage: StageContext,
  passes: readonly SelectionPass[],
  body: readonly Code[],
): Code {
  const { rows: shared, count } = emitSelection(stage, passes);
  // During a pause, other stages write their own selections there.
  const rows = stage.builder.hasPauses
    ? stage.builder.constant("ownRows", code`${shared}.slice(0, ${count})`)
    : shared;
  const index = stage.builder.variable("index");
  const loadRow = code`const ${stage.row} = ${rows}[${index}];`;
  emitPrefetches(
    stage,
    (fetch) => code`for (let ${index} = 0; ${index} < ${count}; ${index}++) {\n${loadRow}\n${fetch}\n}`,
  );
  stage.builder.emit(code`let ${index} = 0;`);
  emitLoop(stage, index, count, [loadRow, ...body]);
  return stage.work === FALSE && !stage.callsOut
    ? code`end`
    : term`${index} < ${count} ? ${rows}[${index}] : end`;
}

function emitLoop(
  { builder, work, callsOut }: StageContext,
  counter: Code,
  end: Code,
  body: readonly Code[],
): void {
  const goesOn = allOf([
    term`${counter} < ${end}`,
    work === FALSE ? TRUE : term`${work} < ${MAX_WORK}`,
    callsOut ? term`runtime.unchecked[0]-- > 0 || runtime.hasTimeLeft()` : TRUE,
  ]);
  builder.emit(code`for (; ${goesOn}; ${counter}++) {\n${lines(body)}\n}`);
}
