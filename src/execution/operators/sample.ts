import { code, type Code } from "../../../codegen/code.js";
import type { Task } from "../../../runtime/scheduling/task.js";
import type { Attribute } from "../../expressions/attribute.js";
import { isCallOf } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { rand } from "../../functions/math/random.js";
import { randomSeed } from "../../functions/math/seeds.js";
import { lessThan } from "../../functions/predicates/comparisons.js";
import { andOf, conjunctsOf } from "../../functions/predicates/logic.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { Filter } from "../../plans/operators.js";
import type { QueryRun } from "../query-run.js";
import type { Selection } from "../stages/pipeline.js";
import { FilterExec } from "./filter.js";
import { type Consumer, type PhysicalPlan, UnaryExec } from "./physical-plan.js";
import type { KeyFilter } from "./scan/key-filter.js";

/** For a filter that starts with `rand(seed) < fraction`, over all the rows of a table. */
export function planSample(
  { condition, child }: Filter,
  plan: (child: LogicalPlan) => PhysicalPlan,
): PhysicalPlan | undefined {
  const [test, ...others] = conjunctsOf(condition);
  if (!isCallOf(test, lessThan) || !givesEverySourceRow(child)) return undefined;
  const [draw, fraction] = test.children;
  if (!isCallOf(draw, rand) || !draw.children.every((seed) => seed instanceof Literal)) return undefined;
  const share = fraction instanceof Literal ? fraction.value : null;
  if (typeof share !== "number" || !(share >= 0 && share <= 1)) return undefined;
  const seed =
    draw.children.length === 0 ? undefined : BigInt((draw.children[0].value ?? 0) as number | bigint);
  const sample = new SampleExec(test, seed, share, plan(child));
  return others.length === 0 ? sample : new FilterExec(andOf(others), sample);
}

function givesEverySourceRow(plan: LogicalPlan): boolean {
  if (plan.kind !== "project") return plan.kind === "relation" || plan.kind === "series";
  return plan.expressions.every((column) => column.deterministic) && givesEverySourceRow(plan.child);
}

/** A row's draw follows from its position in the source, so the sample is a selection ahead of the stage's loop. */
class SampleExec extends UnaryExec {
  readonly output: readonly Attribute[] = this.child.output;

  constructor(
    private readonly condition: Expression,
    private readonly seed: bigint | undefined,
    private readonly fraction: number,
    child: PhysicalPlan,
  ) {
    super(child);
  }

  produce(run: QueryRun, _filters: readonly KeyFilter[], consume: Consumer): Task {
    const seed = this.seed ?? randomSeed();
    let position = 0;
    return this.child.produce(run, [], (pipeline) => {
      const selection = this.selectionFrom(position, seed);
      position += pipeline.source.rowCount;
      return consume({ ...pipeline, selection });
    });
  }

  private selectionFrom(position: number, seed: bigint): Selection {
    const { fraction } = this;
    return ({ builder }) => {
      const sampler = builder.scratch("sampler", { scratch: "sampler", seed, fraction });
      const offset = code`${builder.tunable("earlierRows", position)} + firstRow`;
      const test = { select: (rows: Code) => code`${sampler}.select(${rows}, start, end, ${offset})` };
      return { passes: [{ test, passRate: fraction, describe: () => this.describe() }], rest: [] };
    };
  }

  describe(): string {
    return `Filter ${this.condition}`;
  }
}
