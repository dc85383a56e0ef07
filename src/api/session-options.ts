import { suggestion } from "../../runtime/suggest.js";
import type { QueryReport } from "../execution/query-report.js";
import { invalidArgument, isPlainObject, unexpectedArgument } from "./arguments.js";

/** How a {@link Session} is set up. */
export interface SessionOptions {
  /** Settings under Spark's keys, such as `spark.sql.ansi.enabled` and `spark.sql.session.timeZone`. */
  readonly config?: Readonly<Record<string, string | number | boolean>> | undefined;
  /**
   * `"auto"`, the default, compiles queries and interprets them where that is impossible.
   * With `"compiled"` such a fallback is an error, and `"interpreted"` never compiles.
   */
  readonly execution?: "auto" | "compiled" | "interpreted" | undefined;
  /** The threads that one query may keep busy: by default, the machine's, up to one for each 64 MiB of `memoryLimit`. */
  readonly threads?: number | undefined;
  /** The bytes of working memory that a query may use before it spills or fails. */
  readonly memoryLimit?: number | undefined;
  /** Where queries spill: by default, the system's temporary folder. */
  readonly spillDirectory?: string | undefined;
  /** The folders in which SQL text may name paths: by default, none. `read` and `write` are not restricted. */
  readonly fileAccess?: readonly string[] | undefined;
  /** Makes `sql` refuse every command that changes something, `SET` included. */
  readonly readOnly?: boolean | undefined;
  /** Called whenever a run of a query ends, well or badly. What it throws is logged, and affects no query. */
  readonly onQuery?: ((report: QueryReport) => void) | undefined;
}

type Check = readonly [expected: string, test: (value: unknown) => boolean];

const isString = (value: unknown): boolean => typeof value === "string";

const CHECKS: Readonly<Record<keyof SessionOptions, Check>> = {
  config: ["an object", isPlainObject],
  execution: [
    '"auto", "compiled" or "interpreted"',
    (value) => value === "auto" || value === "compiled" || value === "interpreted",
  ],
  threads: ["a whole number above 0", (value) => Number.isInteger(value) && (value as number) > 0],
  memoryLimit: ["a number of bytes above 0", (value) => typeof value === "number" && value > 0],
  spillDirectory: ["a path", isString],
  fileAccess: ["an array of paths", (value) => Array.isArray(value) && value.every(isString)],
  readOnly: ["a boolean", (value) => typeof value === "boolean"],
  onQuery: ["a function", (value) => typeof value === "function"],
};

/** @internal An unknown option is an error, since a misspelt `readOnly` must not pass in silence. */
export function checkOptions(options: SessionOptions): void {
  if (!isPlainObject(options)) throw unexpectedArgument("A session's options", "an object", options);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(CHECKS, name)) {
      throw invalidArgument(`A session has no option \`${name}\`.${suggestion(name, Object.keys(CHECKS))}`);
    }
    const [expected, test] = CHECKS[name as keyof SessionOptions];
    if (value !== undefined && !test(value)) {
      throw unexpectedArgument(`The option \`${name}\``, expected, value);
    }
  }
}
