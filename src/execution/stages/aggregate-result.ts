import { code, term } from "../../../codegen/code.js";
import { quotientHalfUp } from "../../../codegen/division.js";
import { narrowTo, rangeOf, scaleUp } from "../../../codegen/integers.js";
import { nullSafe } from "../../../codegen/null-safe.js";
import {
  AS_FLOAT,
  asInteger,
  isInteger,
  type Operand,
  present,
  toBigInt,
  toNumber,
} from "../../../codegen/operand.js";
import { SAFE_RANGE, within } from "../../../codegen/range.js";
import { isAveragedAsDoubles } from "../../../runtime/scalars/numbers/decimal-mean.js";
import type { AggregateCall } from "../../expressions/aggregate-call.js";
import type { CodegenContext } from "../../expressions/codegen-context.js";
import { type Expression, type Printer, Unevaluable } from "../../expressions/expression.js";
import { fromExact, rangeOfType } from "../../expressions/representation.js";
import type { DataType } from "../../types/data-type.js";
import { referToAggregator, stateFrom } from "./aggregator-code.js";
import { generateGathered } from "./gathering-code.js";

/** An aggregate's value, from the states of its folds: a sum, a sum and a count, lists, or an aggregator's own. */
export class AggregateResult extends Unevaluable {
  readonly dataType: DataType;
  readonly nullable: boolean;

  constructor(
    private readonly call: AggregateCall,
    children: readonly Expression[],
  ) {
    super(children);
    this.dataType = call.dataType;
    this.nullable = call.nullable;
  }

  withChildren(children: readonly Expression[]): Expression {
    return new AggregateResult(this.call, children);
  }

  override doGenCode(context: CodegenContext): Operand {
    const inputs = this.children.map((child) => () => context.generate(child));
    const { gathering } = this.call.aggregator;
    return nullSafe(context.builder, inputs, (states) =>
      gathering === undefined
        ? (this.inlineResult(context, states) ?? this.askAggregator(context, states))
        : generateGathered(context.builder, this.call, gathering, this.children, states),
    );
  }

  private inlineResult({ builder }: CodegenContext, [sum, count]: readonly Operand[]): Operand | undefined {
    const { inline } = this.call.aggregator;
    if (inline === "average" && this.dataType.kind === "double") {
      return present(term`${toNumber(sum)} / ${toNumber(count)}`, AS_FLOAT);
    }
    const [{ dataType: input }] = this.call.args;
    if (inline === "average" && input.kind === "decimal" && this.dataType.kind === "decimal") {
      const scaled = scaleUp(builder, sum, this.dataType.scale - input.scale);
      if (isAveragedAsDoubles(input.precision)) {
        const mean = code`runtime.meanAsDoubles(${toNumber(sum)}, ${toNumber(count)}, ${input.scale})`;
        return present(builder.constant("mean", mean), asInteger(rangeOfType(this.dataType)));
      }
      if (!within(rangeOf(scaled), rangeOfType(this.dataType))) return undefined;
      return quotientHalfUp(builder, scaled, narrowTo(count, { min: 1n, max: SAFE_RANGE.max }));
    }
    const fits = !isInteger(sum.representation) || within(rangeOf(sum), rangeOfType(this.dataType));
    return inline === "sum" && fits ? sum : undefined;
  }

  private askAggregator({ builder }: CodegenContext, states: readonly Operand[]): Operand {
    const [first, count] = states;
    const aggregator = referToAggregator(builder, this.call);
    const state =
      this.call.aggregator.inline === undefined
        ? stateFrom(
            builder,
            this.call,
            states.map(({ value }) => value),
          )
        : code`runtime.total(${toBigInt(first)}, ${this.children.length > 1 ? toNumber(count) : 1})`;
    const result = builder.constant("result", code`${aggregator}.result(${state})`);
    return fromExact(builder, result, this.dataType, this.nullable);
  }

  protected get identity(): string {
    return `result of ${this.call.semanticKey}`;
  }

  format(print: Printer): string {
    return `finish_${this.call.facts.name}(${this.children.map(print).join(", ")})`;
  }
}
