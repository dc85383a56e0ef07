/** CREATE VIEW. A view keeps its query, and looks its tables up again for each statement that uses it. */
import { QueryError } from "../../runtime/errors.js";
import { type Analyzed, analyzedOf, analyzeQuery } from "../analyzer/index.js";
import { Alias, type Attribute } from "../expressions/attribute.js";
import { storeAssignmentCast } from "../functions/casts/cast.js";
import { Project } from "../plans/operators.js";
import type { CreateViewSyntax } from "../sql/commands.js";
import { namesMatch, type Settings } from "../types/settings.js";
import { nameSql } from "../types/text/quoting.js";
import { sameType } from "../types/type-traits.js";
import { alreadyExists, type Entry, isTemporary } from "../catalog/catalog.js";
import { type CommandContext, requireDistinctNames } from "./command-context.js";
import { type NamedFiles, openNamedFiles, withFiles } from "./files.js";

/** A chain of random views can double the plan at every step. */
const MAX_RANDOM_USES = 1000;

export async function createView(command: CreateViewSyntax, context: CommandContext): Promise<void> {
  const { catalog, settings } = context;
  const files = await openNamedFiles(context);
  const place = catalog.placeFor(command.name, command.scope, settings);
  const existing = catalog.entryAt(place);
  if (existing !== undefined && command.ifExists === "ignore") return;
  if (existing !== undefined && command.ifExists === "fail") throw alreadyExists(place);
  if (existing?.kind === "table" && !isTemporary(place)) {
    throw new QueryError(
      "EXPECT_VIEW_NOT_TABLE.NO_ALTERNATIVE",
      `${nameSql(command.name)} is a table, not a view.`,
    );
  }

  const analyze = viewAnalyzer(command, files, context);
  const analyzeFirst = (): Analyzed => analyze(settings, true);
  const first =
    existing === undefined ? analyzeFirst() : catalog.expand(existing, command.name, analyzeFirst);
  const original = first.plan.output;
  const names = columnNames(command, original, settings);

  // Once for each statement, however often it names the view; but each use of a random view draws its own values.
  const expansions = new WeakMap<Settings, { readonly analyzed: Analyzed; readonly count: number }>();
  const relation: Entry["relation"] = (statement) => {
    const last = expansions.get(statement);
    if (last?.analyzed.plan.deterministic === true) return last.analyzed;
    const count = (last?.count ?? 0) + 1;
    if (count > MAX_RANDOM_USES) {
      const reason = `The view ${nameSql(command.name)} is random, and a statement may read it only ${MAX_RANDOM_USES} times.`;
      throw new QueryError("LIMIT_EXCEEDED.PLAN_SIZE", reason);
    }
    const analyzed = conformed(analyze(statement, false), original, names, command, settings);
    expansions.set(statement, { analyzed, count });
    return analyzed;
  };
  catalog.put(place, { kind: "view", relation, isLateBound: true }, true);
}

/** The query is read under the settings that held when the view was made, but with each statement's clock. */
function viewAnalyzer(
  { name: viewName, query, scope }: CreateViewSyntax,
  files: NamedFiles,
  { state, catalog, settings, parameter }: CommandContext,
): (statement: Settings, isFirst: boolean) => Analyzed {
  const visibility = { database: catalog.currentDatabase, seesTemporary: scope !== "permanent" };
  return (statement, isFirst) => {
    const lookupTable = (name: readonly string[]): Analyzed | undefined => {
      const place = isFirst && scope === "permanent" ? catalog.locate(name, statement) : undefined;
      if (place !== undefined && isTemporary(place)) {
        const reason = `The view ${nameSql(viewName)} is not temporary, so it cannot read the temporary view ${nameSql(name)}.`;
        throw new QueryError("INVALID_TEMP_OBJ_REFERENCE", reason);
      }
      return catalog.lookup(name, statement, visibility);
    };
    const environment = {
      ...state.environment(parameter),
      settings: { ...settings, now: statement.now },
      lookupTable,
    };
    return analyzeQuery(query, withFiles(environment, files));
  };
}

function columnNames(
  { name, columns }: CreateViewSyntax,
  output: readonly Attribute[],
  settings: Settings,
): readonly string[] {
  if (columns !== undefined && columns.length !== output.length) {
    throw new QueryError(
      `CREATE_VIEW_COLUMN_ARITY_MISMATCH.${columns.length < output.length ? "TOO_MANY" : "NOT_ENOUGH"}_DATA_COLUMNS`,
      `The view ${nameSql(name)} names ${columns.length} columns, but its query gives ${output.length}.`,
    );
  }
  const names = columns ?? output.map((attribute) => attribute.name);
  requireDistinctNames(names, settings);
  return names;
}

/** Keeps the view's columns as they first were, though its tables have been replaced since. */
function conformed(
  { plan }: Analyzed,
  original: readonly Attribute[],
  names: readonly string[],
  { name: viewName }: CreateViewSyntax,
  settings: Settings,
): Analyzed {
  const columns = original.map(({ name, dataType }, index) => {
    const source =
      plan.output[index]?.name === name
        ? plan.output[index]
        : plan.output.find((attribute) => namesMatch(attribute.name, name, settings));
    if (source === undefined) {
      const reason = `The query of the view ${nameSql(viewName)} no longer gives the column \`${name}\`.`;
      throw new QueryError("INCOMPATIBLE_VIEW_SCHEMA_CHANGE", reason);
    }
    if (!sameType(source.dataType, dataType)) {
      return new Alias(storeAssignmentCast(source, dataType, settings, name), names[index]);
    }
    return source.name === names[index] ? source : new Alias(source, names[index]);
  });
  const isUnchanged =
    columns.length === plan.output.length && columns.every((column, index) => column === plan.output[index]);
  return analyzedOf(isUnchanged ? plan : new Project(columns, plan), nameSql(viewName));
}
