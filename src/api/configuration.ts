import { createSettings, type Settings } from "../types/settings.js";

export type ConfigValue = string | number | boolean;

/** A session's settings, under Spark's keys. `SET` and `RESET` change the same ones. */
export class Configuration {
  readonly #entries = new Map<string, string>();

  set(key: string, value: ConfigValue): void {
    this.#entries.set(key, String(value));
  }

  get(key: string): string | undefined {
    return this.#entries.get(key);
  }

  unset(key: string): void {
    this.#entries.delete(key);
  }

  /** @internal */
  snapshot(): Settings {
    return createSettings(this.#entries);
  }
}
