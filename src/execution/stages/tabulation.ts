/** Evaluates an expression of one column once for each value that the column can hold, where those are few. */
import { choose, code, FALSE, term } from "../../../codegen/code.js";
import { loadOperand } from "../../../codegen/columns.js";
import type { Operand } from "../../../codegen/operand.js";
import { layoutOf } from "../../../runtime/columns/layout.js";
import { stringAt } from "../../../runtime/columns/string-pool.js";
import { type Vector, vectorOf } from "../../../runtime/columns/vector.js";
import { QueryError } from "../../../runtime/errors.js";
import type { Value } from "../../../runtime/values.js";
import { Application } from "../../expressions/application.js";
import { Alias, Attribute } from "../../expressions/attribute.js";
import { Call } from "../../expressions/call.js";
import type { CodegenContext, Shortcut } from "../../expressions/codegen-context.js";
import { type Expression, Unevaluable } from "../../expressions/expression.js";
import { Lambda } from "../../expressions/lambda.js";
import { aesEncrypt } from "../../expressions/misc/encryption.js";
import { isNotNull, isNull } from "../../expressions/predicates/null-tests.js";
import { rangeOfType } from "../../expressions/representation.js";
import { valueKindOf } from "../../types/data-type.js";

const MAX_ENTRIES = 16_384;
/** The interpreter fills the table, at about this many times the cost of a compiled row. */
const ROWS_PER_ENTRY = 32;

/** The values that a column can hold, numbered from 0. */
interface Domain {
  readonly size: number;
  readonly min: number;
  valueAt(index: number): Value;
}

export function tabulation(rowCount: number): Shortcut {
  const maxEntries = Math.min(MAX_ENTRIES, rowCount / ROWS_PER_ENTRY);
  return (expression, context) => {
    const attribute = maxEntries < 1 ? undefined : soleInputOf(expression);
    if (attribute === undefined) return undefined;
    const input = context.lookup(attribute);
    const domain = domainOf(input, attribute, expression);
    if (domain === undefined || domain.size > maxEntries) return undefined;
    const table = evaluateAll(expression, attribute, domain, input.isNull !== FALSE);
    return table && lookUp(context, table, expression, input, domain);
  };
}

function soleInputOf(expression: Expression): Attribute | undefined {
  if (expression.references.size !== 1 || expression instanceof Alias || expression instanceof Lambda)
    return undefined;
  if (valueKindOf(expression.dataType) === "object") return undefined;
  if (expression instanceof Call && [isNull, isNotNull].includes(expression.declaration)) return undefined;
  // Spark counts it as deterministic, but equal texts must not share a random IV.
  if (expression.some((node) => node instanceof Call && node.declaration === aesEncrypt)) return undefined;
  let attribute: Attribute | undefined;
  const needsRow = expression.some((node) => {
    if (node instanceof Attribute) attribute = node;
    return node instanceof Unevaluable || (node instanceof Call && node.declaration.userDefined === true);
  });
  return needsRow ? undefined : attribute;
}

function domainOf(
  { representation }: Operand,
  attribute: Attribute,
  expression: Expression,
): Domain | undefined {
  if (representation.kind === "pooled") {
    const { pool } = representation;
    return { size: pool.size, min: 0, valueAt: (index) => stringAt(pool, index) };
  }
  if (representation.kind !== "number" || !expression.some(isCostly)) return undefined;
  const min = Number(representation.min);
  const isLong = valueKindOf(attribute.dataType) === "long";
  const size = Number(representation.max - representation.min) + 1;
  return { size, min, valueAt: (index) => (isLong ? BigInt(min + index) : min + index) };
}

/** Inline arithmetic is as quick as a lookup. */
function isCostly(node: Expression): boolean {
  if (!(node instanceof Application)) return false;
  return node.implementation.generate === undefined || node.dataType.kind === "string";
}

/** The entry after the domain's last is for NULL. */
function evaluateAll(
  expression: Expression,
  { id }: Attribute,
  domain: Domain,
  nullable: boolean,
): Vector | undefined {
  const inputs = Array.from({ length: domain.size }, (_, index) => domain.valueAt(index));
  if (nullable) inputs.push(null);
  const evaluate = (input: Value): Value =>
    expression.eval({
      get(wanted) {
        if (wanted !== id)
          throw new QueryError("INTERNAL_ERROR", "The expression reads a lambda's variable.");
        return input;
      },
    });
  try {
    return vectorOf(valueKindOf(expression.dataType), inputs.map(evaluate));
  } catch (error) {
    // No row may ever bring the value that fails.
    if (error instanceof QueryError) return undefined;
    throw error;
  }
}

function lookUp(
  { builder }: CodegenContext,
  table: Vector,
  expression: Expression,
  input: Operand,
  domain: Domain,
): Operand {
  const offset =
    domain.min === 0 ? input.value : term`${input.value} - ${builder.tunable("min", domain.min)} | 0`;
  const nullEntry = input.isNull === FALSE ? code`0` : builder.tunable("nullEntry", domain.size);
  const access = {
    layout: layoutOf(table),
    values: builder.reference("table", table.values),
    nulls: table.nulls === null ? undefined : builder.reference("tableNulls", table.nulls),
    typeRange: rangeOfType(expression.dataType),
  };
  return loadOperand(access, choose(input.isNull, nullEntry, offset));
}
