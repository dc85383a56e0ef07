import type { Operand } from "../../codegen/operand.js";
import type { Value } from "../../runtime/values.js";
import { type DataType, STRING, type StructField } from "../types/data-type.js";
import type { CodegenContext } from "./codegen-context.js";
import { Expression, NO_CHILDREN, type Printer, type InternalRow } from "./expression.js";
import { Pattern } from "./patterns.js";

let lastId = 0;

export function newId(): number {
  return ++lastId;
}

/** A named value that is looked up by its id. */
export abstract class Variable extends Expression {
  constructor(
    readonly name: string,
    readonly dataType: DataType,
    readonly nullable: boolean,
    readonly id: number = newId(),
    own = Pattern.None,
  ) {
    super(NO_CHILDREN, own | Pattern.NeedsRow);
  }

  withChildren(): Expression {
    return this;
  }

  eval(row: InternalRow): Value {
    return row.get(this.id);
  }

  doGenCode(context: CodegenContext): Operand {
    return context.lookup(this);
  }

  protected get identity(): string {
    return `#${this.id}`;
  }

  format(): string {
    return this.name;
  }

  override toString(): string {
    return `${this.name}#${this.id}${this.dataType.kind === "long" ? "L" : ""}`;
  }
}

/** A column of an operator's input. Only the id tells columns apart; the name is for people. */
export class Attribute extends Variable {
  override addReferencesTo(ids: Set<number>): Set<number> {
    return ids.add(this.id);
  }

  toAttribute(): Attribute {
    return this;
  }

  withNullable(nullable: boolean): Attribute {
    return nullable === this.nullable ? this : new Attribute(this.name, this.dataType, nullable, this.id);
  }

  withName(name: string): Attribute {
    return name === this.name ? this : new Attribute(name, this.dataType, this.nullable, this.id);
  }

  withNewId(): Attribute {
    return new Attribute(this.name, this.dataType, this.nullable);
  }
}

/** Defines a new column. It stands only at the top of an operator's expressions. */
export class Alias<Child extends Expression = Expression> extends Expression {
  readonly dataType: DataType;
  readonly nullable: boolean;
  private attribute: Attribute | undefined = undefined;

  constructor(
    readonly child: Child,
    readonly name: string,
    readonly id: number = newId(),
  ) {
    super([child], Pattern.NeedsRow);
    // Only a column under another name is still a CHAR column.
    this.dataType =
      child.dataType.kind === "string" && !(child instanceof Attribute) ? STRING : child.dataType;
    this.nullable = child.nullable;
  }

  toAttribute(): Attribute {
    this.attribute ??= new Attribute(this.name, this.dataType, this.nullable, this.id);
    return this.attribute;
  }

  withChildren([child]: readonly Expression[]): Expression {
    return new Alias(child, this.name, this.id);
  }

  eval(row: InternalRow): Value {
    return this.child.eval(row);
  }

  doGenCode(context: CodegenContext): Operand {
    return context.generate(this.child);
  }

  protected get identity(): string {
    return `as#${this.id}`;
  }

  format(print: Printer): string {
    return `${print(this.child)} AS ${print(this.toAttribute())}`;
  }
}

export type NamedExpression = Attribute | Alias;

export function withoutAlias(expression: Expression): Expression {
  return expression instanceof Alias ? expression.child : expression;
}

export function attributesOf(fields: readonly StructField[]): Attribute[] {
  return fields.map(({ name, dataType, nullable }) => new Attribute(name, dataType, nullable));
}

export function fieldsOf(attributes: readonly Attribute[]): StructField[] {
  return attributes.map(({ name, dataType, nullable }) => ({ name, dataType, nullable }));
}
