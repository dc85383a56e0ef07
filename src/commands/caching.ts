/** CACHE, UNCACHE and REFRESH. */
import { paced } from "../../runtime/scheduling/task.js";
import { fieldsOf } from "../expressions/attribute.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import { nameSql } from "../types/text/quoting.js";
import { allBatches, type CommandContext, type CommandOf, relationOf } from "./command-context.js";
import { MemoryTable } from "../sources/memory/memory-table.js";
import { createView } from "./views.js";

export async function cache({ name, query }: CommandOf<"cache">, context: CommandContext): Promise<void> {
  const { catalog, settings } = context;
  if (query !== undefined) {
    await createView({ kind: "createView", name, scope: "temporary", ifExists: "fail", query }, context);
  }
  const { entry } = catalog.require(name, settings);
  if (entry.table !== undefined || catalog.cache.has(entry)) return;

  const source = entry.relation(settings);
  const copy = new MemoryTable(`${nameSql(name)} (cached)`, fieldsOf(source.plan.output));
  const version = catalog.version;
  copy.append(await allBatches(source, context));
  await paced(copy.pack(), context.run.signal);
  const isDerived = entry.isLateBound === true || !isOnlyFiles(source.plan);
  if (catalog.version === version) catalog.cache.set(entry, { relation: relationOf(copy), isDerived });
}

function isOnlyFiles(plan: LogicalPlan): boolean {
  return plan.kind === "relation" && plan.source.lastSeen.chunks === undefined;
}

export function uncache(
  { name, ifExists }: CommandOf<"uncache">,
  { catalog, settings }: CommandContext,
): void {
  if (ifExists && !catalog.has(name, settings)) return;
  catalog.cache.delete(catalog.require(name, settings).entry);
}

export async function refresh(
  { name }: CommandOf<"refresh">,
  { catalog, settings }: CommandContext,
): Promise<void> {
  const { entry } = catalog.require(name, settings);
  await entry.refresh?.();
  catalog.changed(entry);
}
