/** Runs a session's queries on a Spark cluster, through Spark Connect. */
import { type Batch, valuesOf } from "../../../../runtime/columns/vector.js";
import { QueryError, unsupported } from "../../../../runtime/errors.js";
import type { Analyzed } from "../../../analyzer/index.js";
import type { RunOptions } from "../../../execution/resources.js";
import type { FileFormat, ReadOptions, SourceInput, WriteOptions } from "../../../sources/files/format.js";
import { firstWord } from "../../../sql/scripts.js";
import type { StructType } from "../../../types/data-type.js";
import type { Backend, Execution, SqlParameters } from "../../backend.js";
import { type ExplainMode, schemaOfQuery } from "../../../commands/command-context.js";
import type { Engine } from "../../../engine/engine.js";
import { parseAddress } from "../address.js";
import { typeFrom, type TypeMessage } from "../data-types.js";
import { quotedName } from "../expressions.js";
import { readMessage, writeMessage } from "../file-options.js";
import { placeholderFor } from "../leaves.js";
import type { Message } from "../messages.js";
import { sqlMessage } from "../parameters.js";
import { relationMessage } from "../relations.js";
import { arrowBatches, type ExecuteResponse, resultBatches } from "../results.js";
import { Connection, type Request } from "./connection.js";
import { Outbox } from "./outbox.js";

const EXPLAIN_MODES = { simple: 1, extended: 2, codegen: 3, cost: 4, formatted: 5 };

interface AnalyzeResponse {
  readonly schema: { readonly type: TypeMessage };
  readonly explain: { readonly text: string };
}

export class RemoteBackend implements Backend {
  readonly #outbox: Outbox;

  private constructor(
    private readonly state: Engine,
    private readonly connection: Connection,
  ) {
    this.#outbox = new Outbox(connection, state.configuration);
  }

  static async connect(address: string, state: Engine): Promise<RemoteBackend> {
    // These protect a host from its SQL, and only the cluster could enforce them there.
    if (state.options.readOnly === true) throw unsupported("The option `readOnly` on a cluster");
    if (state.options.fileAccess !== undefined) throw unsupported("The option `fileAccess` on a cluster");
    const backend = new RemoteBackend(state, await Connection.open(parseAddress(address, process.env)));
    try {
      await backend.#outbox.open();
      return backend;
    } catch (error) {
      await backend.close();
      throw error;
    }
  }

  async sql(text: string, parameters: SqlParameters, { signal }: RunOptions): Promise<Analyzed> {
    const input = { sql: sqlMessage(text, parameters, this.state.settings()) };
    const word = firstWord(text);
    if (word === "SELECT") return this.#placeholder(input, signal);
    const run = (): Promise<ExecuteResponse> => this.#command({ sql: { input } }, signal);
    const { sqlResult } = await (/^(RE)?SET$/.test(word) ? this.#outbox.mirroringSettings(run) : run());
    // A command has run, and its rows come back as a relation. A query has not.
    return this.#placeholder(sqlResult?.relation.local ? sqlResult.relation : input, signal);
  }

  table(name: readonly string[]): Analyzed {
    const relation = { read: { table: { id: quotedName(name) } } };
    const [response] = this.#ask<AnalyzeResponse>(schemaRequest(relation));
    return placeholderFor(relation, typeFrom(response.schema.type) as StructType, name);
  }

  tableExists(name: readonly string[]): boolean {
    return this.#askCatalog({ tableExists: { id: quotedName(name) } });
  }

  createTempView(name: string, query: Analyzed, replace: boolean): void {
    const createView = { input: this.#relation(query), name: viewName(name), replace };
    const request: Request = {
      method: "ExecutePlan",
      fields: { plan: { command: { createView } } },
      isOnce: !replace,
    };
    if (replace) this.#outbox.add(request);
    else this.#ask(request);
  }

  dropTempView(name: string): boolean {
    return this.#askCatalog({ dropTempView: { id: name } });
  }

  registerFunction(name: string): never {
    throw unsupported(`Running the JavaScript function \`${name}\` on a cluster`);
  }

  async read(format: FileFormat, input: SourceInput, options: ReadOptions): Promise<Analyzed> {
    return this.#placeholder(readMessage(format, input, options));
  }

  async write(
    query: Analyzed,
    format: FileFormat,
    path: string,
    options: WriteOptions,
    { signal }: RunOptions,
  ): Promise<void> {
    await this.#command(writeMessage(this.#namedRelation(query), format, path, options), signal);
  }

  async cache(query: Analyzed, { signal }: RunOptions): Promise<Analyzed> {
    const command = { checkpoint: { input: this.#namedRelation(query), isLocal: true, isEager: true } };
    const { checkpoint } = await this.#command(command, signal);
    return placeholderFor({ cached: checkpoint?.cached }, schemaOfQuery(query));
  }

  execution(query: Analyzed): Execution {
    const root = this.#relation(query);
    const explainString = (mode: ExplainMode): string => {
      const fields = { explain: { plan: { root }, mode: EXPLAIN_MODES[mode] } };
      return this.#ask<AnalyzeResponse>({ method: "AnalyzePlan", fields })[0].explain.text;
    };
    return {
      batches: ({ signal } = {}): AsyncIterable<Batch> =>
        resultBatches(this.#execute({ root }, signal), schemaOfQuery(query)),
      explainString,
      codegenString: () => explainString("codegen"),
      analyzeString: () => Promise.reject(unsupported('On a cluster, explain("analyze")')),
    };
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  #relation(query: Analyzed): Message {
    return relationMessage(query, this.state.settings());
  }

  /** With the very names that the DataFrame shows, generated ones included. */
  #namedRelation(query: Analyzed): Message {
    return { rename: { input: this.#relation(query), names: query.plan.output.map(({ name }) => name) } };
  }

  async #placeholder(relation: Message, signal?: AbortSignal): Promise<Analyzed> {
    this.state.requireOpen();
    await this.#outbox.flush();
    const [response] = await this.connection.send<AnalyzeResponse>(schemaRequest(relation), signal);
    return placeholderFor(relation, typeFrom(response.schema.type) as StructType);
  }

  async *#execute(plan: Message, signal?: AbortSignal): AsyncGenerator<ExecuteResponse> {
    this.state.requireOpen();
    await this.#outbox.flush();
    yield* this.connection.execute(plan, signal);
  }

  /** Gives the fields of all the responses together. */
  async #command(command: Message, signal?: AbortSignal): Promise<ExecuteResponse> {
    const merged = {};
    for await (const response of this.#execute({ command }, signal)) Object.assign(merged, response);
    return merged;
  }

  #ask<Response>(request: Request): Response[] {
    this.state.requireOpen();
    this.#outbox.flushBlocking();
    return this.connection.sendBlocking(request);
  }

  #askCatalog(catalog: Message): boolean {
    const responses = this.#ask<ExecuteResponse>({
      method: "ExecutePlan",
      fields: { plan: { root: { catalog } } },
      isOnce: "dropTempView" in catalog,
    });
    const [batch] = responses.flatMap(({ arrow }) => (arrow ? arrowBatches(arrow.data) : []));
    if (batch === undefined) throw new QueryError("REMOTE_ERROR", "Spark's catalog gave no answer.");
    return valuesOf(batch.columns[0])[0] === true;
  }
}

function schemaRequest(root: Message): Request {
  return { method: "AnalyzePlan", fields: { schema: { plan: { root } } } };
}

/** Spark parses a view's name, and other servers take it as it stands. */
function viewName(name: string): string {
  return /^[a-z_]\w*$/i.test(name) ? name : quotedName([name]);
}
