import { QueryError } from "../../runtime/errors.js";
import { suggestion } from "../../runtime/suggest.js";
import type { Analyzed } from "../analyzer/index.js";
import type { TableProvider } from "../plans/table-provider.js";
import { namesMatch, type Settings } from "../types/settings.js";
import { nameSql } from "../types/text/quoting.js";
import type { MemoryTable } from "../sources/memory/memory-table.js";

export const CATALOG_NAME = "spark_catalog";
export const DEFAULT_DATABASE = "default";
export const GLOBAL_DATABASE = "global_temp";

const MAX_VIEW_DEPTH = 100;

/** A table or a view. */
export interface Entry {
  readonly kind: "table" | "view";
  /** Its rows, for the statement that has these settings. */
  relation(settings: Settings): Analyzed;
  /** Only a table in memory can be written to. */
  readonly table?: MemoryTable;
  /** Whether it looks other entries up by name each time that it is used. */
  readonly isLateBound?: boolean;
  /** Opens its files anew, and takes whatever columns they have now. */
  refresh?(): Promise<void>;
}

/** Where an entry is, or would be. */
interface Place {
  /** Empty for a temporary view. */
  readonly database: string;
  readonly name: string;
}

/** The names that a query sees. A permanent view sees its own database, and no temporary view. */
interface Visibility {
  readonly database: string;
  readonly seesTemporary: boolean;
}

interface Cached {
  readonly rows: TableProvider;
  readonly relation: Analyzed;
  /** Whether it was made from other entries, so that a change to the catalog may outdate it. */
  readonly isDerived: boolean;
}

/** The databases, tables and views of one session. */
export class Catalog {
  currentDatabase = DEFAULT_DATABASE;
  /** Counts changes, so that a slow command can tell whether one overtook it. */
  version = 0;
  private readonly cached = new Map<Entry, Cached>();
  /** The version that first went without each table, or cached copy, that the catalog once held. */
  private readonly droppedAt = new WeakMap<TableProvider, number>();
  private readonly databases = new Map<string, Map<string, Entry>>(
    ["", GLOBAL_DATABASE, DEFAULT_DATABASE].map((name) => [name, new Map()]),
  );
  /** The views whose definitions are being analysed, one inside another. */
  private readonly expanding = new Set<Entry>();

  lookup(name: readonly string[], settings: Settings, visibility?: Visibility): Analyzed | undefined {
    const place = this.locate(name, settings, visibility);
    const entry = place && this.entryAt(place);
    if (place === undefined || entry === undefined) return undefined;
    const relation = this.expand(
      entry,
      name,
      () => this.cached.get(entry)?.relation ?? entry.relation(settings),
    );
    if (place.database === "") return relation;
    const container = place.database === GLOBAL_DATABASE ? [place.database] : [CATALOG_NAME, place.database];
    return { ...relation, qualifier: [...container, place.name] };
  }

  /** Runs `analyze`, during which the entry may not be looked up again. */
  expand(entry: Entry, name: readonly string[], analyze: () => Analyzed): Analyzed {
    if (this.expanding.has(entry)) {
      throw new QueryError("RECURSIVE_VIEW", `The view ${nameSql(name)} is defined in terms of itself.`);
    }
    if (this.expanding.size > MAX_VIEW_DEPTH) {
      throw new QueryError(
        "VIEW_EXCEED_MAX_NESTED_DEPTH",
        `Views are nested more than ${MAX_VIEW_DEPTH} deep.`,
      );
    }
    this.expanding.add(entry);
    try {
      return analyze();
    } finally {
      this.expanding.delete(entry);
    }
  }

  /** The place that a name means: a temporary view hides a table of the same name. */
  locate(name: readonly string[], settings: Settings, visibility?: Visibility): Place | undefined {
    const temporary = { database: "", name: keyOf(name[0], settings) };
    const seesTemporary = name.length === 1 && (visibility?.seesTemporary ?? true);
    if (seesTemporary && this.entryAt(temporary) !== undefined) return temporary;
    const database =
      name.length === 1
        ? (visibility?.database ?? this.currentDatabase)
        : databaseKey(name.slice(0, -1), settings);
    return database === undefined ? undefined : { database, name: keyOf(name[name.length - 1], settings) };
  }

  entryAt({ database, name }: Place): Entry | undefined {
    return this.databases.get(database)?.get(name);
  }

  has(name: readonly string[], settings: Settings): boolean {
    const place = this.locate(name, settings);
    return place !== undefined && this.entryAt(place) !== undefined;
  }

  require(name: readonly string[], settings: Settings): { place: Place; entry: Entry } {
    const place = this.locate(name, settings);
    const entry = place && this.entryAt(place);
    if (place !== undefined && entry !== undefined) return { place, entry };
    const reason = `There is no table or view ${nameSql(name)}.${suggestion(name.join("."), this.names())}`;
    throw new QueryError("TABLE_OR_VIEW_NOT_FOUND", reason);
  }

  /** Where a new table or view of this name goes. */
  placeFor(name: readonly string[], scope: "permanent" | "temporary" | "global", settings: Settings): Place {
    const key = keyOf(name[name.length - 1], settings);
    if (scope === "permanent") {
      const database =
        name.length === 1 ? this.currentDatabase : this.requireDatabase(name.slice(0, -1), settings);
      return { database, name: key };
    }
    if (name.length === 1) return { database: scope === "global" ? GLOBAL_DATABASE : "", name: key };
    const reason = `A temporary view belongs to no database, so its name cannot be ${nameSql(name)}.`;
    throw new QueryError("TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS", reason);
  }

  put(place: Place, entry: Entry, replace: boolean): void {
    if (this.entryAt(place) !== undefined) {
      if (!replace) throw alreadyExists(place);
      this.remove(place);
    }
    const entries = this.databases.get(place.database);
    if (entries === undefined) throw this.noSuchDatabase([place.database]);
    entries.set(place.name, entry);
  }

  remove(place: Place): boolean {
    const entry = this.entryAt(place);
    if (entry === undefined) return false;
    this.databases.get(place.database)?.delete(place.name);
    this.changed(entry);
    if (entry.table !== undefined) this.droppedAt.set(entry.table, this.version);
    return true;
  }

  /** Forgets the cached rows that may have come from the entry, or from any table that has been written to. */
  changed(entry?: Entry): void {
    this.version++;
    for (const [owner, { rows, isDerived }] of this.cached) {
      if (!isDerived && owner !== entry) continue;
      this.cached.delete(owner);
      this.droppedAt.set(rows, this.version);
    }
  }

  hasDroppedSince(version: number, table: TableProvider): boolean {
    return (this.droppedAt.get(table) ?? 0) > version;
  }

  isCached(entry: Entry): boolean {
    return this.cached.has(entry);
  }

  cache(entry: Entry, cached: Cached): void {
    this.cached.set(entry, cached);
  }

  uncache(entry: Entry): void {
    this.cached.delete(entry);
  }

  clearCache(): void {
    this.cached.clear();
  }

  /** Drops every table and view. */
  clear(): void {
    this.clearCache();
    for (const entries of this.databases.values()) entries.clear();
  }

  entriesIn(database: string): ReadonlyMap<string, Entry> {
    return this.databases.get(database) ?? new Map();
  }

  /** The names that need no database before them. */
  names(): string[] {
    return [...this.entriesIn("").keys(), ...this.entriesIn(this.currentDatabase).keys()];
  }

  createTempView(name: string, view: Analyzed, replace: boolean, settings: Settings): void {
    this.put(this.placeFor([name], "temporary", settings), { kind: "view", relation: () => view }, replace);
  }

  /** Whether there was such a view. */
  dropTempView(name: string, settings: Settings): boolean {
    return this.remove(this.placeFor([name], "temporary", settings));
  }

  databaseNames(): string[] {
    return [...this.databases.keys()].filter((database) => !isTemporary({ database }));
  }

  findDatabase(name: readonly string[], settings: Settings): string | undefined {
    const key = databaseKey(name, settings);
    return this.databaseNames().find((database) => database === key);
  }

  requireDatabase(name: readonly string[], settings: Settings): string {
    const database = this.findDatabase(name, settings);
    if (database === undefined) throw this.noSuchDatabase(name);
    return database;
  }

  createDatabase(name: readonly string[], settings: Settings): void {
    const key = databaseKey(name, settings);
    if (key === undefined || key === GLOBAL_DATABASE) {
      throw new QueryError("INVALID_SCHEMA_OR_RELATION_NAME", `A database cannot be named ${nameSql(name)}.`);
    }
    if (this.databases.has(key)) {
      throw new QueryError("SCHEMA_ALREADY_EXISTS", `The database ${nameSql(name)} already exists.`);
    }
    this.databases.set(key, new Map());
  }

  dropDatabase(database: string): void {
    for (const name of this.entriesIn(database).keys()) this.remove({ database, name });
    this.databases.delete(database);
  }

  private noSuchDatabase(name: readonly string[]): QueryError {
    const reason = `There is no database ${nameSql(name)}.${suggestion(name.join("."), this.databaseNames())}`;
    return new QueryError("SCHEMA_NOT_FOUND", reason);
  }
}

export function isTemporary({ database }: Pick<Place, "database">): boolean {
  return database === "" || database === GLOBAL_DATABASE;
}

export function alreadyExists(place: Place): QueryError {
  const errorClass = isTemporary(place)
    ? "TEMP_TABLE_OR_VIEW_ALREADY_EXISTS"
    : "TABLE_OR_VIEW_ALREADY_EXISTS";
  return new QueryError(errorClass, `A table or view named \`${place.name}\` already exists.`);
}

function databaseKey(name: readonly string[], settings: Settings): string | undefined {
  const parts = name.length === 2 && namesMatch(name[0], CATALOG_NAME, settings) ? name.slice(1) : name;
  return parts.length === 1 && parts[0] !== "" ? keyOf(parts[0], settings) : undefined;
}

export function keyOf(name: string, settings: Settings): string {
  return settings.caseSensitive ? name : name.toLowerCase();
}
