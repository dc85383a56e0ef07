import { namesMatch, type Settings } from "../../types/settings.js";
import type { Resolved } from "../resolved.js";

interface Definition {
  readonly name: string;
  /** Gives the table for one more use. */
  readonly read: () => Resolved;
}

/** The tables that one WITH has defined so far, inside those of the WITHs around it. */
export class WithScope {
  /** By their names in lower case. */
  private readonly definitions = new Map<string, Definition[]>();

  constructor(private readonly outer: WithScope | undefined) {}

  add(definition: Definition): void {
    this.definitions.set(definition.name.toLowerCase(), [...this.namedLike(definition.name), definition]);
  }

  /** Whether this WITH itself has a table of exactly this name. */
  defines(name: string): boolean {
    return this.namedLike(name).some((each) => each.name === name);
  }

  find(name: string, settings: Settings): Definition | undefined {
    const own = this.namedLike(name).findLast((each) => namesMatch(each.name, name, settings));
    return own ?? this.outer?.find(name, settings);
  }

  names(): string[] {
    const own = [...this.definitions.values()].flat().map(({ name }) => name);
    return [...(this.outer?.names() ?? []), ...own];
  }

  private namedLike(name: string): readonly Definition[] {
    return this.definitions.get(name.toLowerCase()) ?? [];
  }
}
