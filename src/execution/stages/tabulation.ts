/** Evaluates an expression once for each combination of values that its columns can hold, where those are few. */
import type { CodeBuilder } from "../../../codegen/builder.js";
import { choose, type Code, FALSE, term } from "../../../codegen/code.js";
import { loadOperand, referToVector } from "../../../codegen/columns.js";
import type { Operand } from "../../../codegen/operand.js";
import type { ColumnLayout } from "../../../runtime/columns/layout.js";
import { isStringPool } from "../../../runtime/columns/nested-pool.js";
import { stringAt, type StringPool } from "../../../runtime/columns/string-pool.js";
import { type Vector, vectorOf } from "../../../runtime/columns/vector.js";
import { QueryError } from "../../../runtime/errors.js";
import type { Value } from "../../../runtime/values.js";
import { Application } from "../../expressions/application.js";
import { Alias, Attribute } from "../../expressions/attribute.js";
import { Call } from "../../expressions/call.js";
import type { Shortcut } from "../../expressions/codegen-context.js";
import { type Expression, Unevaluable } from "../../expressions/expression.js";
import { Lambda } from "../../expressions/lambda.js";
import { rangeOfType } from "../../expressions/representation.js";
import { aesEncrypt } from "../../functions/misc/encryption.js";
import { isNotNull, isNull } from "../../functions/predicates/null-tests.js";
import { valueKindOf } from "../../types/data-type.js";

const MAX_ENTRIES = 16_384;
/** A string from a table is a code, which spares whatever groups or stores it far more than the lookup does. */
const MAX_STRING_ENTRIES = 65_536;
const MAX_INPUTS = 4;
/** The interpreter fills the table, at about this many times the cost of a compiled row. */
const ROWS_PER_ENTRY = 32;

/** The values that a column can hold, numbered from 0. */
interface Domain {
  readonly size: number;
  readonly min: number;
  valueAt(index: number): Value;
}

/** One input of a table, and one digit of its index. The number after the domain's last is for NULL. */
interface Axis {
  readonly id: number;
  readonly input: Operand;
  readonly domain: Domain;
  readonly length: number;
}

export function tabulation(rowCount: number): Shortcut {
  return (expression, context) => {
    const maxEntries = mostEntriesFor(rowCount, expression);
    if (maxEntries < 1 || isInlineArithmetic(expression)) return undefined;
    const axes: Axis[] = [];
    let entries = 1;
    for (const attribute of inputsOf(expression)) {
      const input = context.lookup(attribute);
      const domain = domainOf(input, attribute, expression);
      if (domain === undefined || entries * domain.size > maxEntries) return undefined;
      const length = domain.size + Number(input.isNull !== FALSE);
      axes.push({ id: attribute.id, input, domain, length });
      entries *= length;
    }
    const table = axes.length === 0 ? undefined : evaluateAll(expression, axes, entries);
    return table && lookUp(context.builder, table, expression, axes);
  };
}

/**
 * 1 for each entry of a column's pool where a condition on that column alone holds, if that is worth finding out
 * and it holds for no NULL.
 */
export function truthTable(
  condition: Expression,
  { pool, nullable }: ColumnLayout,
  rowCount: number,
): Uint8Array | undefined {
  const [attribute] = inputsOf(condition);
  if (attribute === undefined || !isStringPool(pool) || pool.size > mostEntriesFor(rowCount, condition)) {
    return undefined;
  }
  const length = pool.size + Number(nullable);
  const axis = { id: attribute.id, domain: entriesOf(pool), length };
  const truths = evaluateAll(condition, [axis], length)?.values as Uint8Array | undefined;
  return nullable && truths?.[pool.size] === 1 ? undefined : truths;
}

function mostEntriesFor(rowCount: number, { dataType }: Expression): number {
  return Math.min(dataType.kind === "string" ? MAX_STRING_ENTRIES : MAX_ENTRIES, rowCount / ROWS_PER_ENTRY);
}

function entriesOf(pool: StringPool): Domain {
  return { size: pool.size, min: 0, valueAt: (index) => stringAt(pool, index) };
}

/** The columns that the expression reads; none if it cannot be tabulated, or gains nothing by it. */
export function inputsOf(expression: Expression): Attribute[] {
  const { size } = expression.references;
  if (size === 0 || size > MAX_INPUTS || expression instanceof Alias || expression instanceof Lambda) {
    return [];
  }
  // A cheap operation on several columns does better with a small table for each.
  if (size > 1 && expression.dataType.kind !== "string" && !isCostly(expression)) return [];
  if (valueKindOf(expression.dataType) === "object") return [];
  if (expression instanceof Call && [isNull, isNotNull].includes(expression.declaration)) return [];
  // Spark counts it as deterministic, but equal texts must not share a random IV.
  if (expression.some((node) => node instanceof Call && node.declaration === aesEncrypt)) return [];
  const attributes = new Map<number, Attribute>();
  const needsRow = expression.some((node) => {
    if (node instanceof Attribute) attributes.set(node.id, node);
    return node instanceof Unevaluable || (node instanceof Call && node.declaration.userDefined === true);
  });
  return needsRow ? [] : [...attributes.values()];
}

function domainOf(
  { representation }: Operand,
  attribute: Attribute,
  expression: Expression,
): Domain | undefined {
  if (representation.kind === "pooled") return entriesOf(representation.pool);
  if (representation.kind !== "number" || !expression.some(isCostly)) return undefined;
  const min = Number(representation.min);
  const isLong = valueKindOf(attribute.dataType) === "long";
  const size = Number(representation.max - representation.min) + 1;
  return { size, min, valueAt: (index) => (isLong ? BigInt(min + index) : min + index) };
}

/** Whatever is costly in it lies in its operands, which can have tables of their own. */
export function isInlineArithmetic(node: Expression): boolean {
  return (
    node instanceof Application &&
    !isCostly(node) &&
    !node.children.some(({ dataType }) => dataType.kind === "string")
  );
}

/** Inline arithmetic is as quick as a lookup. */
function isCostly(node: Expression): boolean {
  if (!(node instanceof Application)) return false;
  return node.implementation.generate === undefined || node.dataType.kind === "string";
}

/** The last axis varies fastest. */
function evaluateAll(
  expression: Expression,
  axes: readonly Omit<Axis, "input">[],
  entries: number,
): Vector | undefined {
  const columns = new Map<number, { values: Value[]; stride: number }>();
  let stride = entries;
  for (const { id, domain, length } of axes) {
    stride /= length;
    const values = Array.from({ length }, (_, index) => (index < domain.size ? domain.valueAt(index) : null));
    columns.set(id, { values, stride });
  }
  const evaluate = (entry: number): Value =>
    expression.eval({
      get(id) {
        const column = columns.get(id);
        if (column === undefined) {
          throw new QueryError("INTERNAL_ERROR", "The expression reads a lambda's variable.");
        }
        return column.values[Math.floor(entry / column.stride) % column.values.length];
      },
    });
  try {
    const results = Array.from({ length: entries }, (_, entry) => evaluate(entry));
    return vectorOf(valueKindOf(expression.dataType), results);
  } catch (error) {
    // No row may ever bring the value that fails.
    if (error instanceof QueryError) return undefined;
    throw error;
  }
}

function digitOf(builder: CodeBuilder, { input, domain }: Axis): Code {
  const offset =
    domain.min === 0 ? input.value : term`${input.value} - ${builder.tunable("min", domain.min)} | 0`;
  return input.isNull === FALSE
    ? offset
    : choose(input.isNull, builder.tunable("nullEntry", domain.size), offset);
}

function lookUp(
  builder: CodeBuilder,
  table: Vector,
  expression: Expression,
  [first, ...rest]: readonly Axis[],
): Operand {
  const entry = rest.reduce(
    (above, axis) =>
      term`Math.imul(${above}, ${builder.tunable("radix", axis.length)}) + ${digitOf(builder, axis)} | 0`,
    digitOf(builder, first),
  );
  return loadOperand(referToVector(builder, table, rangeOfType(expression.dataType), "table"), entry);
}
