import { choose, code, type Code, FALSE, invoke } from "../../../codegen/code.js";
import { outputColumnFor, storeOperand } from "../../../codegen/columns.js";
import { asInteger, named, type Operand, withoutList } from "../../../codegen/operand.js";
import { INT32_RANGE } from "../../../codegen/range.js";
import { EMPTY_VIEW } from "../../../codegen/strings.js";
import { BATCH_ROWS } from "../../../runtime/columns/vector.js";
import type { RowBufferSpec } from "../../../runtime/stages/row-buffer.js";
import { STAGE_IS_FULL } from "../../../runtime/stages/runner.js";
import { MORSEL_ROWS, type OutputColumn } from "../../../runtime/stages/state.js";
import type { ValueKind } from "../../../runtime/values.js";
import type { Expression } from "../../expressions/expression.js";
import { listOf } from "../../plans/logical-plan.js";
import { valueKindOf } from "../../types/data-type.js";
import type { Sink } from "./pipeline.js";
import { MAX_HOISTED_COLUMNS, type StageContext } from "./stage-context.js";

const COLUMNS_PER_FUNCTION = 25;

/** Writes a column for each expression into a `RowBuffer`, and stops the stage after `limit` rows. */
export class RowSink implements Sink {
  readonly dependsOnDivision = false;

  constructor(
    readonly expressions: readonly Expression[],
    private readonly limit = Infinity,
  ) {}

  consume(stage: StageContext): RowBufferSpec {
    const { builder } = stage;
    const isWide = this.expressions.length > MAX_HOISTED_COLUMNS;
    const count = builder.hoist("count", code`state.count`, code`let`);

    const columns = isWide ? this.storeInGroups(stage, count) : this.storeInline(stage, count);
    // Saved for each row, so that an error in a later one loses none.
    builder.emit(code`state.count = ++${count};`);

    if (stage.fanOut > 1) {
      const capacity = builder.hoist("capacity", code`state.capacity`);
      builder.emit(code`if (${count} === ${capacity}) ${count} = state.flush(${count});`);
    }
    if (this.limit !== Infinity) {
      const limit = builder.reference("limit", this.limit);
      const wanted = builder.hoist("wanted", code`${limit} - state.flushed - state.count`, code`let`);
      builder.when(code`--${wanted} === 0`, () => builder.emit(code`return ${STAGE_IS_FULL};`));
    }

    const mostRows = Math.max(1, stage.sourceRows) * stage.fanOut;
    return { kind: "rows", columns, capacity: Math.min(isWide ? MORSEL_ROWS : BATCH_ROWS, mostRows) };
  }

  describe(): string {
    return `Output ${listOf(this.expressions)}`;
  }

  private storeInline(stage: StageContext, count: Code): OutputColumn[] {
    const { builder } = stage;
    stage.preload(this.expressions);
    return this.expressions.map((expression, index) =>
      store(stage, expression, count, {
        values: () => builder.hoist("output", code`state.values[${index}]`),
        nulls: () => builder.hoist("outputNulls", code`state.nulls[${index}]`),
        texts: () => builder.hoist("outputTexts", code`state.texts[${index}]`),
      }),
    );
  }

  /** Spreads a wide projection over functions that are each small enough for V8 to optimise. */
  private storeInGroups(stage: StageContext, count: Code): OutputColumn[] {
    const { builder } = stage;
    const outputs = builder.hoist("outputs", code`state.values`);
    const outputNulls = builder.hoist("outputNulls", code`state.nulls`);
    const outputTexts = builder.hoist("outputTexts", code`state.texts`);
    const columns: OutputColumn[] = [];
    while (columns.length < this.expressions.length) {
      const group = this.expressions.slice(columns.length, columns.length + COLUMNS_PER_FUNCTION);
      const { statements } = builder.capture(() => {
        stage.preload(group);
        for (const expression of group) {
          const index = columns.length;
          const target = {
            values: () => code`${outputs}[${index}]`,
            nulls: () => code`${outputNulls}[${index}]`,
            texts: () => code`${outputTexts}[${index}]`,
          };
          columns.push(store(stage, expression, count, target));
        }
      });
      builder.emit(code`${builder.outline("columns", statements)};`);
    }
    return columns;
  }
}

function store(
  stage: StageContext,
  expression: Expression,
  position: Code,
  target: { values(): Code; nulls(): Code; texts(): Code },
): OutputColumn {
  const generated = withoutList(stage.builder, stage.generate(expression));
  const operand = generated.isNull === FALSE ? generated : named(stage.builder, "result", generated);
  const kind = valueKindOf(expression.dataType);
  const stored = isComputedText(operand, kind) ? addedToPool(stage, operand, target.texts()) : operand;
  const column = outputColumnFor(stored, kind);
  stage.builder.emit(
    ...storeOperand(stored, target.values(), column.nullable ? target.nulls() : undefined, position),
  );
  return column;
}

export function isComputedText({ representation }: Operand, kind: ValueKind): boolean {
  return kind === "string" && representation.kind !== "pooled";
}

/** The string's code in the pool that is being built. A NULL gets an entry too, so that the pool has one for each row. */
export function addedToPool({ builder }: StageContext, operand: Operand, pool: Code): Operand {
  const { value, isNull, representation } = operand;
  const added =
    representation.kind === "view"
      ? invoke(code`${pool}.addView`, choose(isNull, EMPTY_VIEW, value))
      : invoke(code`${pool}.addString`, choose(isNull, code`""`, value));
  return { value: builder.constant("entry", added), isNull, representation: asInteger(INT32_RANGE) };
}
