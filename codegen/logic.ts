import type { Captured, CodeBuilder } from "./builder.js";
import { allOf, anyOf, choose, type Code, code, FALSE, not, term, TRUE } from "./code.js";
import { AS_BOOLEAN, type Operand, present } from "./operand.js";

/** More operands than this are spread over several functions, to stay within what V8 optimises. */
const MAX_INLINE_OPERANDS = 100;

/**
 * SQL's three-valued AND (which false decides) or OR (which true decides).
 * No operand after the one that decides is evaluated.
 */
export function connective(
  builder: CodeBuilder,
  inputs: readonly (() => Operand)[],
  decisive: boolean,
): Operand {
  if (inputs.length > MAX_INLINE_OPERANDS) {
    return connective(builder, outlinedGroups(builder, inputs, decisive), decisive);
  }
  const [first, ...rest] = inputs;
  const operands = [{ statements: [], result: first() }, ...rest.map((input) => builder.capture(input))];
  return operands.every(({ statements }) => statements.length === 0)
    ? asExpression(builder, operands, decisive)
    : asBlock(builder, operands, decisive);
}

function decides({ value, isNull }: Operand, decisive: boolean): Code {
  return allOf([not(isNull), decisive ? value : not(value)]);
}

function asExpression(
  builder: CodeBuilder,
  captured: readonly Captured<Operand>[],
  decisive: boolean,
): Operand {
  const operands = captured.map(({ result }) => result);
  const anyNull = anyOf(operands.map((operand) => operand.isNull));
  if (anyNull === FALSE) {
    return present((decisive ? anyOf : allOf)(operands.map((operand) => operand.value)), AS_BOOLEAN);
  }
  const decided = builder.reusable("decided", anyOf(operands.map((operand) => decides(operand, decisive))));
  return outcome(decided, anyNull, decisive);
}

function asBlock(builder: CodeBuilder, captured: readonly Captured<Operand>[], decisive: boolean): Operand {
  const decided = builder.mutable("decided", TRUE);
  const sawNull = captured.some(({ result }) => result.isNull !== FALSE)
    ? builder.mutable("sawNull", FALSE)
    : FALSE;
  const label = builder.variable("operands");
  builder.block(code`${label}:`, () => {
    for (const { statements, result } of captured) {
      builder.emit(...statements, code`if (${decides(result, decisive)}) break ${label};`);
      if (result.isNull !== FALSE) builder.emit(code`${sawNull} ||= ${result.isNull};`);
    }
    builder.emit(code`${decided} = false;`);
  });
  return outcome(decided, sawNull, decisive);
}

function outcome(decided: Code, sawNull: Code, decisive: boolean): Operand {
  return {
    value: decisive ? decided : not(decided),
    isNull: allOf([not(decided), sawNull]),
    representation: AS_BOOLEAN,
  };
}

function outlinedGroups(
  builder: CodeBuilder,
  inputs: readonly (() => Operand)[],
  decisive: boolean,
): (() => Operand)[] {
  const groupCount = Math.ceil(inputs.length / MAX_INLINE_OPERANDS);
  return Array.from({ length: groupCount }, (_, index) => () => {
    const group = inputs.slice(index * MAX_INLINE_OPERANDS, (index + 1) * MAX_INLINE_OPERANDS);
    const { statements } = builder.capture(() => {
      const { value, isNull } = connective(builder, group, decisive);
      builder.emit(code`return ${choose(isNull, code`null`, value)};`);
    });
    const result = builder.constant("group", builder.outline("operands", statements));
    return { value: term`${result} === true`, isNull: term`${result} === null`, representation: AS_BOOLEAN };
  });
}
