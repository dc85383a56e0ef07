import { takingTurns } from "../../runtime/scheduling/turns.js";
import { fromArrow, isArrowTable } from "../sources/formats/arrow/from-arrow.js";
import { splitName } from "../sql/parser.js";
import type { QuerySyntax } from "../sql/syntax.js";
import { LONG, type StructType } from "../types/data-type.js";
import type { Settings } from "../types/settings.js";
import { invalidArgument, isPlainObject, requireString, schemaOf, unexpectedArgument } from "./arguments.js";
import type { SqlParameters } from "../backends/backend.js";
import { type Column, parsedColumn } from "./column.js";
import { type CompiledExpression, compileExpression, type KernelResult } from "./compiled-expression.js";
import type { Configuration } from "../catalog/configuration.js";
import { type DataFrame, toDataFrame } from "./data-frame.js";
import { DataFrameReader } from "./files.js";
import { Frame } from "./frame.js";
import { importerOf } from "./input/importers.js";
import { literalOf } from "./input/literals.js";
import { detached, importData } from "./input/local-data.js";
import type { ActionOptions } from "./output/options.js";
import { SessionCatalog } from "./session-catalog.js";
import { checkOptions, type SessionOptions } from "./session-options.js";
import { SessionState } from "./session-state.js";
import { callOf, literalSyntax } from "../sql/syntax-builders.js";
import { UdfRegistration } from "./udf.js";
import { conformed } from "./verbs/columns.js";

/**
 * The entry point: settings, tables and functions. Two sessions share none of them.
 *
 * @example
 * const spark = new Session();
 * const masks = await spark.sql("SELECT id, ~id AS mask FROM range(:count)", { count: 3 });
 * await masks.show();
 */
export class Session {
  /** The settings. */
  readonly conf: Configuration;
  /** Opens files. */
  readonly read: DataFrameReader;
  /** Names JavaScript functions for use in SQL. */
  readonly udf: UdfRegistration;
  /** The functions, tables and views. */
  readonly catalog: SessionCatalog;
  readonly #state: SessionState;

  constructor(options: SessionOptions = {}) {
    checkOptions(options);
    const state = new SessionState(options);
    this.#state = state;
    this.conf = state.configuration;
    this.read = new DataFrameReader(state, toDataFrame);
    this.udf = new UdfRegistration(state);
    this.catalog = new SessionCatalog(state);
    for (const [key, value] of Object.entries(options.config ?? {})) this.conf.set(key, value);
  }

  /**
   * A session whose queries run on a Spark cluster, through its Spark Connect server. Paths are the cluster's.
   *
   * @param address Such as `sc://host:15002`, or `sc://host:443/;use_ssl=true;token=...`.
   * @param options `config` applies. Those that tune the embedded engine are ignored.
   */
  static async connect(address: string, options: SessionOptions = {}): Promise<Session> {
    if (typeof address !== "string") throw invalidArgument("The address must be a connection string.");
    checkOptions(options);
    const session = new Session({ ...options, config: {} });
    session.conf.leaveToCluster();
    for (const [key, value] of Object.entries(options.config ?? {})) session.conf.set(key, value);
    const { RemoteBackend } = await import("../backends/connect/node/remote-backend.js");
    session.#state.backend = await RemoteBackend.connect(address, session.#state);
    return session;
  }

  /**
   * Analyses a query, which runs when its rows are asked for; or runs a command, which `signal` can cancel.
   *
   * @param parameters An object for `:name` markers, or an array for `?` markers, of values that `lit` takes.
   *   They never become SQL text or generated code.
   */
  sql(text: string, parameters: object = {}, options: ActionOptions = {}): Promise<DataFrame> {
    return takingTurns(() => this.#runSql(text, parameters, options));
  }

  async #runSql(text: string, parameters: object, options: ActionOptions): Promise<DataFrame> {
    this.#state.requireOpen();
    options.signal?.throwIfAborted();
    const began = performance.now();
    const analyzed = await this.#state.backend.sql(
      requireString("The SQL text", text),
      this.#parametersOf(parameters),
      options,
    );
    const provenance = { sql: text, analysisMilliseconds: performance.now() - began };
    return toDataFrame(new Frame(this.#state, analyzed, provenance));
  }

  /** A table or a view. */
  table(name: string): DataFrame {
    const parts = splitName(requireString("The table's name", name));
    return toDataFrame(new Frame(this.#state, this.#state.backend.table(parts)));
  }

  /** One BIGINT column, `id`, that counts from 0 up to `end`, which is left out. */
  range(end: number | bigint): DataFrame;
  /** One BIGINT column, `id`, that counts from `start` by `step` up to `end`, which is left out. */
  range(start: number | bigint, end: number | bigint, step?: number | bigint): DataFrame;
  range(first: number | bigint, end?: number | bigint, step: number | bigint = 1): DataFrame {
    const toLong = importerOf(LONG, false, {
      settings: this.#state.settings(),
      place: "the arguments of range()",
    });
    const bounds = end === undefined ? [0, first, step] : [first, end, step];
    return this.#query({
      kind: "tableFunction",
      call: callOf(
        "range",
        bounds.map((bound) => literalSyntax(toLong(bound), LONG)),
      ),
    });
  }

  /**
   * A DataFrame over a copy of the data.
   *
   * @param data Row objects, row arrays or single values; an object of arrays or typed arrays; or an Arrow table.
   * @param schema DDL such as `"id INT, name STRING"`, a `StructType`, or only the names. Types that are not given
   *   are inferred from all the values, by the rules of `lit`. A missing key is NULL.
   * @example
   * spark.createDataFrame([{ id: 1, name: "Ada" }, { id: 2 }]);
   * spark.createDataFrame({ flags: Int32Array.of(5, 6) });
   */
  createDataFrame(data: object, schema?: string | readonly string[] | StructType): DataFrame {
    const state = this.#state;
    const settings = state.settings();
    const wanted = schema === undefined ? undefined : schemaOrNames(schema, settings);
    if (isArrowTable(data)) {
      const table = fromArrow(data);
      const frame = Frame.ofBatches(state, table.schema, table.batches.map(detached));
      return toDataFrame(wanted === undefined ? frame : conformed(frame, wanted));
    }
    const imported = importData(data, wanted, settings);
    return toDataFrame(Frame.ofBatches(state, imported.schema, [detached(imported.batch)]));
  }

  /**
   * Compiles one expression to a synchronous function over arrays.
   *
   * @example
   * const kind = spark.compile<Int32Array>("(flags >> 4) & 7", "flags INT");
   * kind({ flags: Int32Array.of(0x35, 0x7f) }).values; // Int32Array [3, 7]
   */
  compile<Values = KernelResult["values"]>(
    expression: Column | string,
    schema: StructType | string,
  ): CompiledExpression<Values> {
    const inputs = schemaOf(schema, this.#state.settings());
    return compileExpression(parsedColumn(expression), inputs, this.#state) as CompiledExpression<Values>;
  }

  /** Cancels the session's running queries, and releases what it holds on a cluster. Its DataFrames can no longer run. */
  async close(): Promise<void> {
    await this.#state.close();
  }

  #query(syntax: QuerySyntax): DataFrame {
    return toDataFrame(new Frame(this.#state, this.#state.analyze(syntax)));
  }

  #parametersOf(parameters: object): SqlParameters {
    const isList = Array.isArray(parameters);
    if (!isList && !isPlainObject(parameters)) {
      throw unexpectedArgument("The parameters", "an object or an array", parameters);
    }
    const listed: readonly unknown[] = isList ? [...parameters] : [];
    const named = new Map<string, unknown>(isList ? [] : Object.entries(parameters));
    const settings = this.#state.settings();
    const lookup: SqlParameters["lookup"] = (key) => {
      const value = typeof key === "string" ? named.get(key) : listed[key];
      const place = typeof key === "string" ? `the parameter :${key}` : `parameter number ${key + 1}`;
      return value === undefined ? undefined : literalOf(value, place, settings, true);
    };
    return { keys: isList ? listed.map((_, position) => position) : [...named.keys()], lookup };
  }
}

function schemaOrNames(
  schema: string | readonly string[] | StructType,
  settings: Settings,
): StructType | string[] {
  if (Array.isArray(schema)) return schema.map((name) => requireString("A column's name", name));
  return schemaOf(schema as string | StructType, settings);
}
