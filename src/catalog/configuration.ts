import { findZone } from "../../runtime/scalars/datetime/zones.js";
import { QueryError, unsupported } from "../../runtime/errors.js";
import { createSettings, type Settings } from "../types/settings.js";
import { KNOWN_SETTINGS } from "./known-settings.js";

type ConfigValue = string | number | boolean;

const TIME_ZONE = "spark.sql.session.timeZone";

/** The settings that have a default. */
const DEFAULTS: ReadonlyMap<string, string> = new Map([
  ["spark.sql.ansi.enabled", "true"],
  ["spark.sql.caseSensitive", "false"],
  [TIME_ZONE, "UTC"],
]);

/** A session's settings, under Spark's keys. `SET` and `RESET` change the same ones. */
export class Configuration {
  readonly #entries = new Map<string, string>();

  #isEmbedded = true;

  /** Changes a setting, for what is analysed or run from now on. */
  set(key: string, value: ConfigValue): void {
    checkValue(key, String(value));
    if (this.#isEmbedded) requireFollowed(key, String(value));
    this.#entries.set(key, String(value));
  }

  /** A setting's value as text. For one that is not set: `fallback`, or else its own default, if it has one. */
  get(key: string, fallback: string): string;
  get(key: string): string | undefined;
  get(key: string, fallback?: string): string | undefined {
    return this.#entries.get(key) ?? fallback ?? DEFAULTS.get(key);
  }

  /** Returns a setting to its default. */
  unset(key: string): void {
    this.#entries.delete(key);
  }

  /** @internal A cluster follows every value that is valid. */
  leaveToCluster(): void {
    this.#isEmbedded = false;
  }

  /** @internal */
  snapshot(): Settings {
    return createSettings(this.#entries);
  }
}

function checkValue(key: string, text: string): void {
  if (key === TIME_ZONE) {
    if (findZone(text) !== undefined) return;
    throw new QueryError(
      "INVALID_CONF_VALUE.TIME_ZONE",
      `${key} needs a time zone, and '${text}' is not one.`,
    );
  }
  const valid = KNOWN_SETTINGS.get(key)?.valid;
  if (valid === undefined || valid.includes(text.trim().toUpperCase())) return;
  if (valid.includes("TRUE")) {
    throw new QueryError("INVALID_CONF_VALUE.TYPE_MISMATCH", `${key} needs true or false, not '${text}'.`);
  }
  throw new QueryError(
    "INVALID_CONF_VALUE.OUT_OF_RANGE_OF_OPTIONS",
    `${key} needs one of ${valid.join(", ")}, not '${text}'.`,
  );
}

function requireFollowed(key: string, text: string): void {
  if (KNOWN_SETTINGS.get(key)?.followed?.includes(text.trim().toUpperCase()) === false) {
    throw unsupported(`The value '${text}' of ${key}`);
  }
}
