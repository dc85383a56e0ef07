import { code, type Code, TRUE } from "../../../codegen/code.js";
import { namedAfter } from "../../../codegen/operand.js";
import type { Task } from "../../../runtime/scheduling/task.js";
import type { Attribute } from "../../expressions/attribute.js";
import { Call } from "../../expressions/call.js";
import type { GeneratedRows } from "../../expressions/declaration.js";
import type { Expression } from "../../expressions/expression.js";
import { elementIf, forEachIndex } from "../../functions/collections/elements.js";
import { unnestStructs } from "../../functions/generators/explode.js";
import type { Generate } from "../../plans/operators.js";
import type { ArrayType } from "../../types/data-type.js";
import type { QueryRun } from "../query-run.js";
import { fuseBounded } from "../stages/bounded-fusion.js";
import type { FusedOperator } from "../stages/pipeline.js";
import type { StageContext } from "../stages/stage-context.js";
import { type Consumer, type PhysicalPlan, UnaryExec } from "./physical-plan.js";
import { filtersThrough, type KeyFilter } from "./scan/key-filter.js";

export class GenerateExec extends UnaryExec implements FusedOperator {
  readonly output: readonly Attribute[];
  readonly expressions: readonly Expression[];
  readonly fanOut = Infinity;

  constructor(
    private readonly plan: Generate,
    child: PhysicalPlan,
  ) {
    super(child);
    this.output = plan.output;
    this.expressions = plan.expressions;
  }

  produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task {
    const below = this.plan.generator.deterministic ? filtersThrough(filters, this.child.output) : [];
    return this.child.produce(run, below, (pipeline) =>
      fuseBounded(run, this.child, pipeline, this, consume),
    );
  }

  consume(stage: StageContext, next: () => void): void {
    const { builder } = stage;
    const { generator, generated, outer } = this.plan;
    stage.preload([generator]);
    const { count, field } = rowsOf(stage, generator);
    const hasRows = outer ? builder.constant("hasRows", code`${count} > 0`) : TRUE;
    forEachIndex(builder, outer ? code`Math.max(1, ${count})` : count, (row) => {
      stage.countWork();
      stage.builder.pause();
      generated.forEach((attribute, position) => {
        const column = { length: count, at: (index: Code) => field(index, position) };
        stage.bind(attribute, namedAfter(builder, attribute.name, elementIf(builder, hasRows, column, row)));
      });
      next();
    });
  }

  describe(): string {
    return this.plan.describe();
  }
}

function rowsOf(stage: StageContext, generator: Expression): GeneratedRows {
  const unnest = generator instanceof Call ? generator.implementation.unnest : undefined;
  return unnest === undefined
    ? unnestStructs(stage.builder, stage.generate(generator), generator.dataType as ArrayType)
    : unnest(stage.builder, stage.generate(generator.children[0]));
}
