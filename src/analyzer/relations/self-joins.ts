/** A column taken from a DataFrame may be on both sides of a join, if the two share their history. */
import { QueryError } from "../../../runtime/errors.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import type { Column, Scope } from "../scope.js";
import { nameOf } from "../expressions/stars.js";

/** Reads `a = a` as a comparison of the two sides, and refuses any other use of such a column. */
export function disambiguateSelfJoin(
  condition: ExpressionSyntax,
  left: Scope,
  right: Scope,
): ExpressionSyntax {
  const bothSides = (syntax: ExpressionSyntax): [Column, Column] | undefined => {
    if (syntax.kind !== "name" || syntax.attributeId === undefined) return undefined;
    const id = syntax.attributeId;
    const onLeft = left.columnWithId(id);
    const onRight = right.columns.find((column) => column.formerIds?.includes(id));
    return onLeft && onRight && [onLeft, onRight];
  };

  const rewrite = (syntax: ExpressionSyntax): ExpressionSyntax => {
    switch (syntax.kind) {
      case "name":
        if (bothSides(syntax) === undefined) return syntax;
        throw new QueryError(
          "AMBIGUOUS_COLUMN_REFERENCE",
          `\`${syntax.parts.join(".")}\` is on both sides of the join. ` +
            "Give each DataFrame a name with `as`, and qualify the column by it.",
        );
      case "call": {
        const isEquality = (syntax.name === "=" || syntax.name === "<=>") && syntax.args.length === 2;
        const [first, second] = isEquality ? syntax.args.map(bothSides) : [];
        if (first === undefined || first[0] !== second?.[0])
          return { ...syntax, args: syntax.args.map(rewrite) };
        return { ...syntax, args: first.map(({ attribute }) => nameOf(attribute)) };
      }
      case "and":
      case "or":
        return { ...syntax, operands: syntax.operands.map(rewrite) };
      case "cast":
      case "field":
      case "subscript":
      case "in":
        return { ...syntax, operand: rewrite(syntax.operand) };
      default:
        return syntax;
    }
  };
  return rewrite(condition);
}
