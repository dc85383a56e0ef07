/** A column taken from a DataFrame may be on both sides of a join, if the two share their history. */
import { QueryError } from "../../../runtime/errors.js";
import type { CallSyntax, ExpressionSyntax } from "../../sql/syntax.js";
import type { ExpressionOf } from "../context.js";
import type { Analyzed } from "../environment.js";
import { nameOf } from "../expressions/stars.js";
import { type Column, identityOf, quoted, type Scope } from "../scope.js";

/** Reads `a = a` in a join condition as a comparison of the two sides. */
export function pairSelfJoinKeys(condition: ExpressionSyntax, left: Scope, right: Scope): ExpressionSyntax {
  const pair = (operand: ExpressionSyntax): ExpressionSyntax => pairSelfJoinKeys(operand, left, right);
  if (condition.kind === "and" || condition.kind === "or") {
    return { ...condition, operands: condition.operands.map(pair) };
  }
  if (condition.kind !== "call") return condition;

  const id = comparedWithItself(condition);
  if (id === undefined) return { ...condition, args: condition.args.map(pair) };
  const onLeft = left.columnWithId(id);
  const [onRight] = copiesOf(id, right);
  if (onLeft === undefined || onRight === undefined) return condition;
  return { ...condition, args: [nameOf(onLeft.attribute), nameOf(onRight.attribute)] };
}

/** The id of the DataFrame column that stands on both sides of an equality, if one does. */
export function comparedWithItself({ name, args }: CallSyntax): number | undefined {
  const [id, otherId] = args.map((arg) => (arg.kind === "name" ? arg.attributeId : undefined));
  return (name === "=" || name === "<=>") && id === otherId ? id : undefined;
}

/** Refuses a column that was taken from a DataFrame before a join made two of it. */
export function refuseAmbiguousSelfJoin(
  { parts, attributeId, source }: ExpressionOf<"name">,
  scope: Scope,
): void {
  if (source === undefined || attributeId === undefined) return;
  const original = scope.columnWithId(attributeId);
  const before = (source as Analyzed).resolved.scope;
  const isRival = (copy: Column): boolean =>
    identityOf(copy) !== (original && identityOf(original)) &&
    before.columnWithId(copy.attribute.id) === undefined;
  if (original === undefined || !copiesOf(attributeId, scope).some(isRival)) return;
  throw new QueryError(
    "AMBIGUOUS_COLUMN_REFERENCE",
    `${quoted(parts)} is on both sides of a join. Give each DataFrame a name with \`as\`, and qualify the column by it.`,
  );
}

function copiesOf(id: number, { columns }: Scope): Column[] {
  return columns.filter(({ formerIds }) => formerIds?.includes(id));
}
