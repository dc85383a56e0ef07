import { QueryError } from "../../../runtime/errors.js";
import type { Analyzed } from "../../analyzer/index.js";
import type { Settings } from "../../types/settings.js";

/** The tables and views of one session. */
export class Catalog {
  private readonly temporaryViews = new Map<string, Analyzed>();

  lookup(name: readonly string[], settings: Settings): Analyzed | undefined {
    return name.length === 1 ? this.temporaryViews.get(keyOf(name[0], settings)) : undefined;
  }

  names(): string[] {
    return [...this.temporaryViews.keys()];
  }

  createTempView(name: string, view: Analyzed, replace: boolean, settings: Settings): void {
    const key = keyOf(name, settings);
    if (!replace && this.temporaryViews.has(key)) {
      throw new QueryError("TEMP_TABLE_OR_VIEW_ALREADY_EXISTS", `The view \`${name}\` already exists.`);
    }
    this.temporaryViews.set(key, view);
  }

  /** Whether there was such a view. */
  dropTempView(name: string, settings: Settings): boolean {
    return this.temporaryViews.delete(keyOf(name, settings));
  }
}

function keyOf(name: string, settings: Settings): string {
  return settings.caseSensitive ? name : name.toLowerCase();
}
