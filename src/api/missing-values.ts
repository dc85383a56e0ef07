import type { Attribute } from "../expressions/attribute.js";
import type { ExpressionSyntax } from "../sql/syntax.js";
import { BOOLEAN, type DataType, INT } from "../types/data-type.js";
import { isFloating, isNumeric } from "../types/type-traits.js";
import { isPlainObject, requireChoice, requireCount, unexpectedArgument } from "./arguments.js";
import { literalColumn } from "./column.js";
import type { DataFrame } from "./data-frame.js";
import type { Frame } from "./frame.js";
import type { LiteralValue } from "./input/literals.js";
import {
  callOf,
  castOf,
  literalSyntax,
  named,
  referenceTo,
  STAR,
  withoutAlias,
} from "../sql/syntax-builders.js";
import { boundColumn } from "./verbs/columns.js";

/** A value that applies to the columns of its own kind: numbers, strings or booleans. */
type SimpleValue = number | bigint | string | boolean;

/** Deals with missing values, which are NULL and NaN. */
export class DataFrameNaFunctions {
  readonly #frame: Frame;
  readonly #wrap: (frame: Frame) => DataFrame;

  /** @internal */
  constructor(frame: Frame, wrap: (frame: Frame) => DataFrame) {
    this.#frame = frame;
    this.#wrap = wrap;
  }

  /**
   * Drops rows with missing values.
   *
   * @param how `"any"` (the default) drops a row that misses a value, and `"all"` one that misses every value.
   *   A number is the fewest values that a row must have.
   * @param columns The columns to look at: all, by default.
   */
  drop(how?: "any" | "all" | number, columns?: readonly string[]): DataFrame;
  drop(columns: readonly string[]): DataFrame;
  drop(how: string | number | readonly string[] = "any", columns?: readonly string[]): DataFrame {
    if (Array.isArray(how)) return this.drop("any", how);
    const values =
      columns === undefined
        ? this.#frame.attributes.map((each) => presentValue(each))
        : [columns].flat().map((name) => this.#presentPart(name));
    const tests = values.map((value) => callOf("isnotnull", [value]));
    const needed =
      typeof how === "number"
        ? requireCount("The fewest values", how)
        : { any: tests.length, all: 1 }[requireChoice("`how`", how, ["any", "all"])];
    return this.#wrap(this.#frame.select([STAR], { where: atLeast(needed, tests) }));
  }

  /** Fills the missing values in those of `columns` (all, by default) that are of the value's kind. */
  fill(value: SimpleValue, columns?: readonly string[]): DataFrame;
  /** Fills each named column with its own value, cast to the column's type. */
  fill(values: Readonly<Record<string, LiteralValue>>): DataFrame;
  fill(value: unknown, columns?: readonly string[]): DataFrame {
    const fillers = isPlainObject(value)
      ? Object.entries(value).map(([name, each]) => [this.#frame.attribute(name), each] as const)
      : this.#attributes(columns)
          .filter(({ dataType }) => isOfKind(dataType, value))
          .map((attribute) => [attribute, value] as const);
    return this.#rewrite(
      fillers.map(([attribute, filler]) => [
        attribute,
        callOf("coalesce", [presentValue(attribute), castOf(this.#literal(filler), attribute.dataType)]),
      ]),
    );
  }

  /**
   * Replaces values in those of `columns` (`"*"` for all) that are of the kind of the keys.
   *
   * @example
   * readings.na.replace("level", new Map([[-999, null]]));
   */
  replace(
    columns: string | readonly string[],
    replacements: ReadonlyMap<SimpleValue, SimpleValue | null> | Readonly<Record<string, string | null>>,
  ): DataFrame {
    if (!(replacements instanceof Map) && !isPlainObject(replacements)) {
      throw unexpectedArgument("The replacements", "a Map or an object", replacements);
    }
    const pairs: [unknown, unknown][] =
      replacements instanceof Map ? [...replacements] : Object.entries(replacements);
    const rewrites = this.#attributes(columns === "*" ? undefined : [columns].flat()).flatMap(
      (attribute): Rewrite[] => {
        const branches = pairs
          .filter(([from]) => isOfKind(attribute.dataType, from))
          .map(([from, to]) => ({
            when: this.#literal(from),
            then: castOf(this.#literal(to), attribute.dataType),
          }));
        const subject = referenceTo(attribute);
        return branches.length === 0
          ? []
          : [[attribute, { kind: "case", subject, branches, otherwise: subject }]];
      },
    );
    return this.#rewrite(rewrites);
  }

  #attributes(names: readonly string[] | undefined): readonly Attribute[] {
    return names === undefined
      ? this.#frame.attributes
      : [names].flat().map((name) => this.#frame.attribute(name));
  }

  /** Like `presentValue`, for a name that may reach into a struct. */
  #presentPart(name: string): ExpressionSyntax {
    const { attribute, fields } = this.#frame.lookup(name);
    if (fields.length === 0) return presentValue(attribute);
    const part = boundColumn(this.#frame, name).syntax(this.#frame.settings);
    return presentValue(this.#frame.select([part]).attributes[0], withoutAlias(part));
  }

  #literal(value: unknown): ExpressionSyntax {
    return literalColumn(value).syntax(this.#frame.settings);
  }

  #rewrite(rewrites: readonly Rewrite[]): DataFrame {
    const { scope } = this.#frame.analyzed.resolved;
    // A column that was selected twice is rewritten in both places.
    const identity = ({ id }: Attribute): number => scope.columnWithId(id)?.repeats ?? id;
    const rewritten = new Map(rewrites.map(([attribute, value]) => [identity(attribute), value]));
    const items = this.#frame.attributes.map((attribute) => {
      const value = rewritten.get(identity(attribute));
      return value === undefined ? referenceTo(attribute) : named(value, attribute.name);
    });
    return this.#wrap(this.#frame.select(items));
  }
}

type Rewrite = readonly [Attribute, ExpressionSyntax];

/** The column with NULL in place of NaN. */
function presentValue(attribute: Attribute, value = referenceTo(attribute)): ExpressionSyntax {
  return isFloating(attribute.dataType)
    ? callOf("nanvl", [value, literalSyntax(null, attribute.dataType)])
    : value;
}

function isOfKind(type: DataType, value: unknown): boolean {
  if (typeof value === "number" || typeof value === "bigint") return isNumeric(type);
  if (typeof value === "string" || typeof value === "boolean") return type.kind === typeof value;
  throw unexpectedArgument("The value", "a number, a string or a boolean", value);
}

function atLeast(needed: number, tests: readonly ExpressionSyntax[]): ExpressionSyntax {
  if (needed === 0 || needed > tests.length) return literalSyntax(needed === 0, BOOLEAN);
  if (tests.length === 1) return tests[0];
  if (needed === 1 || needed === tests.length) return { kind: needed === 1 ? "or" : "and", operands: tests };
  const passed = tests.map((test) => castOf(test, INT)).reduce((sum, each) => callOf("+", [sum, each]));
  return callOf(">=", [passed, literalSyntax(needed, INT)]);
}
