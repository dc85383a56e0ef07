/** What one run of a query did. The `onQuery` option of a session receives it. */
export interface QueryReport {
  /** The SQL text that the DataFrame began as, if it did. It holds no parameter values. */
  readonly sql: string | undefined;
  /** The time of each phase. */
  readonly milliseconds: {
    /** Parsing, and resolving names and types. */
    readonly analysis: number;
    readonly optimization: number;
    /** Generating and compiling code. */
    readonly compilation: number;
    /** The rest, with the time spent waiting for a turn on the thread, but not for the reader. */
    readonly execution: number;
  };
  /** The rows that the query produced before it ended. */
  readonly rows: number;
  /** The most working memory that the query held, as counted against `memoryLimit`. */
  readonly peakMemoryBytes: number;
  readonly spilledBytes: number;
  /** The stages whose compiled code was reused, and those that had to be compiled. */
  readonly codeCache: { readonly hits: number; readonly misses: number };
  /** The most threads that one stage ran on. */
  readonly threads: number;
  /** Each way in which the query ran more slowly than the session's options ask. */
  readonly fallbacks: readonly { readonly to: "interpreter" | "one thread"; readonly reason: string }[];
  /** What the query failed or was cancelled with. A reader that leaves a stream is no error. */
  readonly error: unknown;
}

/** @internal Where an analysed query came from. */
export interface Provenance {
  readonly sql?: string | undefined;
  readonly analysisMilliseconds: number;
}

/** @internal The counters of one run. */
export class QueryMetrics {
  optimizationMilliseconds = 0;
  compilationMilliseconds = 0;
  readerMilliseconds = 0;
  rows = 0;
  threads = 1;
  error: unknown;
  readonly codeCache = { hits: 0, misses: 0 };
  readonly fallbacks: QueryReport["fallbacks"][number][] = [];
  memory: { readonly peak: number; readonly spilledBytes?: number } = { peak: 0 };
  private readonly began = performance.now();

  report(provenance: Provenance | undefined): QueryReport {
    const { optimizationMilliseconds: optimization, compilationMilliseconds: compilation } = this;
    const execution = performance.now() - this.began - optimization - compilation - this.readerMilliseconds;
    return {
      sql: provenance?.sql,
      milliseconds: { analysis: provenance?.analysisMilliseconds ?? 0, optimization, compilation, execution },
      rows: this.rows,
      peakMemoryBytes: Math.ceil(this.memory.peak),
      spilledBytes: this.memory.spilledBytes ?? 0,
      codeCache: this.codeCache,
      threads: this.threads,
      fallbacks: this.fallbacks,
      error: this.error,
    };
  }
}
