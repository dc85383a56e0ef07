import { QueryError } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";

/** A reader's or a writer's options. Names match in any letter case, and any value may be given as text. */
export class Options {
  private readonly values = new Map<string, unknown>();

  /** An option that is not `known` is refused: ignoring it could change the rows without a word. */
  constructor(given: Readonly<Record<string, unknown>>, known: readonly string[], purpose: string) {
    const knownKeys = new Set(known.map((name) => name.toLowerCase()));
    for (const [name, value] of Object.entries(given)) {
      if (value === undefined || value === null) continue;
      if (!knownKeys.has(name.toLowerCase())) {
        const reason = `The option \`${name}\` is not supported for ${purpose}.${suggestion(name, known)}`;
        throw new QueryError("UNSUPPORTED_FEATURE", reason);
      }
      this.values.set(name.toLowerCase(), value);
    }
  }

  raw(name: string): unknown {
    return this.values.get(name.toLowerCase());
  }

  /** The first of these synonyms that is set. */
  text(...names: string[]): string | undefined {
    const value = names.map((name) => this.raw(name)).find((candidate) => candidate !== undefined);
    return value === undefined ? undefined : String(value);
  }

  boolean(name: string): boolean | undefined {
    const choice = this.choice(name, ["true", "false"]);
    return choice === undefined ? undefined : choice === "true";
  }

  number(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (text.trim() === "" || !(Number(text) >= 0)) throw invalidOption(name, text, "a number from 0 up");
    return Number(text);
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const choice = choices.find((candidate) => candidate.toLowerCase() === text.trim().toLowerCase());
    if (choice === undefined) throw invalidOption(name, text, `one of ${choices.join(", ")}`);
    return choice;
  }
}

export function invalidOption(name: string, value: string, expected: string): QueryError {
  const reason = `The option \`${name}\` must be ${expected}, not ${JSON.stringify(value)}.`;
  return new QueryError("INVALID_OPTIONS.INVALID_VALUE", reason);
}
