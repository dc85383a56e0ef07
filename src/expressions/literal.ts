import { code, FALSE, TRUE } from "../../codegen/code.js";
import { integerConstant } from "../../codegen/integers.js";
import {
  absent,
  AS_BOOLEAN,
  AS_FLOAT,
  AS_OBJECT,
  asInteger,
  type Operand,
  present,
} from "../../codegen/operand.js";
import { includes, INT32_RANGE, SAFE_RANGE } from "../../codegen/range.js";
import { newView } from "../../codegen/strings.js";
import { equalityKey } from "../../runtime/ordering.js";
import type { Value } from "../../runtime/values.js";
import { BOOLEAN, type DataType, valueKindOf } from "../types/data-type.js";
import type { Settings } from "../types/settings.js";
import { literalSql } from "../types/text/literal-sql.js";
import type { CodegenContext } from "./codegen-context.js";
import { Expression, NO_CHILDREN } from "./expression.js";
import { Pattern } from "./patterns.js";
import { fromExact, representationOf } from "./representation.js";

export class Literal extends Expression {
  readonly nullable: boolean;

  /** A parameter's value stays out of the source, so that a query compiles once for all its values. */
  constructor(
    readonly value: Value,
    readonly dataType: DataType,
    readonly isParameter = false,
    /** Gives the time zone in which a TIMESTAMP is spelt. */
    private readonly settings?: Settings,
  ) {
    super(
      NO_CHILDREN,
      (value === null ? Pattern.NullLiteral : Pattern.None) |
        (isParameter ? Pattern.VariesByRun : Pattern.None),
    );
    this.nullable = value === null;
  }

  protected override get isOperation(): boolean {
    return false;
  }

  withChildren(): Expression {
    return this;
  }

  eval(): Value {
    return this.value;
  }

  doGenCode({ builder }: CodegenContext): Operand {
    const { value, dataType } = this;
    if (value === null) return absent(representationOf(dataType));
    const kind = valueKindOf(dataType);

    if (kind === "int" || kind === "long") {
      const integer = BigInt(value as number | bigint);
      if (!this.isParameter) return integerConstant(integer);
      const range = [INT32_RANGE, SAFE_RANGE].find((each) => includes(each, integer));
      if (range !== undefined) {
        return present(builder.reference("parameter", Number(integer)), asInteger(range));
      }
    } else if (kind === "boolean" && !this.isParameter) {
      return present(value === true ? TRUE : FALSE, AS_BOOLEAN);
    } else if (kind === "float" && !this.isParameter) {
      return present(code`${value as number}`, AS_FLOAT);
    } else if (typeof value === "string") {
      return {
        ...present(builder.reference("text", value), AS_OBJECT),
        asView: () => newView(builder, value, "literal"),
      };
    }
    return fromExact(builder, builder.reference("literal", value), dataType, false);
  }

  protected get identity(): string {
    return `${this.dataType.simpleString()}:${this.valueKey}`;
  }

  /** Tells the values of one type apart, also in a list of such keys. */
  get valueKey(): string {
    const { value } = this;
    if (typeof value === "string") return `${value.length}"${value}`;
    return Object.is(value, -0) ? "-0" : String(equalityKey(value));
  }

  format(): string {
    return literalSql(this.value, this.dataType, this.settings);
  }
}

export const TRUE_LITERAL = new Literal(true, BOOLEAN);
export const FALSE_LITERAL = new Literal(false, BOOLEAN);

export function isLiteral(expression: Expression, value: Value): boolean {
  return expression instanceof Literal && expression.value === value;
}
