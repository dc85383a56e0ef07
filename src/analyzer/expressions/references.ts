/** The expressions that names resolve to. */
import { QueryError } from "../../../runtime/errors.js";
import { Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { fieldOf } from "../../functions/collections/access.js";
import { OuterReference } from "../../plans/subquery.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import type { DataType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import type { Analyzed } from "../environment.js";
import type { Column, Match } from "../scope.js";

/** An alias from further left in the same SELECT list. */
export class LateralReference extends Attribute {
  constructor(name: string, dataType: DataType, nullable: boolean, id: number) {
    super(name, dataType, nullable, id, Pattern.LateralReference);
  }

  override format(): string {
    return `lateralAliasReference(${this.name})`;
  }
}

/** Spark keeps the qualifier in the generated name of an outer column, and of no other. */
class QualifiedOuterReference extends OuterReference {
  constructor(
    attribute: Attribute,
    private readonly qualifier: readonly string[],
  ) {
    super(attribute);
  }

  override sql(): string {
    return `outer(${[...this.qualifier, this.attribute.name].join(".")})`;
  }
}

export function withFields(base: Expression, fields: readonly string[], settings: Settings): Expression {
  if (fields.length === 0) return base;
  return fields.reduce((operand, field) => fieldOf(operand, field, settings), base);
}

/** For a name that may mean another column, should this one lack the field or element that is asked of it. */
export function unlessPartIsMissing(resolve: () => Expression): Expression | undefined {
  try {
    return resolve();
  } catch (error) {
    if (isMissingPart(error)) return undefined;
    throw error;
  }
}

const MISSING_PART = new Set(["FIELD_NOT_FOUND", "INVALID_EXTRACT_BASE_FIELD_TYPE"]);

export function isMissingPart(error: unknown): error is QueryError {
  return error instanceof QueryError && MISSING_PART.has(error.errorClass);
}

export function referenceTo({ column, name, fields }: Match, settings: Settings): Expression {
  return withFields(column.attribute.withName(name), fields, settings);
}

/** The column as `syntax` selects it. One that was taken from a DataFrame brings the qualifier that it had there. */
export function selectedBy(syntax: ExpressionSyntax | undefined, column: Column): Column {
  if (syntax?.kind !== "name" || syntax.source === undefined || syntax.attributeId === undefined) {
    return column;
  }
  const { qualifier } = (syntax.source as Analyzed).resolved.scope.columnWithId(syntax.attributeId) ?? column;
  return qualifier === column.qualifier
    ? column
    : { ...column, qualifier, formerQualifier: column.qualifier };
}

export function outerColumn({ attribute, qualifier }: Column, name = attribute.name): Expression {
  return new QualifiedOuterReference(attribute.withName(name), qualifier);
}

export function readsOuter(expression: Expression): boolean {
  return expression.holds(Pattern.OuterReference);
}
