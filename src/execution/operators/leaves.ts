import { add, fromNumber, integerConstant, multiply, narrowTo } from "../../../codegen/integers.js";
import { named } from "../../../codegen/operand.js";
import { rangeOver } from "../../../codegen/range.js";
import { createTable, splitBatch } from "../../../runtime/columns/table.js";
import { BATCH_ROWS, batchOfRows } from "../../../runtime/columns/vector.js";
import type { Task } from "../../../runtime/scheduling/task.js";
import type { Attribute } from "../../expressions/attribute.js";
import { EMPTY_ROW } from "../../expressions/expression.js";
import type { RangeRelation, Values } from "../../plans/leaves.js";
import { listOf } from "../../plans/logical-plan.js";
import type { QueryRun } from "../query-run.js";
import { extended, type FusedOperator, pipelineOver } from "../stages/pipeline.js";
import { kindsOf, placeholderTable } from "../tables.js";
import { type Consumer, PhysicalPlan } from "./physical-plan.js";
import type { KeyFilter } from "./scan/key-filter.js";

export class ValuesExec extends PhysicalPlan {
  readonly inputs = [];
  readonly output: readonly Attribute[];

  constructor(private readonly values: Values) {
    super();
    this.output = values.output;
  }

  produce(run: QueryRun, _filters: readonly KeyFilter[], consume: Consumer): Task {
    if (run.isPreview) return consume(pipelineOver(placeholderTable(this.output), this.output));
    const kinds = kindsOf(this.output);
    const rows = this.values.rows.map((row) => row.map((cell) => cell.eval(EMPTY_ROW)));
    return consume(pipelineOver(createTable(kinds, [batchOfRows(kinds, rows)]), this.output));
  }

  describe(): string {
    const { rows } = this.values;
    if (rows.length === 1 && this.output.length === 0) return "Scan OneRowRelation";
    return `LocalTableScan ${rows.length === 0 ? "<empty>, " : ""}${listOf(this.output)}`;
  }
}

const RANGE_CHUNK_ROWS = 2n ** 26n;

/** Stores nothing: its source is rows without columns, and each id is computed from the row's position. */
export class RangeExec extends PhysicalPlan {
  readonly inputs = [];
  readonly output: readonly Attribute[];

  constructor(private readonly range: RangeRelation) {
    super();
    this.output = range.output;
  }

  *produce(run: QueryRun, _filters: readonly KeyFilter[], consume: Consumer): Task {
    const { start, step, rowCount } = this.range;
    for (let done = 0n; done < rowCount; done += RANGE_CHUNK_ROWS) {
      const length = rowCount - done < RANGE_CHUNK_ROWS ? rowCount - done : RANGE_CHUNK_ROWS;
      const table = createTable([], splitBatch({ length: Number(length), columns: [] }, BATCH_ROWS));
      yield* consume(extended(pipelineOver(table, []), this.operatorFor(start + done * step, length)));
      if (run.isPreview) return;
    }
  }

  private operatorFor(first: bigint, length: bigint): FusedOperator {
    const { id, step } = this.range;
    return {
      expressions: [],
      fanOut: 1,
      describe: () => this.describe(),
      consume(stage, next) {
        const position = fromNumber(stage.sourcePosition(), { min: 0n, max: length - 1n });
        const distance = step === 1n ? position : multiply(stage.builder, position, integerConstant(step));
        const value = first === 0n ? distance : add(stage.builder, distance, integerConstant(first));
        stage.bind(
          id,
          named(stage.builder, "id", narrowTo(value, rangeOver([first, first + (length - 1n) * step]))),
        );
        next();
      },
    };
  }

  describe(): string {
    return this.range.describe();
  }
}
