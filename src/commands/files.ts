/** The only way from SQL text to the file system. */
import { locate, QueryError } from "../../runtime/errors.js";
import { type AnalysisEnvironment, type Analyzed, analyzeQuery } from "../analyzer/index.js";
import { accessDenied } from "../sources/files/format.js";
import { FILE_FORMATS, type FileFormat, openSource, type ReadOptions } from "../sources/files/index.js";
import type { TableProvider } from "../plans/table-provider.js";
import type { QuerySyntax } from "../sql/syntax.js";
import { type StatementContext, relationOf } from "./command-context.js";

const MAX_PATH_LENGTH = 4096;

/** The files that a query names, by their qualified names as JSON. */
export type NamedFiles = ReadonlyMap<string, Analyzed>;

export function fileFormatNamed(name: string): FileFormat | undefined {
  return FILE_FORMATS.find((format) => format === name.toLowerCase());
}

export async function openPermitted(
  format: FileFormat,
  path: string,
  options: ReadOptions,
  { state, run }: StatementContext,
): Promise<TableProvider> {
  if (path.length > MAX_PATH_LENGTH) {
    throw new QueryError("LIMIT_EXCEEDED.PATH_LENGTH", `A path has at most ${MAX_PATH_LENGTH} characters.`);
  }
  const permittedFolders = state.options.fileAccess ?? [];
  if (permittedFolders.length === 0) throw accessDenied(path);
  return openSource(format, path, options, { ...state.ioContext(), permittedFolders, signal: run.signal });
}

/** Opens each ``parquet.`path` `` beforehand, since analysis cannot wait. A database of that name wins. */
export async function openNamedFiles(context: StatementContext): Promise<NamedFiles> {
  const files = new Map<string, Analyzed>();
  for (const { name, origin } of context.tables) {
    const format = name.length === 2 ? fileFormatNamed(name[0]) : undefined;
    if (format === undefined) continue;
    const key = JSON.stringify(name);
    if (files.has(key)) continue;
    if (context.catalog.findDatabase([name[0]], context.settings) !== undefined) continue;
    try {
      files.set(key, relationOf(await openPermitted(format, name[1], {}, context)));
    } catch (error) {
      throw locate(error, origin);
    }
  }
  return files;
}

export function withFiles(environment: AnalysisEnvironment, files: NamedFiles): AnalysisEnvironment {
  if (files.size === 0) return environment;
  return {
    ...environment,
    lookupTable: (name) => files.get(JSON.stringify(name)) ?? environment.lookupTable(name),
  };
}

/** Analyses a query that was written in SQL, and so may name files. */
export async function analyzeSql(query: QuerySyntax, context: StatementContext): Promise<Analyzed> {
  const files = await openNamedFiles(context);
  return analyzeQuery(query, withFiles(context.state.environment(context.parameter), files));
}
