import { sqlStateOf } from "./sql-states.js";

/** The stretch of SQL text that something came from. */
export interface Origin {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

interface QueryErrorOptions {
  readonly origin?: Origin | undefined;
  readonly cause?: unknown;
  /** For an error from a cluster, whose class we may not know. */
  readonly sqlState?: string | undefined;
}

/** Every failure of a query. Programs should test `errorClass`, which is Spark's; the wording may change. */
export class QueryError extends Error {
  override readonly name = "QueryError";
  /** Spark's error class, such as `INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE`. */
  readonly errorClass: string;
  /** The five-character SQLSTATE of the error class. */
  readonly sqlState: string;
  /** @internal The message without its class and its excerpt. */
  readonly reason: string;
  /** @internal */
  readonly origin: Origin | undefined;

  /** @internal */
  constructor(errorClass: string, reason: string, options: QueryErrorOptions = {}) {
    const excerpt = options.origin === undefined ? "" : `\n${describeOrigin(options.origin)}`;
    super(`[${errorClass}] ${reason}${excerpt}`, options.cause === undefined ? {} : { cause: options.cause });
    this.errorClass = errorClass;
    this.sqlState = options.sqlState ?? sqlStateOf(errorClass);
    this.reason = reason;
    this.origin = options.origin;
  }
}

/** Points an error at `origin`, unless it already points somewhere nearer its cause. */
export function locate(error: unknown, origin: Origin | undefined): unknown {
  if (origin === undefined || !(error instanceof QueryError) || error.origin !== undefined) {
    return error;
  }
  return new QueryError(error.errorClass, error.reason, { origin, cause: error.cause });
}

/** Something that Spark has and we lack. */
export function unsupported(feature: string, origin?: Origin): QueryError {
  return new QueryError("UNSUPPORTED_FEATURE", `${feature} is not supported.`, { origin });
}

/** A broken invariant: our fault, never the query's. */
export function internalError(reason: string, cause?: unknown): QueryError {
  return new QueryError("INTERNAL_ERROR", reason, { cause });
}

const EXCERPT_CONTEXT = 60;

function describeOrigin({ text, start, end }: Origin): string {
  const lineStart = start === 0 ? 0 : text.lastIndexOf("\n", start - 1) + 1;
  const nextBreak = text.indexOf("\n", start);
  const lineEnd = nextBreak < 0 ? text.length : nextBreak;
  const lineNumber = text.slice(0, lineStart).split("\n").length;

  const from = Math.max(lineStart, start - EXCERPT_CONTEXT);
  const to = Math.min(lineEnd, start + 2 * EXCERPT_CONTEXT);
  const excerpt = text.slice(from, to).replaceAll("\t", " ").trimEnd();
  const carets = "^".repeat(Math.max(1, Math.min(end, to) - start));
  return `line ${lineNumber}, column ${start - lineStart + 1}:\n  ${excerpt}\n  ${" ".repeat(start - from)}${carets}`;
}

/** What `make` gives, or `undefined` where it raises a query's error: for work done ahead, which no row may need. */
export function unlessFailing<Result>(make: () => Result): Result | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof QueryError) return undefined;
    throw error;
  }
}
