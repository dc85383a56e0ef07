import { code, type Code, FALSE } from "../../../codegen/code.js";
import {
  type ColumnAccess,
  loadOperand,
  loadOperandOrNull,
  referToVector,
} from "../../../codegen/columns.js";
import type { ColumnLayout } from "../../../runtime/columns/layout.js";
import type { Vector } from "../../../runtime/columns/vector.js";
import type { Attribute } from "../../expressions/attribute.js";
import { CodegenContext } from "../../expressions/codegen-context.js";
import type { Expression } from "../../expressions/expression.js";
import { rangeOfType } from "../../expressions/representation.js";
import { readsOnly } from "../../plans/join-keys.js";
import { idsOf } from "../../plans/logical-plan.js";
import { memoization } from "./memoization.js";
import { fanOutOf, type Pipeline } from "./pipeline.js";
import type { Prefetch } from "./prefetch.js";
import { tabulation } from "./tabulation.js";

/** With more columns than this, a variable for each would make the stage too large for V8 to optimise. */
export const MAX_HOISTED_COLUMNS = 100;

/** What the operators of one stage generate their code with. */
export class StageContext extends CodegenContext {
  /** The position of the current row in its batch. */
  readonly row: Code = this.builder.variable("row");
  /** Statements for when the loop ends. */
  readonly epilogue: Code[] = [];
  readonly prefetches: Prefetch[] = [];
  readonly sourceRows: number;
  readonly fanOut: number;
  /** Counts the turns of inner loops, so that the stage can stop after much work on few rows. */
  work: Code = FALSE;
  private readonly sourceIds: ReadonlySet<number>;
  private readonly sourceColumns = new Map<number, () => ColumnAccess>();

  constructor(pipeline: Pipeline, expressions: readonly Expression[]) {
    super(expressions, [tabulation(pipeline.source.rowCount), memoization(pipeline.source.rowCount)]);
    this.sourceRows = pipeline.source.rowCount;
    this.fanOut = fanOutOf(pipeline);
    this.sourceIds = idsOf(pipeline.attributes);
    const isWide = pipeline.attributes.length > MAX_HOISTED_COLUMNS;
    const columns = isWide ? this.builder.hoist("columns", code`batch.columns`) : code`batch.columns`;
    pipeline.attributes.forEach((attribute, ordinal) => {
      const access = lazily(() =>
        this.sourceAccess(code`${columns}[${ordinal}]`, pipeline.source.layouts[ordinal], attribute, isWide),
      );
      this.sourceColumns.set(attribute.id, access);
      this.bindLazily(attribute, () => loadOperand(access(), this.row));
    });
  }

  private sourceAccess(vector: Code, layout: ColumnLayout, column: Attribute, isWide: boolean): ColumnAccess {
    const name = (hint: string, array: Code): Code =>
      isWide ? array : this.builder.label(this.builder.hoist(hint, array), `${column.name}_${hint}`);
    const values = name("values", code`${vector}.values`);
    const nulls = layout.nullable ? name("nulls", code`runtime.nullsOf(${vector})`) : undefined;
    const words =
      layout.storage === "bigint64" && !isWide ? name("words", code`runtime.wordsOf(${values})`) : undefined;
    return { layout, values, words, nulls, typeRange: rangeOfType(column.dataType) };
  }

  /** The arrays of one of the source's columns. */
  sourceColumn(id: number): ColumnAccess {
    return (this.sourceColumns.get(id) as () => ColumnAccess)();
  }

  readsOnlySource(expression: Expression): boolean {
    return readsOnly(expression, this.sourceIds);
  }

  /** Makes attributes read row `index` of whole columns; if `orNull`, a negative index gives NULLs. */
  bindColumns(
    attributes: readonly Attribute[],
    vectors: readonly Vector[],
    index: Code,
    orNull = false,
  ): void {
    attributes.forEach((attribute, ordinal) => {
      this.bindLazily(attribute, () => {
        const access = referToVector(
          this.builder,
          vectors[ordinal],
          rangeOfType(attribute.dataType),
          attribute.name,
        );
        return orNull ? loadOperandOrNull(access, index) : loadOperand(access, index);
      });
    });
  }

  /** The position of the current row in the stage's source. */
  sourcePosition(): Code {
    return this.builder.constant("position", code`firstRow + ${this.row}`);
  }

  countWork(): void {
    if (this.work === FALSE) this.work = this.builder.hoist("work", code`0`, code`let`);
    this.builder.emit(code`${this.work}++;`);
  }
}

function lazily<Result>(make: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= make());
}
