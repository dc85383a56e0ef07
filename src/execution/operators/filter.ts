import { code, not, TRUE } from "../../../codegen/code.js";
import type { Task } from "../../../runtime/scheduling/task.js";
import { Attribute } from "../../expressions/attribute.js";
import { isCallOf } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { equal, INEQUALITIES } from "../../functions/predicates/comparisons.js";
import { conjunctsOf } from "../../functions/predicates/logic.js";
import { isNotNull } from "../../functions/predicates/null-tests.js";
import type { QueryRun } from "../query-run.js";
import { extended, type FusedOperator } from "../stages/pipeline.js";
import type { StageContext } from "../stages/stage-context.js";
import {
  type Consumer,
  type OrderWaiver,
  type PhysicalPlan,
  readsStrings,
  UnaryExec,
} from "./physical-plan.js";
import type { KeyFilter } from "./scan/key-filter.js";

/** A longer conjunction is generated whole, which spreads it over several functions. */
const MAX_SEPARATE_CONJUNCTS = 100;

export class FilterExec extends UnaryExec {
  readonly output: readonly Attribute[] = this.child.output;

  constructor(
    private readonly condition: Expression,
    child: PhysicalPlan,
  ) {
    super(child);
  }

  produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task {
    const operator = filterOperator(this.condition);
    const below = this.condition.deterministic ? filters : [];
    return this.child.produce(run, below, (pipeline) => consume(extended(pipeline, operator)));
  }

  override waiveOrder(waiver: OrderWaiver): void {
    if (!this.condition.deterministic) return;
    this.child.waiveOrder({ ...waiver, readsStrings: waiver.readsStrings || readsStrings([this.condition]) });
  }

  describe(): string {
    return `Filter ${this.condition}`;
  }
}

export function filterOperator(condition: Expression): FusedOperator {
  return {
    expressions: [condition],
    fanOut: 1,
    describe: () => `Filter ${condition}`,
    consume(stage, next) {
      continueUnless(stage, condition);
      next();
    },
  };
}

/** Emits code that goes on to the loop's next turn unless the condition is TRUE. */
export function continueUnless(stage: StageContext, condition: Expression | undefined): void {
  if (condition === undefined) return;
  const conjuncts = conjunctsOf(condition);
  for (const conjunct of conjuncts.length > MAX_SEPARATE_CONJUNCTS ? [condition] : conjuncts) {
    stage.preload([conjunct]);
    const holds = stage.generateCondition(conjunct);
    if (holds !== TRUE) stage.builder.emit(code`if (${not(holds)}) continue;`);
    for (const attribute of attributesRequiredBy(conjunct)) stage.assumePresent(attribute);
  }
}

/** The columns that cannot be NULL where the condition holds. */
function attributesRequiredBy(condition: Expression): Attribute[] {
  const rejectsNulls = isCallOf(condition, isNotNull, equal, ...INEQUALITIES);
  return rejectsNulls ? condition.children.filter((child) => child instanceof Attribute) : [];
}
