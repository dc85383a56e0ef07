/** CREATE and DROP. */
import { unsupported } from "../../../runtime/errors.js";
import { readDataType } from "../../types/text/parse-type.js";
import { unquoteString } from "../../types/text/quoting.js";
import type { ColumnDefinition, CommandSyntax, CreateViewSyntax, TableClauses } from "../commands.js";
import { startsQuery } from "./lookahead.js";
import { nameList, qualifiedName, simpleName } from "./names.js";
import type { Parser } from "./parser-state.js";

type Heading = Pick<CreateViewSyntax, "name" | "scope" | "ifExists">;

export const DATABASE_WORDS = ["DATABASE", "SCHEMA", "NAMESPACE"];

export function createCommand(parser: Parser): CommandSyntax {
  const start = parser.position;
  const replaces = parser.accept("OR", "REPLACE");
  const isGlobal = parser.accept("GLOBAL");
  const isTemporary = parser.acceptAny("TEMPORARY", "TEMP") !== undefined;
  if (isGlobal && !isTemporary) throw parser.unexpected("TEMPORARY");
  parser.accept("EXTERNAL");
  const object = objectKind(parser, "CREATE");
  const ifNotExists = parser.accept("IF", "NOT", "EXISTS");
  const name = qualifiedName(parser);
  if (object === "DATABASE") {
    tableClauses(parser);
    return { kind: "createDatabase", name, ifNotExists };
  }
  if (ifNotExists && (replaces || isTemporary)) {
    const reason = `IF NOT EXISTS cannot go with ${replaces ? "OR REPLACE" : "TEMPORARY"}.`;
    throw parser.error("INVALID_SQL_SYNTAX.CONFLICTING_CREATE_OPTIONS", reason, start);
  }
  const localScope = isTemporary ? "temporary" : "permanent";
  const unlessReplacing = ifNotExists ? "ignore" : "fail";
  const heading: Heading = {
    name,
    scope: isGlobal ? "global" : localScope,
    ifExists: replaces ? "replace" : unlessReplacing,
  };
  const hasProvider = parser.peek(parser.at("(") ? parser.pastGroup() : 0).key === "USING";
  return object === "TABLE" || (isTemporary && hasProvider)
    ? createTable(parser, heading)
    : createView(parser, heading);
}

export function dropCommand(parser: Parser): CommandSyntax {
  parser.acceptAny("TEMPORARY", "TEMP");
  const object = objectKind(parser, "DROP");
  const ifExists = parser.accept("IF", "EXISTS");
  const name = qualifiedName(parser);
  if (object === "DATABASE") {
    return {
      kind: "dropDatabase",
      name,
      ifExists,
      cascade: parser.acceptAny("CASCADE", "RESTRICT") === "CASCADE",
    };
  }
  if (object === "TABLE") parser.accept("PURGE");
  return { kind: object === "TABLE" ? "dropTable" : "dropView", name, ifExists };
}

function objectKind(parser: Parser, verb: string): "TABLE" | "VIEW" | "DATABASE" {
  const token = parser.peek();
  if (["FUNCTION", "VARIABLE", "VAR", "INDEX", "MATERIALIZED", "PROCEDURE"].includes(token.key)) {
    throw unsupported(`${verb} ${token.key}`, parser.originOf(token));
  }
  return parser.acceptAny(...DATABASE_WORDS) ? "DATABASE" : parser.expectAny("TABLE", "VIEW", "DATABASE");
}

function createView(parser: Parser, heading: Heading): CommandSyntax {
  const commentedName = (): string => {
    const name = simpleName(parser);
    if (parser.accept("COMMENT")) parser.string();
    return name;
  };
  const columns = parser.at("(") ? parser.parenthesizedList(commentedName) : undefined;
  tableClauses(parser);
  parser.expect("AS");
  return { kind: "createView", ...heading, columns, query: parser.query() };
}

function createTable(parser: Parser, heading: Heading): CommandSyntax {
  const like = parser.accept("LIKE") ? qualifiedName(parser) : undefined;
  const hasColumns = parser.at("(") && !startsQuery(parser, 1);
  const columns = hasColumns ? parser.parenthesizedList(() => columnDefinition(parser)) : undefined;
  const clauses = tableClauses(parser);
  const query = parser.accept("AS") || startsQuery(parser) ? parser.query() : undefined;
  return { kind: "createTable", ...heading, ...clauses, columns, like, query };
}

function columnDefinition(parser: Parser): ColumnDefinition {
  const name = simpleName(parser);
  let column: ColumnDefinition = { name, dataType: readDataType(parser, parser.settings), nullable: true };
  for (;;) {
    if (parser.accept("NOT", "NULL")) column = { ...column, nullable: false };
    else if (parser.accept("DEFAULT")) column = { ...column, defaultValue: parser.expression() };
    else if (parser.accept("COMMENT")) column = { ...column, comment: parser.string() };
    else if (parser.at("GENERATED")) throw unsupported("A generated column", parser.originOf(parser.peek()));
    else return column;
  }
}

/** Clauses in any order. Those that only describe the data or lay it out on disk mean nothing in memory. */
function tableClauses(parser: Parser): TableClauses {
  let provider: string | undefined;
  let partitionedBy: TableClauses["partitionedBy"] = [];
  const options = new Map<string, string>();
  for (;;) {
    if (parser.accept("USING") || parser.accept("STORED", "AS")) {
      provider = qualifiedName(parser).join(".").toLowerCase();
    } else if (parser.accept("OPTIONS")) {
      for (const [key, value] of propertyList(parser)) {
        options.set(key.toLowerCase() === "path" ? "path" : key, value);
      }
    } else if (parser.accept("LOCATION")) {
      options.set("path", parser.string());
    } else if (parser.accept("PARTITIONED", "BY")) {
      partitionedBy = parser.parenthesizedList(() =>
        parser.atName(1) ? columnDefinition(parser) : simpleName(parser),
      );
    } else if (!skipDescriptiveClause(parser)) {
      return { provider, options, partitionedBy };
    }
  }
}

function skipDescriptiveClause(parser: Parser): boolean {
  if (parser.accept("COMMENT")) {
    parser.string();
  } else if (
    parser.accept("TBLPROPERTIES") ||
    parser.accept("WITH", "DBPROPERTIES") ||
    parser.accept("WITH", "PROPERTIES")
  ) {
    propertyList(parser);
  } else if (parser.accept("CLUSTER", "BY")) {
    nameList(parser);
  } else if (parser.accept("CLUSTERED", "BY")) {
    nameList(parser);
    if (parser.accept("SORTED", "BY")) {
      parser.parenthesizedList(() => [parser.name(), parser.acceptAny("ASC", "DESC")]);
    }
    parser.expect("INTO");
    parser.integer();
    parser.expect("BUCKETS");
  } else {
    return false;
  }
  return true;
}

export function propertyList(parser: Parser): [string, string][] {
  return parser.parenthesizedList(() => {
    const key =
      parser.peek().kind === "string" ? unquoteString(parser.next().text) : qualifiedName(parser).join(".");
    parser.accept("=");
    const { kind } = parser.peek();
    if (kind === "string") return [key, parser.string()];
    return [key, kind === "number" ? parser.next().text : parser.expectAny("TRUE", "FALSE").toLowerCase()];
  });
}
