import { gatherBatches } from "../../runtime/columns/gather.js";
import type { Batch } from "../../runtime/columns/vector.js";
import { INT_MAX } from "../../runtime/values.js";
import { paced } from "../../runtime/scheduling/task.js";
import { schemaOfQuery } from "../commands/command-context.js";
import { syntaxTreeString } from "../sql/print-query.js";
import { INT, type StructType } from "../types/data-type.js";
import { requireChoice, requireCount } from "./arguments.js";
import type { Execution } from "../backends/backend.js";
import { DataFrameWriter } from "./files.js";
import type { Frame } from "./frame.js";
import { gatherRows } from "./output/gather.js";
import { lastRows } from "./output/last-rows.js";
import type { ActionOptions, CollectOptions, Row } from "./output/options.js";
import { rowSlices } from "./output/rows.js";
import { showText } from "./output/show.js";
import { callOf, literalSyntax } from "../sql/syntax-builders.js";
import { limited } from "./verbs/rows.js";

const EXPLAIN_MODES = ["simple", "extended", "codegen", "cost", "formatted"] as const;
const DEFAULT_SHOWN_ROWS = 20;
const DEFAULT_CELL_WIDTH = 20;

/** How much `explain` tells. `"extended"` adds the parsed, analyzed and optimized plans to the physical one. */
export type ExplainMode = (typeof EXPLAIN_MODES)[number];

/** A view of the code that a query compiles to. */
interface DebugView {
  /** Prints each fused stage with its numbered JavaScript source. */
  codegen(): void;
  /** The text that `codegen()` prints. */
  codegenString(): string;
}

// Naming Flechette's own type would make every user compile its declarations, which fail under `strict`.
/** The commonest members of an Arrow table. */
interface ArrowResult {
  readonly schema: { readonly fields: readonly unknown[] };
  readonly numRows: number;
  readonly numCols: number;
  getChildAt(index: number): unknown;
  /** An object for each row. */
  toArray(): Row[];
  /** An array for each column, by name. */
  toColumns(): Record<string, ArrayLike<unknown>>;
}

type ArrayRowOptions = CollectOptions & { readonly rows: "arrays" };

/** The half of a DataFrame that runs its query or describes it. */
export abstract class DataFrameActions {
  readonly #frame: Frame;
  #schema: StructType | undefined;
  /** Once the query has run, `explain` and `debug` show the code that ran. */
  #latestRun: Execution | undefined;

  /** @internal */
  constructor(frame: Frame) {
    this.#frame = frame;
  }

  /** @internal */
  get frame(): Frame {
    return this.#frame;
  }

  /** The name, type and nullability of each column. */
  get schema(): StructType {
    return (this.#schema ??= schemaOfQuery(this.#frame.analyzed));
  }

  /** The names of the columns. */
  get columns(): string[] {
    return this.schema.fields.map((field) => field.name);
  }

  /** The name of each column with the name of its type. */
  get dtypes(): [name: string, type: string][] {
    return this.schema.fields.map((field) => [field.name, field.dataType.simpleString()]);
  }

  /** Writes the rows to files. */
  get write(): DataFrameWriter {
    return new DataFrameWriter(this.#frame);
  }

  /** The generated code. */
  get debug(): DebugView {
    const codegenString = (): string => this.#inspected().codegenString();
    return { codegenString, codegen: () => console.log(codegenString()) };
  }

  /**
   * Runs the query and gives all its rows.
   *
   * @example
   * const rows = await orders.collect<{ id: number; total: number }>({ values: "plain" });
   */
  collect<R = unknown[]>(options: ArrayRowOptions): Promise<R[]>;
  collect<R = Row>(options?: CollectOptions): Promise<R[]>;
  collect(options: CollectOptions = {}): Promise<unknown[]> {
    return gatherRows(this.stream(options), options.signal);
  }

  /**
   * Runs the query and gives its rows an array at a time. Work goes on only as fast as the reader takes them,
   * and stops when the reader leaves.
   *
   * @example
   * for await (const rows of orders.stream({ values: "json" })) await send(rows);
   */
  stream<R = unknown[]>(options: ArrayRowOptions): AsyncIterable<R[]>;
  stream<R = Row>(options?: CollectOptions): AsyncIterable<R[]>;
  async *stream(options: CollectOptions = {}): AsyncIterable<unknown[]> {
    yield* rowSlices(this.batches(options), this.schema, options, this.#frame.settings);
  }

  /** The number of rows. */
  async count(options: ActionOptions = {}): Promise<number> {
    const counted = this.#frame.select([callOf("count", [literalSyntax(1, INT)])]);
    const [[count]] = await collectFrame<[bigint]>(counted, { ...options, rows: "arrays", values: "exact" });
    return Number(count);
  }

  /** The first `count` rows. */
  async take<R = Row>(count: number, options: CollectOptions = {}): Promise<R[]> {
    return collectFrame(limited(this.#frame, count), options);
  }

  /** The first row, if there is one. */
  first<R = Row>(options?: CollectOptions): Promise<R | undefined> {
    return this.take<R>(1, options).then(([row]) => row);
  }

  /** The first row; or, given a count, an array of the first rows. */
  head<R = Row>(): Promise<R | undefined>;
  head<R = Row>(count: number, options?: CollectOptions): Promise<R[]>;
  head(count?: number, options?: CollectOptions): Promise<unknown> {
    return count === undefined ? this.first() : this.take(count, options);
  }

  /** The last `count` rows. The whole query runs, but only they are kept. */
  async tail<R = Row>(count: number, options: CollectOptions = {}): Promise<R[]> {
    const batches = lastRows(this.batches(options), requireCount("The number of rows", count));
    const slices = rowSlices(batches, this.schema, options, this.#frame.settings);
    return (await gatherRows(slices, options.signal)) as R[];
  }

  /** Whether there are no rows. */
  async isEmpty(options: ActionOptions = {}): Promise<boolean> {
    const firstRow = limited(this.#frame.select([literalSyntax(1, INT)]), 1);
    return (await collectFrame(firstRow, options)).length === 0;
  }

  /** The rows as a `Table` of the Flechette library. Pass that type as the argument to see all its members. */
  async toArrow<Table extends ArrowResult = ArrowResult>(options: ActionOptions = {}): Promise<Table> {
    const { ArrowBuilder } = await import("../sources/formats/arrow/to-arrow.js");
    const builder = new ArrowBuilder(this.schema);

    for await (const batch of this.batches(options)) await paced(builder.add(batch), options.signal);
    const table: ArrowResult = builder.finish();
    return table as Table;
  }

  /**
   * Prints the first rows as a table.
   *
   * @param count How many: 20 by default.
   * @param truncate The longest cell: 20 characters by default, and any length with `false`.
   * @param vertical Prints a line for each value, which suits wide rows.
   */
  show(count?: number, truncate?: boolean | number, vertical?: boolean): Promise<void>;
  show(truncate: boolean): Promise<void>;
  async show(count?: number | boolean, truncate?: boolean | number, vertical?: boolean): Promise<void> {
    console.log(await this.showString(count as number, truncate, vertical));
  }

  /** The text that {@link show} prints. */
  showString(count?: number, truncate?: boolean | number, vertical?: boolean): Promise<string>;
  showString(truncate: boolean): Promise<string>;
  async showString(
    count: number | boolean = DEFAULT_SHOWN_ROWS,
    truncate: boolean | number = true,
    vertical = false,
  ): Promise<string> {
    if (typeof count === "boolean") return this.showString(DEFAULT_SHOWN_ROWS, count);
    const width = typeof truncate === "boolean" ? Number(truncate) * DEFAULT_CELL_WIDTH : truncate;
    const limit = requireCount("The number of rows", count);
    const style = { truncate: requireCount("The longest cell", width), vertical };
    const batches = await gatherBatches(
      limited(this.#frame, Math.min(limit + 1, INT_MAX))
        .execution()
        .batches(),
    );
    return showText(this.schema, batches, limit, style, this.#frame.settings);
  }

  /** Prints the schema as a tree. */
  printSchema(): void {
    console.log(this.schema.treeString());
  }

  /** Runs the query, and prints its plan with the rows and the time of each stage. */
  explain(mode: "analyze", options?: ActionOptions): Promise<void>;
  /** Prints the physical plan, with `*(n)` on fused operators. `true` is the same as `"extended"`. */
  explain(extendedOrMode?: boolean | ExplainMode): void;
  explain(mode?: boolean | ExplainMode | "analyze", options?: ActionOptions): Promise<void> | void {
    if (mode === "analyze") return this.explainString(mode, options).then((text) => console.log(text));
    return console.log(this.explainString(mode));
  }

  /** The text that {@link explain} prints. */
  explainString(mode: "analyze", options?: ActionOptions): Promise<string>;
  explainString(extendedOrMode?: boolean | ExplainMode): string;
  explainString(
    mode: boolean | ExplainMode | "analyze" = false,
    options?: ActionOptions,
  ): Promise<string> | string {
    if (mode === "analyze") return this.#startRun().analyzeString(options);
    if (typeof mode === "boolean") return this.explainString(mode ? "extended" : "simple");
    const checked = requireChoice("The mode", mode, EXPLAIN_MODES);
    const parsedPlan = checked === "extended" ? syntaxTreeString(this.#frame.analyzed.syntax) : "";
    return this.#inspected().explainString(checked, parsedPlan);
  }

  /** The columns and their types: `[id: bigint, name: string]`. */
  toString(): string {
    return `[${this.dtypes.map(([name, type]) => `${name}: ${type}`).join(", ")}]`;
  }

  /** @internal What Node's `console.log` shows. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `DataFrame ${this}`;
  }

  /** @internal */
  batches({ signal, onProgress }: ActionOptions): AsyncIterable<Batch> {
    signal?.throwIfAborted();
    return this.#startRun().batches({ signal, onProgress });
  }

  #startRun(): Execution {
    return (this.#latestRun = this.#frame.execution());
  }

  #inspected(): Execution {
    return this.#latestRun ?? this.#frame.execution();
  }
}

async function collectFrame<R>(frame: Frame, options: CollectOptions): Promise<R[]> {
  const schema = schemaOfQuery(frame.analyzed);
  const slices = rowSlices(frame.execution().batches(options), schema, options, frame.settings);
  return (await gatherRows(slices, options.signal)) as R[];
}
