import type { Reference } from "../../../codegen/builder.js";
import { allOf, code, FALSE, term, TRUE } from "../../../codegen/code.js";
import type { Pipeline } from "./pipeline.js";
import { StageContext } from "./stage-context.js";
import type { Expression } from "../../expressions/expression.js";

/** The source of a `StageFunction`, with what it needs to run. */
export interface GeneratedStage<Spec> {
  readonly source: string;
  readonly references: readonly Reference[];
  readonly spec: Spec;
}

/** The turns of inner loops after which a stage returns, to let its thread do something else. */
const MAX_WORK = 100_000;

/** Fuses a pipeline and its sink into one loop. Each operator wraps its code around that of those after it. */
export function generateStage<Spec>(
  pipeline: Pipeline,
  sink: { readonly expressions: readonly Expression[]; consume(stage: StageContext): Spec },
): GeneratedStage<Spec> {
  const { operators } = pipeline;
  const stage = new StageContext(pipeline, [...operators, sink].flatMap(({ expressions }) => expressions));
  const { builder, row } = stage;

  let spec: Spec | undefined;
  const consumeFrom = (index: number): void => {
    if (index < operators.length) operators[index].consume(stage, () => consumeFrom(index + 1));
    else spec = sink.consume(stage);
  };
  const body = builder.capture(() => consumeFrom(0));

  const hasTime = stage.work === FALSE ? TRUE : term`${stage.work} < ${MAX_WORK}`;
  builder.emit(code`let ${row} = start;`);
  builder.block(code`for (; ${allOf([term`${row} < end`, hasTime])}; ${row}++)`, () => {
    for (const statement of body.statements) builder.emit(statement);
  });
  builder.emit(...stage.epilogue, code`return ${row};`);

  const source = builder.finish(code`stage`, code`batch, start, end, firstRow, state`).text;
  return { source, references: builder.references, spec: spec as Spec };
}
