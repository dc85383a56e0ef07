/** Tells statements apart by their first word, and reads the shorter commands. */
import { QueryError, unsupported } from "../../../runtime/errors.js";
import type {
  CommandSyntax,
  ExplainModeSyntax,
  InsertSyntax,
  ShowSyntax,
  StatementSyntax,
} from "../commands.js";
import type { QuerySyntax } from "../syntax.js";
import { createCommand, DATABASE_WORDS, dropCommand, propertyList } from "./definitions.js";
import { endsItem, startsQuery } from "./lookahead.js";
import { nameList, qualifiedName, simpleName } from "./names.js";
import type { Parser } from "./parser-state.js";
import { optionalCtes, queryBody } from "./queries.js";
import { resetCommand, setCommand } from "./settings.js";

/** Each rule starts after its word. */
const COMMANDS = new Map<string, (parser: Parser) => CommandSyntax>(
  Object.entries({
    CREATE: createCommand,
    DROP: dropCommand,
    SET: setCommand,
    RESET: resetCommand,
    TRUNCATE: truncateCommand,
    REFRESH: refreshCommand,
    CACHE: cacheCommand,
    UNCACHE: uncacheCommand,
    CLEAR: clearCommand,
    USE: useCommand,
    SHOW: showCommand,
    DESCRIBE: describeCommand,
    DESC: describeCommand,
    EXPLAIN: explainCommand,
  }),
);

const UNBUILT_COMMANDS = new Set(
  "ADD ALTER ANALYZE BEGIN CALL COMMENT DECLARE DELETE EXECUTE LIST LOAD MERGE MSCK REPAIR REPLACE UPDATE".split(
    " ",
  ),
);

export function statement(parser: Parser): StatementSyntax {
  const first = parser.peek();
  if (first.kind === "end") throw new QueryError("PARSE_EMPTY_STATEMENT", "The statement is empty.");
  if (UNBUILT_COMMANDS.has(first.key)) {
    throw unsupported(`The ${first.key} statement`, parser.originOf(first));
  }
  const command = COMMANDS.get(first.key);
  if (command !== undefined) {
    parser.next();
    return { ...command(parser), origin: parser.originFrom(first.start) };
  }
  const underCtes = optionalCtes(parser);
  if (!parser.accept("INSERT")) return { kind: "query", query: underCtes(queryBody(parser)) };
  const insert = insertCommand(parser);
  return { ...insert, query: underCtes(insert.query), origin: parser.originFrom(first.start) };
}

function insertCommand(parser: Parser): InsertSyntax {
  const overwrite = parser.expectAny("INTO", "OVERWRITE") === "OVERWRITE";
  if (overwrite && (parser.at("LOCAL", "DIRECTORY") || parser.at("DIRECTORY"))) {
    throw unsupported("INSERT OVERWRITE DIRECTORY", parser.originOf(parser.peek()));
  }
  parser.accept("TABLE");
  const name = qualifiedName(parser);
  const partition = parser.accept("PARTITION")
    ? parser.parenthesizedList(() => ({
        name: simpleName(parser),
        value: parser.accept("=") ? parser.valueExpression() : undefined,
      }))
    : [];
  const listed = parser.at("(") && !startsQuery(parser, 1) ? nameList(parser) : undefined;
  const columns = listed ?? (parser.accept("BY", "NAME") ? "byName" : undefined);
  return { kind: "insert", name, overwrite, partition, columns, query: parser.query() };
}

function rejectPartition(parser: Parser, command: string): void {
  if (parser.at("PARTITION")) throw unsupported(`${command} of a partition`, parser.originOf(parser.peek()));
}

function truncateCommand(parser: Parser): CommandSyntax {
  parser.expect("TABLE");
  const name = qualifiedName(parser);
  rejectPartition(parser, "TRUNCATE");
  return { kind: "truncate", name };
}

function refreshCommand(parser: Parser): CommandSyntax {
  parser.expect("TABLE");
  return { kind: "refresh", name: qualifiedName(parser) };
}

function cacheCommand(parser: Parser): CommandSyntax {
  parser.accept("LAZY");
  parser.expect("TABLE");
  const name = qualifiedName(parser);
  if (parser.accept("OPTIONS")) propertyList(parser);
  return {
    kind: "cache",
    name,
    query: parser.accept("AS") || startsQuery(parser) ? parser.query() : undefined,
  };
}

function uncacheCommand(parser: Parser): CommandSyntax {
  parser.expect("TABLE");
  const ifExists = parser.accept("IF", "EXISTS");
  return { kind: "uncache", name: qualifiedName(parser), ifExists };
}

function clearCommand(parser: Parser): CommandSyntax {
  parser.expect("CACHE");
  return { kind: "clearCache" };
}

function useCommand(parser: Parser): CommandSyntax {
  if (parser.atName(1)) parser.acceptAny(...DATABASE_WORDS);
  return { kind: "use", name: qualifiedName(parser) };
}

const LISTINGS = new Map<string, ShowSyntax["what"]>([
  ["TABLES", "tables"],
  ["VIEWS", "views"],
  ["DATABASES", "databases"],
  ["SCHEMAS", "databases"],
  ["NAMESPACES", "databases"],
  ["FUNCTIONS", "functions"],
  ["ALL", "functions"],
  ["USER", "userFunctions"],
  ["SYSTEM", "systemFunctions"],
]);

function showCommand(parser: Parser): CommandSyntax {
  const container = (): string[] | undefined =>
    parser.acceptAny("FROM", "IN") ? qualifiedName(parser) : undefined;
  if (parser.accept("COLUMNS")) {
    parser.expectAny("FROM", "IN");
    const table = qualifiedName(parser);
    return { kind: "showColumns", name: [...(container() ?? table.slice(0, -1)), ...table.slice(-1)] };
  }
  if (!parser.atName()) throw parser.unexpected("TABLES, VIEWS, COLUMNS, DATABASES or FUNCTIONS");
  const token = parser.next();
  const what = LISTINGS.get(token.key);
  if (what === undefined) throw unsupported(`SHOW ${token.text}`, parser.originOf(token));
  if (["ALL", "USER", "SYSTEM"].includes(token.key)) parser.expect("FUNCTIONS");
  const database = container();
  if (!parser.accept("LIKE") && endsItem(parser)) return { kind: "show", what, database };
  return { kind: "show", what, database, pattern: parser.atName() ? parser.name() : parser.string() };
}

function describeCommand(parser: Parser): CommandSyntax {
  if (!endsItem(parser, 1) && parser.accept("FUNCTION")) {
    const extended = !endsItem(parser, 1) && parser.accept("EXTENDED");
    return { kind: "describeFunction", name: describedFunction(parser), extended };
  }
  if (DATABASE_WORDS.includes(parser.peek().key) && parser.atName(1)) {
    throw unsupported("DESCRIBE DATABASE", parser.originOf(parser.peek()));
  }
  const isQuery =
    (!endsItem(parser, 1) && parser.accept("QUERY")) || (!parser.at("TABLE") && startsQuery(parser));
  if (isQuery) return { kind: "describeQuery", query: parser.query() };
  if (parser.atName(1)) parser.accept("TABLE");
  if (parser.atName(1)) parser.acceptAny("EXTENDED", "FORMATTED");
  const name = qualifiedName(parser);
  rejectPartition(parser, "DESCRIBE");
  if (parser.atName()) {
    throw unsupported("DESCRIBE of one column, or as JSON", parser.originOf(parser.peek()));
  }
  return { kind: "describeTable", name };
}

function describedFunction(parser: Parser): string {
  if (parser.atName()) return qualifiedName(parser).join(".");
  if (parser.peek().kind !== "symbol") return parser.string();
  let operator = "";
  while (parser.peek().kind === "symbol" && !parser.at(";")) operator += parser.next().text;
  return operator;
}

function explainCommand(parser: Parser): CommandSyntax {
  const keyword = parser.acceptAny("EXTENDED", "CODEGEN", "FORMATTED", "COST", "ANALYZE") ?? "simple";
  return { kind: "explain", mode: keyword.toLowerCase() as ExplainModeSyntax, query: explainedQuery(parser) };
}

function explainedQuery(parser: Parser): QuerySyntax {
  const token = parser.peek();
  if (COMMANDS.has(token.key) || UNBUILT_COMMANDS.has(token.key) || token.key === "INSERT") {
    throw unsupported("EXPLAIN of a command", parser.originOf(token));
  }
  return parser.query();
}
