/** A query's syntax as a tree: the "Parsed Logical Plan" of `explain`, in which a quote marks what is unresolved. */
import { treeString } from "../../runtime/tree-string.js";
import { callText, expressionText, listText, orderText } from "./print-syntax.js";
import type { ExpressionSyntax, GroupingSyntax, QuerySyntax, SelectSyntax } from "./syntax.js";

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
    case "deduplicate":
      return line(`'Deduplicate [${query.names?.join(", ") ?? "*"}]`, query.input);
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
