import { QueryError } from "../../runtime/errors.js";
import { groupBy } from "../../runtime/lists.js";
import { suggestion } from "../../runtime/suggest.js";
import type { Attribute } from "../expressions/attribute.js";
import { namesMatch, type Settings } from "../types/settings.js";

/** An attribute as a query names it. */
export interface Column {
  readonly attribute: Attribute;
  /** Any ending of it may precede the name. */
  readonly qualifier: readonly string[];
  /** One that it has lost by being selected from another DataFrame. Spark refuses it; here it is a last resort. */
  readonly formerQualifier?: readonly string[] | undefined;
  /** The column that this one repeats, as in `SELECT a, a`. A name that fits both is not ambiguous. */
  readonly repeats?: number | undefined;
  /** The ids that it had in the DataFrames that it came from. */
  readonly formerIds?: readonly number[] | undefined;
}

interface ColumnName {
  readonly parts: readonly string[];
  readonly attributeId?: number | undefined;
}

export interface Match {
  readonly column: Column;
  /** The column's own name, as it was written. */
  readonly name: string;
  /** The parts of the name after the column's. */
  readonly fields: readonly string[];
}

const LONGEST_QUALIFIER = 3;
/** Each step of a chain of DataFrames keeps its scope, and most are searched too seldom to be worth an index. */
const SEARCHES_BEFORE_INDEX = 8;

/** The columns that a clause can name. */
export class Scope {
  private searches = 0;
  private byName: Map<string, Column[]> | undefined;
  private byId: Map<number, Column> | undefined;

  /** `hidden` are the two sides' own copies of the keys of a USING join, which need a qualifier. */
  constructor(
    readonly columns: readonly Column[],
    readonly hidden: readonly Column[] = [],
  ) {}

  static of(attributes: readonly Attribute[], qualifier: readonly string[] = []): Scope {
    return new Scope(attributes.map((attribute) => ({ attribute, qualifier })));
  }

  get attributes(): Attribute[] {
    return this.columns.map((column) => column.attribute);
  }

  concat(other: Scope): Scope {
    return new Scope(this.columns.concat(other.columns), this.hidden.concat(other.hidden));
  }

  map(change: (column: Column) => Column): Scope {
    return new Scope(this.columns.map(change), this.hidden.map(change));
  }

  /** The same names for attributes that may now be NULL. */
  padded(): Scope {
    return this.map((column) => ({ ...column, attribute: column.attribute.withNullable(true) }));
  }

  columnWithId(id: number): Column | undefined {
    if (this.byId === undefined) {
      this.byId = new Map();
      for (const column of this.hidden.concat(this.columns)) this.byId.set(column.attribute.id, column);
    }
    return this.byId.get(id);
  }

  find({ parts, attributeId }: ColumnName, settings: Settings): Match | undefined {
    if (attributeId !== undefined) return this.findById(attributeId, parts);
    if (parts.length === 1) {
      const column = onlyColumn(this.named(parts[0], settings), parts);
      return column && { column, name: parts[0], fields: [] };
    }
    return (
      bestMatch(parts, 0, (name) => this.named(name, settings), settings) ??
      bestMatch(parts, 1, (name) => withName(this.hidden, name, settings), settings) ??
      bestMatch(parts, 1, (name) => withName(this.underFormerQualifiers(), name, settings), settings)
    );
  }

  /** Like `find`, but an ambiguous name is one that is not there. */
  findUnique(name: ColumnName, settings: Settings): Match | undefined {
    try {
      return this.find(name, settings);
    } catch (error) {
      if (error instanceof QueryError) return undefined;
      throw error;
    }
  }

  private findById(id: number, parts: readonly string[]): Match | undefined {
    const exact = this.columnWithId(id);
    const candidates =
      exact === undefined
        ? [...this.columns, ...this.hidden].filter((column) => column.formerIds?.includes(id))
        : [exact];
    const column = onlyColumn(candidates, parts);
    return column && { column, name: parts[0], fields: [] };
  }

  /** The visible columns of this name. */
  private named(name: string, settings: Settings): readonly Column[] {
    if (++this.searches <= SEARCHES_BEFORE_INDEX) return withName(this.columns, name, settings);
    this.byName ??= groupBy(this.columns, ({ attribute }) => attribute.name.toLowerCase());
    return withName(this.byName.get(name.toLowerCase()) ?? [], name, settings);
  }

  /** The columns of `qualifier.*`. As in Spark, a hidden key that has also been selected comes twice. */
  qualifiedBy(qualifier: readonly string[], settings: Settings): Column[] {
    const hidden = new Map(this.hidden.map((column) => [column.attribute.id, column]));
    const fits = (column: Column): boolean => hasQualifier(column, qualifier, settings);
    const columns = [...hidden.values(), ...this.columns].filter(fits);
    return columns.length > 0 ? columns : this.underFormerQualifiers().filter(fits);
  }

  private underFormerQualifiers(): Column[] {
    return this.columns.flatMap(({ formerQualifier, ...column }) =>
      formerQualifier === undefined ? [] : { ...column, qualifier: formerQualifier },
    );
  }
}

export const EMPTY_SCOPE = new Scope([]);

/** Reads as many parts as it can as a qualifier; those left over name fields. */
function bestMatch(
  parts: readonly string[],
  shortestQualifier: number,
  candidatesFor: (name: string) => readonly Column[],
  settings: Settings,
): Match | undefined {
  for (let length = Math.min(parts.length - 1, LONGEST_QUALIFIER); length >= shortestQualifier; length--) {
    const name = parts[length];
    const qualifier = parts.slice(0, length);
    const candidates = candidatesFor(name).filter((each) => hasQualifier(each, qualifier, settings));
    const column = onlyColumn(candidates, parts);
    if (column !== undefined) return { column, name, fields: parts.slice(length + 1) };
  }
  return undefined;
}

function withName(columns: readonly Column[], name: string, settings: Settings): Column[] {
  return columns.filter(({ attribute }) => namesMatch(attribute.name, name, settings));
}

function hasQualifier(column: Column, written: readonly string[], settings: Settings): boolean {
  const skipped = column.qualifier.length - written.length;
  return (
    skipped >= 0 &&
    written.every((part, index) => namesMatch(part, column.qualifier[skipped + index], settings))
  );
}

export function identityOf(column: Column): number {
  return column.repeats ?? column.attribute.id;
}

function onlyColumn(candidates: readonly Column[], parts: readonly string[]): Column | undefined {
  if (candidates.length < 2) return candidates[0];
  if (candidates.every((column) => identityOf(column) === identityOf(candidates[0]))) return candidates[0];
  const choices = candidates.map((column) => quoted([...column.qualifier, column.attribute.name]));
  throw new QueryError("AMBIGUOUS_REFERENCE", `${quoted(parts)} could mean ${choices.join(" or ")}.`);
}

export function quoted(parts: readonly string[]): string {
  return `\`${parts.join(".")}\``;
}

export function unresolvedColumn(parts: readonly string[], scope: Scope): QueryError {
  const missing = `There is no column ${quoted(parts)}.`;
  if (scope.columns.length === 0) return new QueryError("UNRESOLVED_COLUMN.WITHOUT_SUGGESTION", missing);
  const names = scope.columns.map(({ attribute, qualifier }) =>
    [...(parts.length > 1 ? qualifier.slice(-1) : []), attribute.name].join("."),
  );
  const hint = suggestion(parts.join("."), names) || ` ${describeColumns(scope)}`;
  return new QueryError("UNRESOLVED_COLUMN.WITH_SUGGESTION", missing + hint);
}

const MAX_LISTED = 10;

export function describeColumns({ columns }: Scope): string {
  if (columns.length === 0) return "There are no columns here.";
  const names = columns.slice(0, MAX_LISTED).map(({ attribute }) => quoted([attribute.name]));
  const more = columns.length > MAX_LISTED ? ` and ${columns.length - MAX_LISTED} more` : "";
  return `The columns here are ${names.join(", ")}${more}.`;
}
