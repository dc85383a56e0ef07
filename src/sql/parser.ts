/** From SQL text to a syntax tree. The rules are in `grammar/`. */
import { QueryError, unsupported } from "../../runtime/errors.js";
import { type Steps, withoutPause } from "../../runtime/scheduling/steps.js";
import type { Value } from "../../runtime/values.js";
import { booleanEntry, type Settings } from "../types/settings.js";
import type { Token } from "../types/text/lexer.js";
import { unquoteName } from "../types/text/quoting.js";
import { TokenStream, tokensWithinLimits } from "../types/text/token-stream.js";
import type { StatementSyntax } from "./commands.js";
import { namedExpression } from "./grammar/names.js";
import { valueExpression } from "./grammar/operators.js";
import type { Parser } from "./grammar/parser-state.js";
import { booleanExpression } from "./grammar/predicates.js";
import { query } from "./grammar/queries.js";
import { statement } from "./grammar/statements.js";
import type { ExpressionSyntax, QuerySyntax } from "./syntax.js";
import { checkTreeSize } from "./tree-size.js";

/** Evaluates the argument of IDENTIFIER(...). */
type ConstantEvaluator = (expression: ExpressionSyntax) => Value;

function literalValue(expression: ExpressionSyntax): Value {
  if (expression.kind === "literal") return expression.value;
  throw unsupported("IDENTIFIER over anything but a string, outside a statement,", expression.origin);
}

export type NamedTable = QuerySyntax & { readonly kind: "table" };

/** A statement, and the tables that its queries name. */
type ParsedStatement = StatementSyntax & { readonly tables: readonly NamedTable[] };

class SqlParser extends TokenStream implements Parser {
  readonly tables: NamedTable[] = [];
  private positionalCount = 0;
  private hasNamedParameter = false;

  constructor(
    text: string,
    readonly settings: Settings,
    private readonly evaluate: ConstantEvaluator = literalValue,
    tokens?: readonly Token[],
  ) {
    super(
      text,
      settings.ansi && booleanEntry(settings.entries, "spark.sql.ansi.doubleQuotedIdentifiers", false),
      tokens,
    );
  }

  protected override valueOfString(written: string): string {
    const isVerbatim = booleanEntry(this.settings.entries, "spark.sql.parser.escapedStringLiterals", false);
    // Spark then drops only the first and the last character, even of a raw string.
    return isVerbatim ? written.slice(1, -1) : super.valueOfString(written);
  }

  expression(): ExpressionSyntax {
    return this.nested(() => booleanExpression(this));
  }

  valueExpression(): ExpressionSyntax {
    return this.nested(() => valueExpression(this));
  }

  query(): QuerySyntax {
    return this.nested(() => query(this));
  }

  table(name: readonly string[], start: number): QuerySyntax {
    const table: NamedTable = { kind: "table", name, origin: this.originFrom(start) };
    this.tables.push(table);
    return table;
  }

  parameter(): string | number {
    const start = this.position;
    const key = this.expectAny("?", ":") === "?" ? this.positionalCount++ : this.name();
    this.hasNamedParameter ||= typeof key === "string";
    if (!this.hasNamedParameter || this.positionalCount === 0) return key;
    const reason = "A statement's parameters must be all named (:name) or all positional (?).";
    throw this.error("INVALID_QUERY_MIXED_QUERY_PARAMETERS", reason, start);
  }

  constantValue(expression: ExpressionSyntax): Value {
    checkTreeSize(expression);
    return this.evaluate(expression);
  }

  finish<Tree extends object>(tree: Tree): Tree {
    this.expectEnd();
    checkTreeSize(tree);
    return tree;
  }
}

export function* parseStatementInSteps(
  text: string,
  settings: Settings,
  evaluate?: ConstantEvaluator,
): Steps<ParsedStatement> {
  const parser = new SqlParser(text, settings, evaluate, yield* tokensWithinLimits(text));
  yield;
  const tree = statement(parser);
  while (parser.at(";")) parser.next();
  yield;
  parser.finish(tree);
  yield;
  return { ...tree, tables: parser.tables };
}

export function parseStatement(text: string, settings: Settings): ParsedStatement {
  return withoutPause(parseStatementInSteps(text, settings));
}

/** An expression, perhaps with an alias: what `expr` and `selectExpr` take. */
export function parseExpression(text: string, settings: Settings): ExpressionSyntax {
  const parser = new SqlParser(text, settings);
  return parser.finish(namedExpression(parser));
}

/** What `col` takes: a star, or a name in which only dots and backquotes are special. */
export function parseColumnName(text: string): ExpressionSyntax {
  if (text === "*") return { kind: "star", qualifier: [] };
  if (text.endsWith(".*")) return { kind: "star", qualifier: splitName(text.slice(0, -".*".length)) };
  return { kind: "name", parts: splitName(text) };
}

/** The parts of a name such as ``a.`b.c` ``. */
export function splitName(text: string): string[] {
  const part = /(`(?:[^`]+(?![^`])|``)*`|[^.`]+)(?:\.(?!$)|$)/y;
  const parts: string[] = [];
  while (part.lastIndex < text.length) {
    const written = part.exec(text)?.[1];
    if (written === undefined) {
      throw new QueryError(
        "INVALID_ATTRIBUTE_NAME_SYNTAX",
        `The name ${text} has a misplaced dot or backquote.`,
      );
    }
    parts.push(written.startsWith("`") ? unquoteName(written) : written);
  }
  return parts.length === 0 ? [""] : parts;
}
