/** The expressions that names resolve to. */
import { Attribute } from "../../expressions/attribute.js";
import { fieldOf } from "../../expressions/collections/access.js";
import type { Expression } from "../../expressions/expression.js";
import { OuterReference } from "../../plans/subquery.js";
import type { Settings } from "../../types/settings.js";
import type { Column, Match } from "../scope.js";

/** An alias from further left in the same SELECT list. */
export class LateralReference extends Attribute {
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
  return fields.reduce((operand, field) => fieldOf(operand, field, settings), base);
}

export function referenceTo({ column, name, fields }: Match, settings: Settings): Expression {
  return withFields(column.attribute.withName(name), fields, settings);
}

export function outerColumn({ attribute, qualifier }: Column, name = attribute.name): Expression {
  return new QualifiedOuterReference(attribute.withName(name), qualifier);
}

export function readsOuter(expression: Expression): boolean {
  return expression.some((node) => node instanceof OuterReference);
}
