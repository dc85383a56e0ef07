/** Spark's equality and order on two operands of one SQL type that are not NULL. */
import type { CodeBuilder } from "./builder.js";
import { allOf, anyOf, code, type Code, FALSE, invoke, not, term, TRUE } from "./code.js";
import { isEqual, isLess } from "./integers.js";
import { isInteger, type Operand, toObject } from "./operand.js";
import { isInBytes, toView } from "./strings.js";

export function generateEqual(
  builder: CodeBuilder,
  left: Operand,
  right: Operand,
  areStrings: boolean,
): Code {
  const first = left.representation;
  const second = right.representation;
  if (isInteger(first) && isInteger(second)) return isEqual(left, right);
  if (first.kind === "float") {
    if (isFiniteLiteral(left) || isFiniteLiteral(right)) return term`${left.value} === ${right.value}`;
    const [a, b] = [builder.reusable("left", left.value), builder.reusable("right", right.value)];
    return anyOf([term`${a} === ${b}`, allOf([term`${a} !== ${a}`, term`${b} !== ${b}`])]);
  }
  const inOneDictionary =
    first.kind === "pooled" &&
    second.kind === "pooled" &&
    first.pool.id === second.pool.id &&
    first.pool.distinct;
  if (first.kind === "boolean" || inOneDictionary) return term`${left.value} === ${right.value}`;
  if (isInBytes(left) || isInBytes(right)) {
    return invoke(code`${toView(builder, left)}.equals`, toView(builder, right));
  }
  return areStrings ? term`${left.value} === ${right.value}` : term`${orderOf(builder, left, right)} === 0`;
}

export function generateLess(builder: CodeBuilder, left: Operand, right: Operand, orEqual: boolean): Code {
  if (left.fields !== undefined && right.fields !== undefined) {
    return fieldsAreLess(builder, left.fields.operands, right.fields.operands, orEqual);
  }
  const operator = orEqual ? code`<=` : code`<`;
  switch (left.representation.kind) {
    case "number":
    case "bigint":
      return isLess(left, right, orEqual);
    case "boolean":
      return term`${left.value} ${operator} ${right.value}`;
    case "float":
      return orEqual ? not(floatIsLess(builder, right, left)) : floatIsLess(builder, left, right);
    default:
      return term`${orderOf(builder, left, right)} ${operator} 0`;
  }
}

/** The first field that differs decides, and NULL is the least. */
function fieldsAreLess(
  builder: CodeBuilder,
  left: readonly Operand[],
  right: readonly Operand[],
  orEqual: boolean,
): Code {
  const isBelow = (first: Operand, second: Operand): Code => {
    if (first.isNull === TRUE || second.isNull === TRUE) return not(second.isNull);
    return allOf([not(second.isNull), anyOf([first.isNull, generateLess(builder, first, second, false)])]);
  };
  return left.reduceRight(
    (rest, field, index) =>
      anyOf([isBelow(field, right[index]), allOf([not(isBelow(right[index], field)), rest])]),
    orEqual ? TRUE : FALSE,
  );
}

/** A number whose sign is the order of two objects or strings. */
function orderOf(builder: CodeBuilder, left: Operand, right: Operand): Code {
  const [first, second] = [left.representation, right.representation];
  if (first.kind === "nested" && second.kind === "nested" && first.pool.id === second.pool.id) {
    return invoke(
      builder.derivedReference("order", code`runtime.entryOrderOf`, first.pool),
      left.value,
      right.value,
    );
  }
  return isInBytes(left) || isInBytes(right)
    ? invoke(code`${toView(builder, left)}.compare`, toView(builder, right))
    : invoke(code`runtime.compareValues`, toObject(builder, left), toObject(builder, right));
}

/** NaN is above every other value. */
function floatIsLess(builder: CodeBuilder, left: Operand, right: Operand): Code {
  if (isFiniteLiteral(right)) return term`${left.value} < ${right.value}`;
  if (isFiniteLiteral(left)) return not(term`${left.value} >= ${right.value}`);
  const a = builder.reusable("left", left.value);
  return allOf([term`${a} === ${a}`, not(term`${a} >= ${right.value}`)]);
}

function isFiniteLiteral({ value }: Operand): boolean {
  return Number.isFinite(value.constant);
}
