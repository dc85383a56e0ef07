import { choose, code, term } from "../../../codegen/code.js";
import type { Task } from "../../../runtime/scheduling/task.js";
import type { Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { fromExact } from "../../expressions/representation.js";
import type { Generate } from "../../plans/operators.js";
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
    const { value, isNull } = stage.generate(generator);
    const rows = builder.reusable("rows", value);
    const count = builder.constant("rowCount", choose(isNull, 0, code`${rows}.length`));
    const index = builder.variable("index");

    builder.block(
      code`for (let ${index} = 0; ${index} < ${outer ? code`Math.max(1, ${count})` : count}; ${index}++)`,
      () => {
        stage.countWork();
        generated.forEach((attribute, ordinal) => {
          const field = code`${rows}[${index}][${ordinal}]`;
          const exact = builder.constant("field", outer ? term`${count} === 0 ? null : ${field}` : field);
          stage.bind(
            attribute,
            fromExact(
              builder,
              builder.label(exact, attribute.name),
              attribute.dataType,
              outer || attribute.nullable,
            ),
          );
        });
        next();
      },
    );
  }

  describe(): string {
    return this.plan.describe();
  }
}
