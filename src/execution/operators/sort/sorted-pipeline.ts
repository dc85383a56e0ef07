/** Sorts and windows order row numbers, not rows: the stage above reads the stored columns through them. */
import { code, type Code, join, term, TRUE } from "../../../../codegen/code.js";
import { loadOperand, referToVector } from "../../../../codegen/columns.js";
import { INT64_RANGE } from "../../../../codegen/range.js";
import { AS_BOOLEAN, named, present } from "../../../../codegen/operand.js";
import { createTable } from "../../../../runtime/columns/table.js";
import {
  type Batch,
  BATCH_ROWS,
  createVector,
  sliceVector,
  type Vector,
} from "../../../../runtime/columns/vector.js";
import type { Task } from "../../../../runtime/scheduling/task.js";
import { Attribute } from "../../../expressions/attribute.js";
import type { Expression } from "../../../expressions/expression.js";
import { rangeOfType } from "../../../expressions/representation.js";
import { CaseWhen } from "../../../functions/conditionals/case-when.js";
import { listOf } from "../../../plans/logical-plan.js";
import { BOOLEAN, INT } from "../../../types/data-type.js";
import { extended, type FusedOperator, type Pipeline, pipelineOver } from "../../stages/pipeline.js";
import { MIN_PREFETCHED_LENGTH, prefetchSlots } from "../../stages/prefetch.js";
import type { StageContext } from "../../stages/stage-context.js";

/** The rows of more columns would leave the cache before they are read. */
const MAX_PREFETCHED_COLUMNS = 12;

/** A column that is in sorted order already. Its range is measured here. */
export interface AddedColumn {
  readonly attribute: Attribute;
  readonly vector: Vector;
  /** Set if `vector` holds row numbers: the column that they pick from, and the value for a negative one. */
  readonly picks?: { readonly from: Vector; readonly otherwise: Expression | undefined } | undefined;
}

/** A pipeline over the given `rows` of the `stored` columns. It fetches them ahead if most rows are going to be read. */
export function* inOrder(
  rows: Int32Array,
  stored: readonly Expression[],
  whole: Batch,
  added: readonly AddedColumn[] = [],
  readsMostRows = true,
): Task<Pipeline> {
  const rowNumbers: Vector = {
    kind: "int",
    values: rows,
    nulls: null,
    pool: null,
    min: 0,
    max: whole.length,
  };
  const batches: Batch[] = [];
  for (let start = 0; start < rows.length; start += BATCH_ROWS) {
    const end = Math.min(rows.length, start + BATCH_ROWS);
    const measured = added.map(({ vector }) => {
      const { kind, values, nulls, pool } = sliceVector(vector, start, end);
      return createVector(kind, values, nulls, pool);
    });
    batches.push({ length: end - start, columns: [sliceVector(rowNumbers, start, end), ...measured] });
    yield;
  }

  const rowNumber = new Attribute("row", INT, false);
  const sources = added.map(({ attribute, picks }) =>
    picks === undefined ? attribute : new Attribute("pickedRow", INT, false),
  );
  const table = createTable([rowNumbers.kind, ...added.map(({ vector }) => vector.kind)], batches);
  const reading: FusedOperator = {
    expressions: [],
    describe: () => `Read ${listOf(stored.filter((column) => column instanceof Attribute))} in sorted order`,
    fanOut: 1,
    consume(stage, next) {
      const row = stage.builder.constant("sortedRow", stage.lookup(rowNumber).value);
      stored.forEach((column, ordinal) => bindStored(stage, column, whole.columns[ordinal], row));
      next();
      if (readsMostRows && whole.length > MIN_PREFETCHED_LENGTH) {
        prefetchColumns(stage, rowNumber, whole.columns);
      }
    },
  };
  const picking = added.flatMap(({ attribute, picks }, index) =>
    picks === undefined ? [] : pickOperator(attribute, sources[index], picks.from, picks.otherwise),
  );
  return extended(pipelineOver(table, [rowNumber, ...sources]), reading, ...picking);
}

/** An expression that was stored, as a key or an argument, need not be computed again. */
function bindStored(stage: StageContext, column: Expression, vector: Vector, row: Code): void {
  if (column instanceof Attribute) return stage.bindColumns([column], [vector], row);
  if (!column.deterministic || !stage.expects(column)) return;
  const access = referToVector(stage.builder, vector, rangeOfType(column.dataType));
  stage.builder.remember(column.semanticKey, named(stage.builder, "computed", loadOperand(access, row)));
}

/** For those of the columns that the code after this has turned out to read. */
function prefetchColumns(stage: StageContext, rowNumber: Attribute, columns: readonly Vector[]): void {
  const { builder } = stage;
  const referenced = new Set(builder.references.map(({ value }) => value));
  const read = columns.filter(({ values }) => referenced.has(values) && !Array.isArray(values));
  if (read.length === 0 || read.length > MAX_PREFETCHED_COLUMNS) return;
  prefetchSlots(stage, [rowNumber], TRUE, ([{ value: row }]) => {
    const loads = read.flatMap((vector) => {
      const { values, words, nulls } = referToVector(builder, vector, INT64_RANGE);
      const value = words === undefined ? code`${values}[${row}]` : code`${words}[2 * ${row}]`;
      return nulls === undefined ? [value] : [value, code`${nulls}[${row}]`];
    });
    return join(loads, code` ^ `);
  });
}

function pickOperator(
  attribute: Attribute,
  source: Attribute,
  from: Vector,
  otherwise: Expression | undefined,
): FusedOperator {
  const picked = otherwise === undefined ? attribute : new Attribute("picked", attribute.dataType, true);
  const isMissing = new Attribute("isMissing", BOOLEAN, false);
  const choice = otherwise && new CaseWhen([{ when: isMissing, then: otherwise }], picked);
  return {
    expressions: choice === undefined ? [] : [choice],
    describe: () => `Read ${attribute} from the row that the window picked`,
    fanOut: 1,
    consume(stage, next) {
      const row = stage.builder.constant("pickedRow", stage.lookup(source).value);
      stage.bindColumns([picked], [from], row, true);
      if (choice !== undefined) {
        stage.bind(isMissing, present(term`${row} < 0`, AS_BOOLEAN));
        stage.bind(attribute, named(stage.builder, "picked", stage.generate(choice)));
      }
      next();
    },
  };
}
