import { type Branch, firstMatch } from "../../../codegen/branches.js";
import { code, type Code, term } from "../../../codegen/code.js";
import { namedAfter, type Operand } from "../../../codegen/operand.js";
import { type Vector, vectorOf } from "../../../runtime/columns/vector.js";
import type { Task } from "../../../runtime/scheduling/task.js";
import type { Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { listOf } from "../../plans/logical-plan.js";
import type { Expand } from "../../plans/operators.js";
import { valueKindOf } from "../../types/data-type.js";
import { isIntegral } from "../../types/type-traits.js";
import type { QueryRun } from "../query-run.js";
import { extended, type FusedOperator } from "../stages/pipeline.js";
import type { StageContext } from "../stages/stage-context.js";
import { type Consumer, type PhysicalPlan, UnaryExec } from "./physical-plan.js";
import type { KeyFilter } from "./scan/key-filter.js";

interface Alternative {
  readonly expression: Expression;
  readonly turns: number[];
}

/** A loop over the projections, so that the code after it is generated once. */
export class ExpandExec extends UnaryExec implements FusedOperator {
  readonly expressions: readonly Expression[];
  readonly fanOut: number;
  /** By column; `undefined` for one that is a list of numbers. */
  private readonly alternatives: readonly (readonly Alternative[] | undefined)[];

  constructor(
    private readonly projections: Expand["projections"],
    readonly output: readonly Attribute[],
    child: PhysicalPlan,
  ) {
    super(child);
    this.alternatives = output.map((_, ordinal) =>
      this.isListOfNumbers(ordinal) ? undefined : this.alternativesOf(ordinal),
    );
    this.expressions = this.alternatives.flatMap(
      (column) => column?.map(({ expression }) => expression) ?? [],
    );
    this.fanOut = projections.length;
  }

  produce(run: QueryRun, _filters: readonly KeyFilter[], consume: Consumer): Task {
    return this.child.produce(run, [], (pipeline) => consume(extended(pipeline, this)));
  }

  consume(stage: StageContext, next: () => void): void {
    const { builder } = stage;
    stage.preload(this.expressions);
    const turn = builder.variable("projection");
    builder.block(code`for (let ${turn} = 0; ${turn} < ${this.fanOut}; ${turn}++)`, () => {
      stage.countWork();
      const operands = this.alternatives.map(
        (column, ordinal) =>
          column && namedAfter(builder, this.output[ordinal].name, this.generateColumn(stage, column, turn)),
      );
      for (const [ordinal, attribute] of this.output.entries()) {
        const operand = operands[ordinal];
        if (operand !== undefined) stage.bind(attribute, operand);
        else stage.bindColumns([attribute], [this.numbersOf(ordinal)], turn, false);
      }
      next();
    });
  }

  /** Such as the id of each grouping set, of which there can be too many to branch on. */
  private isListOfNumbers(ordinal: number): boolean {
    const isNumber = ({ [ordinal]: each }: readonly Expression[]): boolean =>
      each instanceof Literal && each.value !== null;
    return isIntegral(this.output[ordinal].dataType) && this.projections.every(isNumber);
  }

  private numbersOf(ordinal: number): Vector {
    const values = this.projections.map((projection) => (projection[ordinal] as Literal).value);
    return vectorOf(valueKindOf(this.output[ordinal].dataType), values);
  }

  private generateColumn(stage: StageContext, alternatives: readonly Alternative[], turn: Code): Operand {
    const { builder } = stage;
    if (alternatives.length === 1) return stage.generate(alternatives[0].expression);
    const choices = new Int32Array(this.fanOut);
    alternatives.forEach(({ turns }, index) => turns.forEach((each) => (choices[each] = index)));
    const choice = builder.constant("choice", code`${builder.reference("choices", choices)}[${turn}]`);
    const branches = alternatives.slice(1).map(({ expression }, index): Branch => () => ({
      condition: term`${choice} === ${index + 1}`,
      result: () => stage.generate(expression),
    }));
    return firstMatch(builder, branches, () => stage.generate(alternatives[0].expression));
  }

  /** The different expressions that a column has, each with the projections that have it. */
  private alternativesOf(ordinal: number): Alternative[] {
    const alternatives = new Map<string, Alternative>();
    this.projections.forEach(({ [ordinal]: expression }, turn) => {
      const alternative = alternatives.get(expression.semanticKey) ?? { expression, turns: [] };
      alternative.turns.push(turn);
      alternatives.set(expression.semanticKey, alternative);
    });
    return [...alternatives.values()];
  }

  describe(): string {
    return `Expand ${listOf(this.projections.map(listOf))}, ${listOf(this.output)}`;
  }
}
