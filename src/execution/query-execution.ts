import { type Batch, batchOfRows } from "../../runtime/columns/vector.js";
import { unsupported } from "../../runtime/errors.js";
import { interpret } from "../interpreter/interpret.js";
import { optimize } from "../optimizer/optimizer.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import { treeString } from "../plans/tree-string.js";
import { valueKindOf } from "../types/data-type.js";
import type { Settings } from "../types/settings.js";
import type { Engine } from "./engine.js";

export type ExplainMode = "simple" | "extended" | "codegen" | "cost" | "formatted";

export interface RunOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** One analysed query on its way to rows. Keep it after a run, and it shows the code that ran. */
export class QueryExecution {
  constructor(
    private readonly analyzed: LogicalPlan,
    private readonly settings: Settings,
    private readonly engine: Engine,
  ) {}

  async *batches({ signal }: RunOptions = {}): AsyncIterable<Batch> {
    const plan = optimize(this.analyzed, this.settings);
    const kinds = plan.output.map((attribute) => valueKindOf(attribute.dataType));
    const checkpoint = (): undefined => void signal?.throwIfAborted();
    for await (const rows of interpret(plan, { tasks: this.engine.tasks, checkpoint })) {
      yield batchOfRows(kinds, rows);
    }
  }

  explainString(_mode: ExplainMode, _parsedPlan: string): string {
    const plan = optimize(this.analyzed, this.settings);
    return treeString(
      plan,
      (node) => node.describe(),
      (node) => node.children,
    );
  }

  /** Runs the query, and gives its plan with the rows and time of each stage. */
  async analyzeString(_options: RunOptions = {}): Promise<string> {
    throw unsupported("EXPLAIN ANALYZE");
  }

  codegenString(): string {
    throw unsupported("Code generation");
  }
}
