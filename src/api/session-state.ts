import { type AnalysisEnvironment, type Analyzed, analyzeQuery } from "../analyzer/index.js";
import { Engine, type EngineOptions } from "../execution/engine.js";
import type { Provenance } from "../execution/query-report.js";
import type { Declaration } from "../expressions/declaration.js";
import type { IoContext } from "../sources/files/format.js";
import type { QuerySyntax } from "../sql/syntax.js";
import type { Settings } from "../types/settings.js";
import type { Backend, Execution } from "../backends/backend.js";
import { Catalog } from "../catalog/catalog.js";
import { Configuration } from "../catalog/configuration.js";

export type ParameterLookup = AnalysisEnvironment["parameter"];

interface StateOptions extends EngineOptions {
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
  /** Where queries run. `Session.connect` replaces it before any has. */
  backend: Backend;

  constructor(
    readonly options: StateOptions,
    backendFor: (state: SessionState) => Backend,
  ) {
    this.engine = new Engine(options);
    this.backend = backendFor(this);
  }

  /** The configuration and the clock as they are now. */
  settings(): Settings {
    return { ...this.configuration.snapshot(), database: this.catalog.currentDatabase };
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

  execution(analyzed: Analyzed, provenance?: Provenance): Execution {
    this.requireOpen();
    return this.backend.execution(analyzed, provenance);
  }

  ioContext(): IoContext {
    this.requireOpen();
    return { settings: this.settings(), tasks: this.engine.tasks };
  }

  requireOpen(): void {
    this.engine.requireOpen();
  }

  async close(): Promise<void> {
    this.engine.close();
    await this.backend.close();
  }
}
