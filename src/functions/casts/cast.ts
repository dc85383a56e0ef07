import { type Origin, QueryError } from "../../../runtime/errors.js";
import type { DataType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { isNested, isNumeric, sameType, typeSql } from "../../types/type-traits.js";
import { Application } from "../../expressions/application.js";
import type { Implementation } from "../../expressions/declaration.js";
import type { Expression, Printer } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import type { CastMode, RecipeSource } from "../../expressions/recipe.js";
import { castImplementation } from "./implementation.js";
import { canCast, canStoreAssign, childNullability, childrenMatch, withoutLengthLimits } from "./rules.js";
import { withSpecialDatetime } from "./special-datetimes.js";

interface CastOptions {
  readonly to: DataType;
  readonly mode: CastMode;
  readonly settings: Settings;
  /** Whether the query spells the cast out. */
  readonly isExplicit?: boolean;
  /** The column of a table that the value is stored in. */
  readonly column?: string;
  readonly origin?: Origin | undefined;
}

export class Cast extends Application {
  readonly mode: CastMode;
  readonly isExplicit: boolean;

  constructor(
    readonly child: Expression,
    private readonly options: CastOptions,
    implementation = implementationFor(child.dataType, options),
  ) {
    super(implementation, [child], options.origin, Pattern.Cast);
    this.mode = options.mode;
    this.isExplicit = options.isExplicit ?? false;
  }

  withChildren([child]: readonly Expression[]): Expression {
    return new Cast(child, this.options, this.implementation);
  }

  /** Unlike `dataType`, it keeps the length of a CHAR or a VARCHAR. */
  get target(): DataType {
    return this.options.to;
  }

  /** The same cast, giving NULL where it would fail. */
  asTry(): Cast {
    return new Cast(this.child, { ...this.options, mode: "try" });
  }

  protected get identity(): string {
    const { to, mode, settings } = this.options;
    return `cast:${to.simpleString()}:${mode}:${settings.timeZone}`;
  }

  protected get recipeSource(): RecipeSource | undefined {
    const { to, mode, settings, column } = this.options;
    return column === undefined ? { kind: "cast", from: this.child.dataType, to, mode, settings } : undefined;
  }

  protected get variableHint(): string {
    return "cast";
  }

  format(print: Printer): string {
    return `${this.mode === "try" ? "TRY_CAST" : "CAST"}(${print(this.child)} AS ${typeSql(this.options.to)})`;
  }

  override sql(): string {
    return this.isExplicit && !isNested(this.dataType) ? super.sql() : this.child.sql();
  }
}

function implementationFor(from: DataType, { to, mode, settings, column }: CastOptions): Implementation {
  const implementation = castImplementation(from, to, mode, settings);
  if (column === undefined) return implementation;
  const evaluate = (value: never): ReturnType<Implementation["evaluate"]> => {
    try {
      return implementation.evaluate(value);
    } catch (error) {
      if (!(error instanceof QueryError) || !OVERFLOWS.test(error.errorClass)) throw error;
      throw new QueryError(
        "CAST_OVERFLOW_IN_TABLE_INSERT",
        `A value does not fit the column \`${column}\`. ${error.reason}`,
      );
    }
  };
  return { ...implementation, evaluate, nullable: implementation.nullable ?? false };
}

const OVERFLOWS = /^(CAST_OVERFLOW|NUMERIC_VALUE_OUT_OF_RANGE)/;

export function modeOf(settings: Settings): CastMode {
  return settings.ansi ? "ansi" : "legacy";
}

/** A cast that the analyzer adds, and so knows to be possible. */
export function castTo(expression: Expression, type: DataType, settings: Settings): Expression {
  const from = expression.dataType;
  if (sameType(from, type) && !(isNested(from) && admitsMoreNulls(from, type))) return expression;
  return new Cast(withSpecialDatetime(expression, type, settings), {
    to: type,
    mode: modeOf(settings),
    settings,
  });
}

/** Casts each to the type. Neighbours of one type share an implementation, since a generated list can be long. */
export function castAllTo(
  expressions: readonly Expression[],
  type: DataType,
  settings: Settings,
): Expression[] {
  let previous: Cast | undefined;
  return expressions.map((expression) => {
    // A string may spell a special date.
    const isPlain = expression.dataType.kind !== "string";
    if (isPlain && previous?.child.dataType === expression.dataType) {
      return previous.withChildren([expression]);
    }
    const cast = castTo(expression, type, settings);
    if (isPlain && cast !== expression) previous = cast as Cast;
    return cast;
  });
}

function admitsMoreNulls(from: DataType, to: DataType): boolean {
  const [hasNulls, takesNulls] = [childNullability(from), childNullability(to)];
  return !childrenMatch(
    from,
    to,
    (source, target, index) => (hasNulls[index] || !takesNulls[index]) && !admitsMoreNulls(source, target),
  );
}

export function explicitCast(
  expression: Expression,
  type: DataType,
  settings: Settings,
  { isTry = false, origin }: { isTry?: boolean | undefined; origin?: Origin | undefined } = {},
): Expression {
  const to = withoutLengthLimits(type);
  const mode = isTry ? "try" : modeOf(settings);
  checkCast(expression, to, mode, origin);
  return new Cast(withSpecialDatetime(expression, to, settings), {
    to,
    mode,
    settings,
    isExplicit: true,
    origin,
  });
}

function checkCast(expression: Expression, to: DataType, mode: CastMode, origin?: Origin): void {
  const from = expression.dataType;
  if (canCast(from, to, mode)) return;
  const refuse = (subclass: string, advice = ""): QueryError =>
    new QueryError(
      `DATATYPE_MISMATCH.${subclass}`,
      `${expression.sql()} is ${typeSql(from)}, which cannot be cast to ${typeSql(to)}.${advice}`,
      { origin },
    );
  if (mode !== "legacy" && isNumeric(from) && to.kind === "date") {
    throw refuse("CAST_WITH_FUNC_SUGGESTION", " Use `date_from_unix_date`.");
  }
  if (from.kind === "date" && isNumeric(to)) throw refuse("CAST_WITH_FUNC_SUGGESTION", " Use `unix_date`.");
  if (mode === "ansi" && canCast(from, to, "legacy")) {
    throw refuse("CAST_WITH_CONF_SUGGESTION", " It can with ANSI mode off.");
  }
  throw refuse("CAST_WITHOUT_SUGGESTION");
}

/** The cast of a value into a table's column, which is checked whether or not ANSI mode is on. */
export function storeAssignmentCast(
  expression: Expression,
  type: DataType,
  settings: Settings,
  columnName: string,
): Expression {
  const from = expression.dataType;
  if (sameType(from, type)) return castTo(expression, type, settings);
  const isLegacy = settings.entries.get("spark.sql.storeAssignmentPolicy")?.toLowerCase() === "legacy";
  if (isLegacy ? !canCast(from, type, "legacy") : !canStoreAssign(from, type)) {
    throw new QueryError(
      "INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_SAFELY_CAST",
      `The column \`${columnName}\` is ${typeSql(type)}, and cannot store ${typeSql(from)} without a cast.`,
    );
  }
  return new Cast(expression, { to: type, mode: isLegacy ? "legacy" : "ansi", settings, column: columnName });
}
