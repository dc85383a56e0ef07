/** Expression syntax as SQL text. */
import { literalSql } from "../types/text/literal-sql.js";
import { nameSql } from "../types/text/quoting.js";
import { typeSql } from "../types/type-traits.js";
import type { CallSyntax, ExpressionSyntax, FrameBoundSyntax, SortSyntax, WindowSyntax } from "./syntax.js";

export function listText(expressions: readonly ExpressionSyntax[]): string {
  return expressions.map(expressionText).join(", ");
}

export function expressionText(expression: ExpressionSyntax): string {
  switch (expression.kind) {
    case "literal":
      return literalSql(expression.value, expression.type);
    case "parameter":
      return typeof expression.key === "string" ? `:${expression.key}` : "?";
    case "name":
      return nameSql(expression.parts);
    case "star": {
      const star = expression.qualifier.length === 0 ? "*" : `${nameSql(expression.qualifier)}.*`;
      return expression.except ? `${star} EXCEPT (${expression.except.map(nameSql).join(", ")})` : star;
    }
    case "call":
      return callText(expression);
    case "and":
    case "or":
      return `(${expression.operands.map(expressionText).join(` ${expression.kind.toUpperCase()} `)})`;
    case "cast": {
      const { isTry, operand, type } = expression;
      return `${isTry ? "TRY_CAST" : "CAST"}(${expressionText(operand)} AS ${typeSql(type)})`;
    }
    case "case": {
      const { subject, branches, otherwise } = expression;
      const cases = branches.map(
        ({ when, then }) => `WHEN ${expressionText(when)} THEN ${expressionText(then)}`,
      );
      return words(
        "CASE",
        subject && expressionText(subject),
        cases.join(" "),
        otherwise && `ELSE ${expressionText(otherwise)}`,
        "END",
      );
    }
    case "in":
      return `(${expressionText(expression.operand)} IN (${listText(expression.list)}))`;
    case "inSubquery":
      return `(${listText(expression.operands)} IN (listquery()))`;
    case "exists":
    case "scalarSubquery":
      return `${expression.kind.toLowerCase()}()`;
    case "field":
      return `${expressionText(expression.operand)}.${nameSql([expression.name])}`;
    case "subscript":
      return `${expressionText(expression.operand)}[${expressionText(expression.key)}]`;
    case "lambda":
      return `(${expression.parameters.join(", ")}) -> ${expressionText(expression.body)}`;
    case "alias": {
      const names = expression.names.map((name) => nameSql([name])).join(", ");
      return `${expressionText(expression.operand)} AS ${expression.names.length === 1 ? names : `(${names})`}`;
    }
  }
}

function words(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

export function callText({
  name,
  args,
  namedArgs = [],
  distinct,
  withinGroup,
  filter,
  ignoreNulls,
  over,
}: CallSyntax): string {
  if (/^\W+$/.test(name) && args.length === 2) return `(${args.map(expressionText).join(` ${name} `)})`;
  if (name === "unary-") return `(- ${listText(args)})`;
  const named = namedArgs.map((argument) => `${argument.name} => ${expressionText(argument.value)}`);
  return words(
    `${name}(${distinct ? "DISTINCT " : ""}${[...args.map(expressionText), ...named].join(", ")})`,
    withinGroup && `WITHIN GROUP (ORDER BY ${orderText(withinGroup)})`,
    filter && `FILTER (WHERE ${expressionText(filter)})`,
    ignoreNulls && "IGNORE NULLS",
    over && `OVER (${windowText(over)})`,
  );
}

export function orderText(order: readonly SortSyntax[]): string {
  const itemText = ({ expression, ascending, nullsFirst }: SortSyntax): string =>
    words(expressionText(expression), ascending ? "ASC" : "DESC", nullsFirst ? "NULLS FIRST" : "NULLS LAST");
  return order.map(itemText).join(", ");
}

function windowText({ base, partitionBy, orderBy, frame }: WindowSyntax): string {
  return words(
    base,
    partitionBy.length > 0 && `PARTITION BY ${listText(partitionBy)}`,
    orderBy.length > 0 && `ORDER BY ${orderText(orderBy)}`,
    frame && `${frame.unit.toUpperCase()} BETWEEN ${boundText(frame.lower)} AND ${boundText(frame.upper)}`,
  );
}

function boundText(bound: FrameBoundSyntax): string {
  const keywords = bound.kind.replace(/[A-Z]/, " $&").toUpperCase();
  return "offset" in bound ? `${expressionText(bound.offset)} ${keywords}` : keywords;
}
