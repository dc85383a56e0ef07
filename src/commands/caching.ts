/** CACHE, UNCACHE and REFRESH. */
import type { LogicalPlan } from "../plans/logical-plan.js";
import { relationsIn } from "../plans/relations-in.js";
import { nameSql } from "../types/text/quoting.js";
import { type CommandContext, type CommandOf, relationOf, schemaOfQuery } from "./command-context.js";
import { cachedRows } from "../sources/memory/fixed-rows.js";
import { createView } from "./views.js";

export async function cache({ name, query }: CommandOf<"cache">, context: CommandContext): Promise<void> {
  const { catalog, settings } = context;
  if (query !== undefined) {
    await createView({ kind: "createView", name, scope: "temporary", ifExists: "fail", query }, context);
  }
  const { entry } = catalog.require(name, settings);
  if (entry.table !== undefined || catalog.isCached(entry)) return;

  const source = entry.relation(settings);
  const version = catalog.version;
  const rows = context.transaction.read(source);
  const copy = await cachedRows(schemaOfQuery(source), rows, context.run.signal, `${nameSql(name)} (cached)`);
  const isDerived = entry.isLateBound === true || !isOnlyFiles(source.plan);
  if (catalog.version === version) {
    catalog.cache(entry, { rows: copy, relation: relationOf(copy), isDerived });
  }
}

function isOnlyFiles(plan: LogicalPlan): boolean {
  return plan.kind === "relation" && plan.source.lastSeen.chunks === undefined;
}

export function uncache(
  { name, ifExists }: CommandOf<"uncache">,
  { catalog, settings }: CommandContext,
): void {
  if (ifExists && !catalog.has(name, settings)) return;
  catalog.uncache(catalog.require(name, settings).entry);
}

export async function refresh(
  { name }: CommandOf<"refresh">,
  { catalog, settings, state, run }: CommandContext,
): Promise<void> {
  const { entry } = catalog.require(name, settings);
  if (entry.refresh === undefined) {
    const tables = new Set(relationsIn(entry.relation(settings).plan).map(({ source }) => source));
    for (const table of tables) await table.refresh?.({ tasks: state.ioContext().tasks, signal: run.signal });
  } else {
    await entry.refresh();
  }
  catalog.changed(entry);
}
