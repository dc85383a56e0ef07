import { locate, QueryError } from "../../runtime/errors.js";
import { withoutPause } from "../../runtime/scheduling/steps.js";
import { type Analyzed, analyzeExpression } from "../analyzer/index.js";
import type { RunOptions } from "../execution/resources.js";
import { paced, Pacer } from "../../runtime/scheduling/task.js";
import { EMPTY_ROW } from "../expressions/expression.js";
import type { CommandSyntax } from "../sql/commands.js";
import { parseStatementInSteps } from "../sql/parser.js";
import { cache, refresh, uncache } from "../commands/caching.js";
import {
  type CommandContext,
  type CommandOf,
  type ParameterLookup,
  report,
} from "../commands/command-context.js";
import { analyzeSql } from "../commands/files.js";
import { insert, truncate } from "../commands/insert.js";
import {
  describeFunction,
  describeQuery,
  describeTable,
  explain,
  show,
  showColumns,
} from "../commands/inspection.js";
import { createDatabase, dropDatabase, reset, set, use } from "../commands/session-commands.js";
import { createTable, drop } from "../commands/tables.js";
import { createView } from "../commands/views.js";
import type { Engine } from "./engine.js";
import { transact } from "./transaction.js";

type Handler<Command> = (
  command: Command,
  context: CommandContext,
) => Analyzed | void | Promise<Analyzed | void>;

/** These change nothing, so a read-only session runs them. */
const INSPECTIONS = { show, showColumns, describeTable, describeQuery, describeFunction, explain };

const HANDLERS: { readonly [Kind in CommandSyntax["kind"]]: Handler<CommandOf<Kind>> } = {
  ...INSPECTIONS,
  createView,
  createTable,
  insert,
  truncate,
  dropTable: drop,
  dropView: drop,
  createDatabase,
  dropDatabase,
  use,
  cache,
  uncache,
  clearCache: (_, { catalog }) => catalog.clearCache(),
  refresh,
  set,
  reset,
};

/** The event loop turns between the phases of a statement with more characters than this. */
const LONG_TEXT = 10_000;

/** Analyses a query; or runs a command, and gives the rows that it reports. */
export async function runStatement(
  text: string,
  state: Engine,
  parameter: ParameterLookup,
  run: RunOptions = {},
): Promise<Analyzed> {
  const settings = state.settings();
  const parsing = parseStatementInSteps(text, settings, (syntax) => {
    const expression = analyzeExpression(syntax, [], state.environment(parameter));
    if (expression.foldable) return expression.eval(EMPTY_ROW);
    const reason = `IDENTIFIER needs a constant, and ${expression.sql()} is not one.`;
    throw new QueryError("NOT_A_CONSTANT_STRING.NOT_CONSTANT", reason, { origin: syntax.origin });
  });
  const pacer = text.length > LONG_TEXT ? new Pacer(run.signal) : undefined;
  const statement = pacer === undefined ? withoutPause(parsing) : await paced(parsing, run.signal);
  const context = { state, catalog: state.catalog, settings, parameter, run, tables: statement.tables };
  if (statement.kind === "query") {
    const analyzed = await analyzeSql(statement.query, context);
    await pacer?.checkpoint();
    return analyzed;
  }

  if (state.options.readOnly === true && !(statement.kind in INSPECTIONS)) {
    const reason = "The session is read-only: it runs queries, SHOW, DESCRIBE and EXPLAIN.";
    throw new QueryError("READ_ONLY_SESSION", reason, { origin: statement.origin });
  }
  const handler = HANDLERS[statement.kind] as Handler<CommandSyntax>;
  const { signal, leave } = state.statements.admit(run.signal);
  const admitted = { signal, onProgress: run.onProgress };
  try {
    const result = await transact(state, admitted, async (transaction) =>
      handler(statement, { ...context, run: admitted, transaction }),
    );
    return result ?? report({}, []);
  } catch (error) {
    throw locate(error, statement.origin);
  } finally {
    leave();
  }
}
