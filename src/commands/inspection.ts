/** SHOW, DESCRIBE and EXPLAIN. */
import { QueryError } from "../../runtime/errors.js";
import { suggestion } from "../../runtime/suggest.js";
import type { Analyzed } from "../analyzer/index.js";
import { fieldsOf } from "../expressions/attribute.js";
import { BUILT_IN_FUNCTIONS, findBuiltIn } from "../functions/registry.js";
import type { ColumnDefinition, ShowSyntax } from "../sql/commands.js";
import { syntaxTreeString } from "../sql/print-query.js";
import { BOOLEAN, STRING } from "../types/data-type.js";
import { tooLarge } from "../types/text/limits.js";
import { GLOBAL_DATABASE, isTemporary } from "../catalog/catalog.js";
import { type CommandContext, type CommandOf, report } from "./command-context.js";
import { analyzeSql } from "./files.js";

const MAX_PATTERN_LENGTH = 1000;

export function show({ what, database, pattern }: ShowSyntax, context: CommandContext): Analyzed {
  const { catalog, settings } = context;
  if (pattern !== undefined && pattern.length > MAX_PATTERN_LENGTH) {
    throw tooLarge(MAX_PATTERN_LENGTH, "characters in its pattern");
  }
  const matching = (names: Iterable<string>): string[] =>
    [...new Set(names)].filter((name) => pattern === undefined || matchesPattern(name, pattern)).sort();
  const column = (title: string, names: Iterable<string>): Analyzed =>
    report(
      { [title]: STRING },
      matching(names).map((name) => [name]),
    );

  switch (what) {
    case "databases":
      return column("namespace", catalog.databaseNames());
    case "functions":
      return column("function", [...builtInNames(), ...context.state.functions.keys()]);
    case "systemFunctions":
      return column("function", builtInNames());
    case "userFunctions":
      return column("function", context.state.functions.keys());
    case "tables":
    case "views": {
      const isGlobal = database?.join(".").toLowerCase() === GLOBAL_DATABASE;
      const named = isGlobal ? GLOBAL_DATABASE : database && catalog.requireDatabase(database, settings);
      const rows = [named ?? catalog.currentDatabase, ""].flatMap((container) => {
        const entries = [...catalog.entriesIn(container)];
        const temporary = isTemporary({ database: container });
        const listed = entries.filter(([, { kind }]) => what === "tables" || temporary || kind === "view");
        return matching(listed.map(([name]) => name)).map((name) => [container, name, temporary]);
      });
      return report(
        { namespace: STRING, [what === "tables" ? "tableName" : "viewName"]: STRING, isTemporary: BOOLEAN },
        rows,
      );
    }
  }
}

function builtInNames(): string[] {
  return BUILT_IN_FUNCTIONS.filter(({ declaration }) => declaration.internal !== true).map(
    ({ name }) => name,
  );
}

/** Greedy matching of the pieces between stars, which no pattern can make slow. */
function matchesPattern(name: string, pattern: string): boolean {
  const text = name.toLowerCase();
  return pattern
    .trim()
    .toLowerCase()
    .split("|")
    .some((alternative) => {
      const [head, ...pieces] = alternative.split("*");
      const tail = pieces.pop();
      if (tail === undefined) return text === head;
      if (!text.startsWith(head)) return false;
      let position = head.length;
      for (const piece of pieces) {
        const found = text.indexOf(piece, position);
        if (found < 0) return false;
        position = found + piece.length;
      }
      return text.slice(position).endsWith(tail);
    });
}

function columnsOf(
  name: readonly string[],
  { catalog, settings }: CommandContext,
): readonly ColumnDefinition[] {
  const { entry } = catalog.require(name, settings);
  return entry.table?.columns ?? fieldsOf(entry.relation(settings).plan.output);
}

export function showColumns({ name }: CommandOf<"showColumns">, context: CommandContext): Analyzed {
  return report(
    { col_name: STRING },
    columnsOf(name, context).map((column) => [column.name]),
  );
}

export function describeTable({ name }: CommandOf<"describeTable">, context: CommandContext): Analyzed {
  const rows = columnsOf(name, context).map(columnRow);
  const partitionCount =
    context.catalog.require(name, context.settings).entry.table?.partitionColumnCount ?? 0;
  if (partitionCount === 0) return description(rows);
  const headings = [
    ["# Partition Information", "", ""],
    ["# col_name", "data_type", "comment"],
  ];
  return description([...rows, ...headings, ...rows.slice(-partitionCount)]);
}

export async function describeQuery(
  { query }: CommandOf<"describeQuery">,
  context: CommandContext,
): Promise<Analyzed> {
  return description(fieldsOf((await analyzeSql(query, context)).plan.output).map(columnRow));
}

function columnRow({ name, dataType, comment }: ColumnDefinition): (string | null)[] {
  return [name, dataType.simpleString(), comment ?? null];
}

function description(rows: readonly (readonly (string | null)[])[]): Analyzed {
  return report({ col_name: STRING, data_type: STRING, comment: STRING }, rows);
}

export function describeFunction(
  { name, extended }: CommandOf<"describeFunction">,
  { state }: CommandContext,
): Analyzed {
  const key = name.toLowerCase();
  const declaration = state.functions.get(key) ?? findBuiltIn(key);
  if (declaration === undefined) {
    throw new QueryError(
      "UNRESOLVED_ROUTINE",
      `There is no function \`${name}\`.${suggestion(name, builtInNames())}`,
    );
  }
  const { parameters, doc, examples } = declaration;
  const lines = [`Function: ${key}`, `Usage: ${key}(${Object.keys(parameters).join(", ")}) - ${doc}`];
  if (extended) {
    const shown = examples.map(
      ([query, result]) => `\n  > SELECT ${query};\n    ${result.replaceAll("\n", "\n    ")}`,
    );
    lines.push(`Examples:${shown.join("")}`);
  }
  return report(
    { function_desc: STRING },
    lines.map((line) => [line]),
  );
}

export async function explain(
  { mode, query }: CommandOf<"explain">,
  context: CommandContext,
): Promise<Analyzed> {
  const execution = context.state.query(await analyzeSql(query, context));
  const text =
    mode === "analyze"
      ? await execution.analyzeString(context.run)
      : execution.explainString(mode, syntaxTreeString(query));
  return report({ plan: STRING }, [[text]]);
}
