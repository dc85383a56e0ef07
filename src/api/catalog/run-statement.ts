import { unsupported } from "../../../runtime/errors.js";
import type { Analyzed } from "../../analyzer/index.js";
import { parseStatement } from "../../sql/parser.js";
import type { ParameterLookup, SessionState } from "../session-state.js";

/** Analyses a query; or runs a command, and gives the rows that it reports. */
export async function runStatement(
  text: string,
  state: SessionState,
  parameter: ParameterLookup,
): Promise<Analyzed> {
  const statement = parseStatement(text, state.settings());
  if (statement.kind !== "query") throw unsupported("This command");
  return state.analyze(statement.query, parameter);
}
