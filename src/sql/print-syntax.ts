/** Syntax trees as text: the "Parsed Logical Plan" of `explain`, in which a quote marks what is unresolved. */
import { treeString } from "../../runtime/tree-string.js";
import { literalSql } from "../expressions/casts/literal-sql.js";
import { nameSql } from "../types/text/quoting.js";
import { typeSql } from "../types/type-traits.js";
import type {
  CallSyntax,
  ExpressionSyntax,
  FrameBoundSyntax,
  GroupingSyntax,
  QuerySyntax,
  SelectSyntax,
  SortSyntax,
  WindowSyntax,
} from "./syntax.js";

interface Line {
  readonly text: string;
  readonly children: readonly (Line | QuerySyntax)[];
}

const MAX_ROWS_SHOWN = 3;

export function syntaxTreeString(query: QuerySyntax): string {
  const lineOf = (node: Line | QuerySyntax): Line => ("kind" in node ? describeQuery(node) : node);
  return treeString<Line>(
    describeQuery(query),
    ({ text }) => text,
    ({ children }) => children.map(lineOf),
  );
}

function line(text: string, ...children: (Line | QuerySyntax)[]): Line {
  return { text, children };
}

function describeQuery(query: QuerySyntax): Line {
  switch (query.kind) {
    case "table":
      return line(`'UnresolvedRelation [${query.name.join(", ")}]`);
    case "analyzed":
      return describeQuery(query.relation.syntax);
    case "values": {
      const rows = query.rows.slice(0, MAX_ROWS_SHOWN).map((row) => `[${listText(row)}]`);
      const omitted = query.rows.length - rows.length;
      return line(`'UnresolvedInlineTable [${rows.join(", ")}${omitted > 0 ? `, ... ${omitted} more` : ""}]`);
    }
    case "tableFunction":
      return line(`'UnresolvedTableValuedFunction ${callText(query.call)}`);
    case "aliased":
      return line(
        `'SubqueryAlias ${query.name}${query.columns ? ` [${query.columns.join(", ")}]` : ""}`,
        query.input,
      );
    case "lateral":
      return line("'Lateral", query.input);
    case "join": {
      const using = typeof query.using === "object" ? `using [${query.using.join(", ")}]` : query.using;
      const condition = query.on === undefined ? using : expressionText(query.on);
      return line(
        `'Join ${capitalized(query.type)}${condition ? `, ${condition}` : ""}`,
        query.left,
        query.right,
      );
    }
    case "lateralView":
      return line(
        `'Generate ${callText(query.call)}, ${query.outer}, ${query.name}, [${query.columns.join(", ")}]`,
        query.input,
      );
    case "pivot":
      return line(
        `'Pivot [${listText(query.columns)}], [${listText(query.values)}], [${listText(query.aggregates)}]`,
        query.input,
      );
    case "unpivot": {
      const groups = query.groups.map(({ columns }) => `[${listText(columns)}]`).join(", ");
      return line(`'Unpivot [${groups}], ${query.nameColumn}, [${query.valueNames.join(", ")}]`, query.input);
    }
    case "sample":
      return line(`'Sample ${query.fraction}`, query.input);
    case "select":
      return describeSelect(query);
    case "setOperation":
      return {
        text: `'${capitalized(query.operator)} ${query.all ? "All" : "Distinct"}`,
        children: query.inputs,
      };
    case "sort":
      return line(`'Sort [${orderText(query.order)}]`, query.input);
    case "limit": {
      const input = query.offset
        ? line(`'Offset ${expressionText(query.offset)}`, query.input)
        : describeQuery(query.input);
      return query.limit ? line(`'Limit ${expressionText(query.limit)}`, input) : input;
    }
    case "with": {
      const definitions = query.definitions.map(({ name, query: body }) =>
        line(`'SubqueryAlias ${name}`, body),
      );
      return {
        text: `CTE [${query.definitions.map(({ name }) => name).join(", ")}]`,
        children: [...definitions, query.body],
      };
    }
  }
}

function describeSelect({ from, where, groupBy, items, having, distinct, hints }: SelectSyntax): Line {
  const source = from ?? line("OneRowRelation");
  const input = where ? line(`'Filter ${expressionText(where)}`, source) : source;
  let result = groupBy
    ? line(`'Aggregate [${groupBy.map(groupingText).join(", ")}], [${listText(items)}]`, input)
    : line(`'Project [${listText(items)}]`, input);
  if (having) result = line(`'UnresolvedHaving ${expressionText(having)}`, result);
  if (distinct) result = line("'Distinct", result);
  return hints.reduceRight(
    (inner, { name, args }) => line(`'UnresolvedHint ${name}, [${listText(args)}]`, inner),
    result,
  );
}

function capitalized(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

function groupingText(element: GroupingSyntax | readonly ExpressionSyntax[]): string {
  if (!("kind" in element)) return `(${listText(element)})`;
  if (element.kind === "expression") return expressionText(element.expression);
  return `${element.kind}(${element.sets.map(groupingText).join(", ")})`;
}

function listText(expressions: readonly ExpressionSyntax[]): string {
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
    case "cast":
      return `${expression.isTry ? "TRY_CAST" : "CAST"}(${expressionText(expression.operand)} AS ${typeSql(expression.type)})`;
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

function callText({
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

function orderText(order: readonly SortSyntax[]): string {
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
