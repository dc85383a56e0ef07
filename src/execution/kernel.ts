import { compile } from "../../codegen/compile.js";
import { formatListing } from "../../codegen/print.js";
import { type ColumnLayout, fitsLayout, layoutOf } from "../../runtime/columns/layout.js";
import { allocate } from "../../runtime/columns/storage.js";
import type { Table } from "../../runtime/columns/table.js";
import { type Batch, createVector, rowsOf, type Vector, vectorOf } from "../../runtime/columns/vector.js";
import { withoutPause } from "../../runtime/scheduling/steps.js";
import { type RowBufferSpec, textBuildersFor } from "../../runtime/stages/row-buffer.js";
import { runThrough, type StageFunction } from "../../runtime/stages/runner.js";
import type { Attribute } from "../expressions/attribute.js";
import type { Expression } from "../expressions/expression.js";
import { valueKindOf } from "../types/data-type.js";
import type { Resources } from "./resources.js";
import { type GeneratedStage, generateStage } from "./stages/generate-stage.js";
import { pipelineOver } from "./stages/pipeline.js";
import { RowSink } from "./stages/row-sink.js";
import { placeholderTable } from "./tables.js";

export interface Kernel {
  (batch: Batch): Vector;
  /** The code for the latest batch; before any, for columns about which only the types are known. */
  readonly source: string;
}

/** A stage of one expression, which is generated again whenever a batch falls outside what it was made for. */
export function compileKernel(
  expression: Expression,
  attributes: readonly Attribute[],
  resources: Resources,
): Kernel {
  const generate = (table: Table): GeneratedStage<RowBufferSpec> =>
    generateStage(pipelineOver(table, attributes), new RowSink([expression]));
  let stage = generate(placeholderTable(attributes));
  let layouts: readonly ColumnLayout[] | undefined;

  const runCompiled = (batch: Batch): Vector => {
    if (layouts?.every((layout, ordinal) => fitsLayout(batch.columns[ordinal], layout)) !== true) {
      layouts = batch.columns.map(layoutOf);
      stage = generate({ layouts, batches: [batch], rowCount: batch.length });
    }
    const [{ kind, storage, nullable, pool }] = stage.spec.columns;
    // The caller keeps the arrays, so the stage writes to new ones and not to a RowBuffer's.
    const output = {
      count: 0,
      texts: textBuildersFor(stage.spec.columns),
      values: [allocate(storage, batch.length)],
      nulls: [nullable ? new Uint8Array(batch.length) : null],
    };
    const references = stage.references.map(({ value }) => value);
    const run = compile(stage.source) as StageFunction<typeof output>;
    withoutPause(runThrough(run, references, { batch, start: 0, end: batch.length, firstRow: 0 }, output));
    return createVector(kind, output.values[0], output.nulls[0], output.texts[0]?.finish() ?? pool);
  };

  const runInterpreted = (batch: Batch): Vector => {
    const ids = attributes.map((attribute) => attribute.id);
    const values = rowsOf(batch).map((row) => expression.eval({ get: (id) => row[ids.indexOf(id)] }));
    return vectorOf(valueKindOf(expression.dataType), values);
  };

  const kernel = resources.interpretedBecause === undefined ? runCompiled : runInterpreted;
  return Object.defineProperty(kernel, "source", { get: () => formatListing(stage.listing) }) as Kernel;
}
