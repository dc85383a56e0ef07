/** Sorts and windows order row numbers, not rows: the stage above reads the stored columns through them. */
import { term } from "../../../../codegen/code.js";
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
import { CaseWhen } from "../../../functions/conditionals/case-when.js";
import { listOf } from "../../../plans/logical-plan.js";
import { BOOLEAN, INT } from "../../../types/data-type.js";
import { extended, type FusedOperator, type Pipeline, pipelineOver } from "../../stages/pipeline.js";

/** A column that is in sorted order already. Its range is measured here. */
export interface AddedColumn {
  readonly attribute: Attribute;
  readonly vector: Vector;
  /** Set if `vector` holds row numbers: the column that they pick from, and the value for a negative one. */
  readonly picks?: { readonly from: Vector; readonly otherwise: Expression | undefined } | undefined;
}

/** A pipeline over the given `rows` of whole columns. */
export function* inOrder(
  rows: Int32Array,
  attributes: readonly Attribute[],
  whole: Batch,
  added: readonly AddedColumn[] = [],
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
    describe: () => `Read ${listOf(attributes)} in sorted order`,
    fanOut: 1,
    consume(stage, next) {
      stage.bindColumns(
        attributes,
        whole.columns,
        stage.builder.constant("sortedRow", stage.lookup(rowNumber).value),
      );
      next();
    },
  };
  const picking = added.flatMap(({ attribute, picks }, index) =>
    picks === undefined ? [] : pickOperator(attribute, sources[index], picks.from, picks.otherwise),
  );
  return extended(pipelineOver(table, [rowNumber, ...sources]), reading, ...picking);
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
