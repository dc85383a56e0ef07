import { QueryError } from "../../runtime/errors.js";
import { type AnalysisEnvironment, type Analyzed, analyzeQuery } from "../analyzer/index.js";
import { Engine, type EngineOptions } from "../execution/engine.js";
import { QueryExecution } from "../execution/query-execution.js";
import type { Declaration } from "../expressions/declaration.js";
import type { IoContext } from "../io/format.js";
import type { QuerySyntax } from "../sql/syntax.js";
import type { Settings } from "../types/settings.js";
import { Catalog } from "./catalog/catalog.js";
import { Configuration } from "./configuration.js";

export type ParameterLookup = AnalysisEnvironment["parameter"];

export interface StateOptions extends EngineOptions {
  readonly fileAccess?: readonly string[] | undefined;
  readonly readOnly?: boolean | undefined;
}

/** All that a session holds, and the way from a syntax tree to a running query. */
export class SessionState {
  readonly configuration = new Configuration();
  readonly catalog = new Catalog();
  /** The user's functions, by their names in lower case. */
  readonly functions = new Map<string, Declaration>();
  readonly engine: Engine;
  private isClosed = false;

  constructor(readonly options: StateOptions) {
    this.engine = new Engine(options);
  }

  /** The configuration and the clock as they are now. */
  settings(): Settings {
    return this.configuration.snapshot();
  }

  environment(parameter: ParameterLookup = () => undefined): AnalysisEnvironment {
    const settings = this.settings();
    return {
      settings,
      parameter,
      lookupTable: (name) => this.catalog.lookup(name, settings),
      tableNames: () => this.catalog.names(),
      lookupFunction: (name) => this.functions.get(name.toLowerCase()),
    };
  }

  analyze(syntax: QuerySyntax, parameter?: ParameterLookup): Analyzed {
    return analyzeQuery(syntax, this.environment(parameter));
  }

  execution(analyzed: Analyzed): QueryExecution {
    this.requireOpen();
    return new QueryExecution(analyzed.plan, this.settings(), this.engine);
  }

  ioContext(): IoContext {
    this.requireOpen();
    return { settings: this.settings(), tasks: this.engine.tasks };
  }

  requireOpen(): void {
    if (this.isClosed) throw new QueryError("INVALID_HANDLE.SESSION_CLOSED", "The session is closed.");
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.engine.close();
  }
}
