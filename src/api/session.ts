import { Literal } from "../expressions/literal.js";
import { DOUBLE, INT, LONG, STRING } from "../types/data-type.js";
import { runStatement } from "./catalog/run-statement.js";
import type { Configuration, ConfigValue } from "./configuration.js";
import { DataFrame } from "./data-frame.js";
import { SessionState, type StateOptions } from "./session-state.js";

export interface SessionOptions extends StateOptions {
  readonly config?: Readonly<Record<string, ConfigValue>> | undefined;
}

export class Session {
  readonly conf: Configuration;
  readonly #state: SessionState;

  constructor(options: SessionOptions = {}) {
    this.#state = new SessionState(options);
    this.conf = this.#state.configuration;
    for (const [key, value] of Object.entries(options.config ?? {})) this.conf.set(key, value);
  }

  async sql(text: string, parameters: object = {}): Promise<DataFrame> {
    const values = new Map(Object.entries(parameters));
    const parameter = (key: string | number): Literal | undefined => {
      const value: unknown = values.get(String(key));
      if (typeof value === "number") return new Literal(value, (value | 0) === value ? INT : DOUBLE, true);
      if (typeof value === "bigint") return new Literal(value, LONG, true);
      return typeof value === "string" ? new Literal(value, STRING, true) : undefined;
    };
    return new DataFrame(this.#state, await runStatement(text, this.#state, parameter));
  }

  async close(): Promise<void> {
    await this.#state.close();
  }
}
