import { JobQueue } from "../../runtime/scheduling/job-queue.js";
import { type AnalysisEnvironment, type Analyzed, analyzeQuery } from "../analyzer/index.js";
import { Catalog } from "../catalog/catalog.js";
import { Configuration } from "../catalog/configuration.js";
import type { CommandSession, ParameterLookup } from "../commands/command-context.js";
import type { Provenance, QueryReport } from "../execution/query-report.js";
import { type ResourceOptions, Resources } from "../execution/resources.js";
import type { Declaration } from "../expressions/declaration.js";
import type { IoContext } from "../sources/files/format.js";
import type { QuerySyntax } from "../sql/syntax.js";
import type { Settings } from "../types/settings.js";
import { QueryExecution } from "./query-execution.js";
import { RunningStatements } from "./running-statements.js";

export interface EngineOptions extends ResourceOptions {
  readonly fileAccess?: readonly string[] | undefined;
  readonly readOnly?: boolean | undefined;
  readonly onQuery?: ((report: QueryReport) => void) | undefined;
}

/** All that a session holds in this process, and the way from a syntax tree to a running query. */
export class Engine implements CommandSession {
  readonly configuration = new Configuration();
  readonly catalog = new Catalog();
  readonly functions = new Map<string, Declaration>();
  readonly resources: Resources;
  readonly statements = new RunningStatements();
  /** Writes compute their rows side by side, and take effect one at a time. */
  readonly commits = new JobQueue();

  constructor(readonly options: EngineOptions) {
    this.resources = new Resources(options);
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

  query({ plan }: Analyzed, provenance?: Provenance): QueryExecution {
    this.requireOpen();
    const { resources, statements } = this;
    const publish = (report: QueryReport): void => this.publish(report);
    return new QueryExecution(plan, this.settings(), { resources, statements, publish }, provenance);
  }

  ioContext(): IoContext {
    this.requireOpen();
    return { settings: this.settings(), tasks: this.resources.tasks };
  }

  requireOpen(): void {
    this.statements.requireOpen();
  }

  /** A program may keep a closed session, or a DataFrame of it, and must not keep all its tables that way. */
  async close(): Promise<void> {
    this.statements.close();
    this.catalog.clear();
  }

  /** A fault in the observer must change neither the query's result nor its error. */
  private publish(report: QueryReport): void {
    const observe = async (): Promise<void> => this.options.onQuery?.(report);
    observe().catch((error: unknown) => console.error("The onQuery callback of a session failed:", error));
  }
}
