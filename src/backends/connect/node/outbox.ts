/** Settings and views change synchronously here, and reach the server, in order, ahead of the next request. */
import type { Configuration } from "../../../catalog/configuration.js";
import type { Message } from "../messages.js";
import type { Connection, Request } from "./connection.js";

/** They are sent even when unset, so that the cluster's own defaults do not change a program's answers. */
const SHARED_KEYS = ["spark.sql.ansi.enabled", "spark.sql.caseSensitive", "spark.sql.session.timeZone"];

/** What the server needs in order to behave as an embedded session does. A session's own setting wins. */
const SERVER_DEFAULTS = Object.entries({
  // Spark takes a pass or two over a plan for each transformation in it, and by default gives up after 100.
  "spark.sql.analyzer.maxIterations": "2000",
  // Otherwise Spark expands `${...}`, even in a quoted name.
  "spark.sql.variable.substitute": "false",
});

/** Sending one twice does no harm. */
interface Change extends Request {
  readonly undo?: () => void;
  /** Nobody asked for it, so a server may refuse it. */
  readonly isOptional?: boolean;
}

export class Outbox {
  readonly #changes = new Set<Change>();
  /** The settings that the server has, once all the changes are sent. */
  #settings = new Map<string, string>();
  #flushed: Promise<void> = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly configuration: Configuration,
  ) {}

  /** A server may forbid changing a setting, so one that it has already is not sent. */
  async open(): Promise<void> {
    const current = await this.#read({ getOption: { keys: SHARED_KEYS } }).catch(() => []);
    this.#settings = new Map([...current].filter(([key, value]) => value === this.configuration.get(key)));
    await this.flush();
  }

  add(request: Request): void {
    this.#addSettings();
    this.#changes.add(request);
  }

  /** A change that Spark refuses fails this call, and is forgotten. */
  flush(): Promise<void> {
    this.#addSettings();
    const sendAll = async (): Promise<void> => {
      for (const change of this.#changes) {
        await this.connection.send(change).catch((error: unknown) => this.#fail(change, error));
        this.#changes.delete(change);
      }
    };
    return (this.#flushed = this.#flushed.then(sendAll, sendAll));
  }

  flushBlocking(): void {
    this.#addSettings();
    for (const change of this.#changes) {
      try {
        this.connection.sendBlocking(change);
      } catch (error) {
        this.#fail(change, error);
      }
      this.#changes.delete(change);
    }
  }

  /** Runs a statement such as SET, and makes here the changes that it made there. */
  async mirroringSettings<Result>(run: () => Promise<Result>): Promise<Result> {
    const before = await this.#serverSettings();
    const result = await run();
    const after = await this.#serverSettings();
    for (const key of changedKeys(before, after)) {
      this.#assign(key, after.get(key));
    }
    return result;
  }

  async #serverSettings(): Promise<Map<string, string>> {
    await this.flush();
    return this.#read({ getAll: {} });
  }

  async #read(operation: Message): Promise<Map<string, string>> {
    const [{ pairs }] = await this.connection.send<{ pairs: { key: string; value?: string }[] }>(
      configRequest(operation),
    );
    return new Map(pairs.map(({ key, value = "" }) => [key, value]));
  }

  #addSettings(): void {
    const { configuration } = this;
    const keys = [...SHARED_KEYS, ...configuration.snapshot().entries.keys()];
    const wanted = new Map([
      ...SERVER_DEFAULTS,
      ...keys.map((key) => [key, configuration.get(key)!] as const),
    ]);
    for (const key of changedKeys(this.#settings, wanted)) {
      const [earlier, value] = [this.#settings.get(key), wanted.get(key)];
      const operation =
        value === undefined ? { unset: { keys: [key] } } : { set: { pairs: [{ key, value }] } };
      const isOptional = value !== undefined && !keys.includes(key);
      this.#changes.add({ ...configRequest(operation), isOptional, undo: () => this.#assign(key, earlier) });
    }
    this.#settings = wanted;
  }

  /** Records a value that the server already has. */
  #assign(key: string, value: string | undefined): void {
    if (value === undefined) {
      this.configuration.unset(key);
      this.#settings.delete(key);
    } else {
      this.configuration.set(key, value);
      this.#settings.set(key, value);
    }
  }

  #fail(change: Change, error: unknown): void {
    // What never arrived is tried again with the next request.
    if ((error as { errorClass?: string }).errorClass === "CONNECTION_FAILED") throw error;
    if (change.isOptional === true) return;
    this.#changes.delete(change);
    change.undo?.();
    throw error;
  }
}

function configRequest(operation: Message): Request {
  return { method: "Config", fields: { operation } };
}

function changedKeys(before: ReadonlyMap<string, string>, after: ReadonlyMap<string, string>): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter(
    (key) => before.get(key) !== after.get(key),
  );
}
