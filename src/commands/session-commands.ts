/** SET, and the commands on databases. */
import { QueryError } from "../../runtime/errors.js";
import type { Analyzed } from "../analyzer/index.js";
import { STRING } from "../types/data-type.js";
import { namesMatch } from "../types/settings.js";
import { CATALOG_NAME, DEFAULT_DATABASE } from "../catalog/catalog.js";
import { type CommandContext, type CommandOf, report } from "./command-context.js";

export function set({ key, value }: CommandOf<"set">, { state, settings }: CommandContext): Analyzed {
  if (key !== undefined && value !== undefined) state.configuration.set(key, value);
  const keys = key === undefined ? [...settings.entries.keys()].sort() : [key];
  const rows = keys.map((each) => [each, state.configuration.get(each) ?? "<undefined>"]);
  return report({ key: STRING, value: STRING }, rows);
}

export function reset({ key }: CommandOf<"reset">, { state, settings }: CommandContext): void {
  for (const each of key === undefined ? settings.entries.keys() : [key]) state.configuration.unset(each);
}

export function use({ name }: CommandOf<"use">, { catalog, settings }: CommandContext): void {
  if (name.length === 1 && namesMatch(name[0], CATALOG_NAME, settings)) return;
  catalog.currentDatabase = catalog.requireDatabase(name, settings);
}

export function createDatabase(
  { name, ifNotExists }: CommandOf<"createDatabase">,
  { catalog, settings }: CommandContext,
): void {
  if (!ifNotExists || catalog.findDatabase(name, settings) === undefined) {
    catalog.createDatabase(name, settings);
  }
}

export function dropDatabase(
  { name, ifExists, cascade }: CommandOf<"dropDatabase">,
  { catalog, settings }: CommandContext,
): void {
  if (ifExists && catalog.findDatabase(name, settings) === undefined) return;
  const database = catalog.requireDatabase(name, settings);
  if (database === DEFAULT_DATABASE) {
    throw new QueryError("UNSUPPORTED_FEATURE.DROP_DATABASE", "The default database cannot be dropped.");
  }
  if (!cascade && catalog.entriesIn(database).size > 0) {
    throw new QueryError(
      "SCHEMA_NOT_EMPTY",
      `The database \`${database}\` is not empty. Add CASCADE to drop all that it holds.`,
    );
  }
  catalog.dropDatabase(database);
}
