import { QueryError } from "../../runtime/errors.js";
import { parseColumnName, parseExpression, splitName } from "../sql/parser.js";
import { expressionText } from "../sql/print-syntax.js";
import type { ExpressionSyntax, SortSyntax } from "../sql/syntax.js";
import type { DataType } from "../types/data-type.js";
import { createSettings, type Settings } from "../types/settings.js";
import { dataTypeOf, invalidArgument, requireString, unexpectedArgument } from "./arguments.js";
import { literalOf, type LiteralValue } from "./input/literals.js";
import { type CallModifiers, callOf, literalSyntax, withoutAlias } from "../sql/syntax-builders.js";
import type { WindowSpec } from "./window.js";

/** A column, or a constant. A string is the text itself. */
export type ColumnOrLiteral = Column | LiteralValue;

/** A column, or a constant. A string is the name of a column. */
export type ColumnOrName = Column | LiteralValue;

/** Columns or their names, one by one or in an array. */
export type ColumnList = readonly (Column | string | readonly (Column | string)[])[];

/** A column belongs to no session, so SQL text and type names in it are read once a session uses it. */
type SyntaxSource = (settings: Settings) => ExpressionSyntax;

/** For what no setting affects. */
const DEFAULT_SETTINGS = createSettings();

/** A column that a loop has built can be deeper than the stack. Chains of `and`, `or` and `when` are one level. */
const MAX_DEPTH = 500;
let depth = 0;

type Direction = Omit<SortSyntax, "expression">;

/** An expression over the columns of a DataFrame. It is immutable, and is checked when a DataFrame uses it. */
export class Column {
  readonly #source: SyntaxSource;
  readonly #direction: Direction | undefined;
  #junction: { readonly kind: "and" | "or"; readonly left: Column; readonly right: Column } | undefined;

  /** @internal */
  constructor(source: SyntaxSource, direction?: Direction) {
    this.#source = source;
    this.#direction = direction;
  }

  /** @internal */
  syntax(settings: Settings): ExpressionSyntax {
    if (this.#direction !== undefined) {
      throw invalidArgument(`${this} is a sort order, which only sort() and orderBy() take.`);
    }
    if (depth >= MAX_DEPTH) {
      throw new QueryError(
        "LIMIT_EXCEEDED.NESTING_DEPTH",
        `A column is nested more than ${MAX_DEPTH} levels deep.`,
      );
    }
    depth++;
    try {
      return this.#source(settings);
    } finally {
      depth--;
    }
  }

  /** @internal As an item of a list, where a DataFrame's `*` stands for several. */
  expansion(settings: Settings): readonly ExpressionSyntax[] {
    return [this.syntax(settings)];
  }

  /** @internal */
  sortSyntax(settings: Settings): SortSyntax {
    return { expression: this.#source(settings), ascending: true, nullsFirst: true, ...this.#direction };
  }

  /** The expression as SQL. */
  toString(): string {
    const text = expressionText(this.#source(DEFAULT_SETTINGS));
    if (this.#direction === undefined) return text;
    const { ascending, nullsFirst } = this.#direction;
    return `${text} ${ascending ? "ASC" : "DESC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`;
  }

  /** @internal What Node's `console.log` shows. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Column ${this}`;
  }

  /** `this + other` */
  plus(other: ColumnOrLiteral): Column {
    return this.#apply("+", other);
  }

  /** `this - other` */
  minus(other: ColumnOrLiteral): Column {
    return this.#apply("-", other);
  }

  /** `this * other` */
  multiply(other: ColumnOrLiteral): Column {
    return this.#apply("*", other);
  }

  /** `this / other`, which is fractional even for integers. */
  divide(other: ColumnOrLiteral): Column {
    return this.#apply("/", other);
  }

  /** `this % other` */
  mod(other: ColumnOrLiteral): Column {
    return this.#apply("%", other);
  }

  /** `this & other` */
  bitwiseAND(other: ColumnOrLiteral): Column {
    return this.#apply("&", other);
  }

  /** `this | other` */
  bitwiseOR(other: ColumnOrLiteral): Column {
    return this.#apply("|", other);
  }

  /** `this ^ other` */
  bitwiseXOR(other: ColumnOrLiteral): Column {
    return this.#apply("^", other);
  }

  /** `this = other` */
  equalTo(other: ColumnOrLiteral): Column {
    return this.#apply("=", other);
  }

  /** `this <> other` */
  notEqual(other: ColumnOrLiteral): Column {
    return this.equalTo(other).#apply("not");
  }

  /** `this <=> other`: equality under which NULL equals NULL. */
  eqNullSafe(other: ColumnOrLiteral): Column {
    return this.#apply("<=>", other);
  }

  /** `this > other` */
  gt(other: ColumnOrLiteral): Column {
    return this.#apply(">", other);
  }

  /** `this >= other` */
  geq(other: ColumnOrLiteral): Column {
    return this.#apply(">=", other);
  }

  /** `this < other` */
  lt(other: ColumnOrLiteral): Column {
    return this.#apply("<", other);
  }

  /** `this <= other` */
  leq(other: ColumnOrLiteral): Column {
    return this.#apply("<=", other);
  }

  /** Whether this lies between the bounds, both included. */
  between(lower: ColumnOrLiteral, upper: ColumnOrLiteral): Column {
    return this.geq(lower).and(this.leq(upper));
  }

  /** `this IN (values)`. One array counts as the list of values. */
  isin(...values: ColumnOrLiteral[]): Column {
    const list = (values.length === 1 && Array.isArray(values[0]) ? values[0] : values).map(literalColumn);
    return new Column((settings) => ({
      kind: "in",
      operand: this.syntax(settings),
      list: syntaxOfAll(list, settings),
    }));
  }

  /** `this AND other` */
  and(other: Column | boolean): Column {
    return this.#join("and", other);
  }

  /** `this OR other` */
  or(other: Column | boolean): Column {
    return this.#join("or", other);
  }

  /** `this IS NULL` */
  isNull(): Column {
    return this.#apply("isnull");
  }

  /** `this IS NOT NULL` */
  isNotNull(): Column {
    return this.#apply("isnotnull");
  }

  /** Whether this is NaN. */
  isNaN(): Column {
    return this.#apply("isnan");
  }

  /** `this LIKE pattern` */
  like(pattern: Column | string): Column {
    return this.#apply("like", pattern);
  }

  /** `this ILIKE pattern`, which ignores case. */
  ilike(pattern: Column | string): Column {
    return this.#apply("ilike", pattern);
  }

  /** Whether a regular expression, in Java's dialect, matches somewhere in this. */
  rlike(pattern: Column | string): Column {
    return this.#apply("rlike", pattern);
  }

  /** Whether this string holds `part`. */
  contains(part: ColumnOrLiteral): Column {
    return this.#apply("contains", part);
  }

  /** Whether this string begins with `prefix`. */
  startsWith(prefix: ColumnOrLiteral): Column {
    return this.#apply("startswith", prefix);
  }

  /** Whether this string ends with `suffix`. */
  endsWith(suffix: ColumnOrLiteral): Column {
    return this.#apply("endswith", suffix);
  }

  /** `length` characters from `start`, which counts from 1. */
  substr(start: Column | number, length: Column | number): Column {
    return this.#apply("substr", start, length);
  }

  /** `this[key]`: an array's element, counting from 0, or a map's value. */
  getItem(key: ColumnOrLiteral): Column {
    const index = literalColumn(key);
    return new Column((settings) => ({
      kind: "subscript",
      operand: this.syntax(settings),
      key: index.syntax(settings),
    }));
  }

  /** A field of a struct. */
  getField(name: string): Column {
    requireString("A field's name", name);
    return new Column((settings) => ({ kind: "field", operand: this.syntax(settings), name }));
  }

  /** This struct with a field added or replaced. `"a.b"` names a field of an inner struct. */
  withField(name: string, value: ColumnOrLiteral): Column {
    return this.#apply("with_field", value, ...fieldPath(name));
  }

  /** This struct without the named fields. A name that no field has is ignored. */
  dropFields(...names: string[]): Column {
    return names.reduce<Column>((struct, name) => struct.#apply("drop_field", ...fieldPath(name)), this);
  }

  /** `CAST(this AS type)`, with a type such as `"decimal(10,2)"`. */
  cast(type: DataType | string): Column {
    return this.#cast(type, false);
  }

  /** A cast that gives NULL where `cast` would fail. */
  try_cast(type: DataType | string): Column {
    return this.#cast(type, true);
  }

  /** Names the column. A generator of several columns, such as `posexplode`, takes a name for each. */
  as(name: string | readonly string[]): Column;
  as(name: string, ...more: string[]): Column;
  as(...given: unknown[]): Column {
    return this.#named(given);
  }

  /** The same as {@link as}. */
  alias(name: string | readonly string[]): Column;
  alias(name: string, ...more: string[]): Column;
  alias(...given: unknown[]): Column {
    return this.#named(given);
  }

  #named(given: readonly unknown[]): Column {
    if (given.flat().length === 0) throw invalidArgument("An alias needs a name.");
    const names = given.flat().map((each) => requireString("A column's name", each));
    return new Column((settings) => ({ kind: "alias", operand: withoutAlias(this.syntax(settings)), names }));
  }

  /** Adds a branch to a column that the function `when` began. */
  when(condition: Column, value: ColumnOrLiteral): Column;
  when(): Column {
    throw invalidArgument(`when() must follow when(), and it follows ${this}.`);
  }

  /** The value where no `when` branch holds. Without it, that is NULL. */
  otherwise(value: ColumnOrLiteral): Column;
  otherwise(): Column {
    throw invalidArgument(`otherwise() must follow when(), and it follows ${this}.`);
  }

  /** Computes this window function or aggregate over a window; without one, over all rows. */
  over(window?: WindowSpec): Column {
    if (window !== undefined && typeof window?.syntax !== "function") {
      throw unexpectedArgument("The window", "made with Window", window);
    }
    return new Column((settings) => {
      const call = this.syntax(settings);
      if (call.kind === "call") {
        return { ...call, over: window?.syntax(settings) ?? { partitionBy: [], orderBy: [] } };
      }
      throw new QueryError(
        "UNSUPPORTED_EXPR_FOR_WINDOW",
        `over() follows a window function or an aggregate, and ${this} is neither.`,
      );
    });
  }

  /** Sorts upward, with NULLs first. */
  asc(): Column {
    return this.asc_nulls_first();
  }

  /** Sorts upward, with NULLs first. */
  asc_nulls_first(): Column {
    return new Column(this.#source, { ascending: true, nullsFirst: true });
  }

  /** Sorts upward, with NULLs last. */
  asc_nulls_last(): Column {
    return new Column(this.#source, { ascending: true, nullsFirst: false });
  }

  /** Sorts downward, with NULLs last. */
  desc(): Column {
    return this.desc_nulls_last();
  }

  /** Sorts downward, with NULLs first. */
  desc_nulls_first(): Column {
    return new Column(this.#source, { ascending: false, nullsFirst: true });
  }

  /** Sorts downward, with NULLs last. */
  desc_nulls_last(): Column {
    return new Column(this.#source, { ascending: false, nullsFirst: false });
  }

  #apply(name: string, ...others: readonly ColumnOrLiteral[]): Column {
    return callColumn(name, [this, ...others.map(literalColumn)]);
  }

  #join(kind: "and" | "or", other: Column | boolean): Column {
    const joined: Column = new Column((settings) => ({
      kind,
      operands: syntaxOfAll(joined.#operands(kind), settings),
    }));
    joined.#junction = { kind, left: this, right: literalColumn(other) };
    return joined;
  }

  /** Flattens a chain of `and` or `or` without recursion, since generated ones run to thousands. */
  #operands(kind: "and" | "or"): Column[] {
    const operands: Column[] = [];
    const pending: Column[] = [this];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (next.#junction?.kind === kind) pending.push(next.#junction.right, next.#junction.left);
      else operands.push(next);
    }
    return operands;
  }

  #cast(type: DataType | string, isTry: boolean): Column {
    return new Column((settings) => ({
      kind: "cast",
      operand: this.syntax(settings),
      type: dataTypeOf(type, settings),
      isTry,
    }));
  }
}

function fieldPath(name: string): readonly string[] {
  return splitName(requireString("A field's name", name));
}

/** @internal */
export function syntaxOfAll(columns: readonly Column[], settings: Settings): ExpressionSyntax[] {
  return columns.flatMap((column) => column.expansion(settings));
}

/** @internal */
export function callColumn(name: string, args: readonly Column[], modifiers: CallModifiers = {}): Column {
  return new Column((settings) => ({ ...callOf(name, syntaxOfAll(args, settings)), ...modifiers }));
}

/** @internal A column as it is, and anything else as a constant. */
export function literalColumn(value: unknown): Column {
  if (value instanceof Column) return value;
  if (value === undefined) throw unexpectedArgument("An operand", "a Column, a value or null", value);
  const literal = literalOf(value, "a literal", DEFAULT_SETTINGS);
  return new Column(() => literalSyntax(literal.value, literal.dataType));
}

/** @internal A string as the name of a column, and anything else as `literalColumn` takes it. */
export function namedColumn(value: unknown): Column {
  if (typeof value !== "string") return literalColumn(value);
  const syntax = parseColumnName(value);
  return new Column(() => syntax);
}

/** @internal A string as a SQL expression, and anything else as `literalColumn` takes it. */
export function parsedColumn(value: unknown): Column {
  return typeof value === "string"
    ? new Column((settings) => parseExpression(value, settings))
    : literalColumn(value);
}

/** @internal The arguments of a method that takes columns either one by one or in an array. */
export function columnList(values: readonly unknown[]): Column[] {
  return values.flat().map((value) => {
    if (typeof value === "string" || value instanceof Column) return namedColumn(value);
    throw unexpectedArgument("A column", "a name or a Column", value);
  });
}
