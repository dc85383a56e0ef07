import { BUILT_IN_FUNCTIONS } from "../functions/registry.js";
import { splitName } from "../sql/parser.js";
import { parseSchema } from "../types/text/parse-type.js";
import { requireString, viewName } from "./arguments.js";
import { type DataFrame, toDataFrame } from "./data-frame.js";
import { Frame } from "./frame.js";
import { importData } from "./input/local-data.js";
import type { SessionState } from "./session-state.js";

const FUNCTION_COLUMNS =
  "name STRING, catalog STRING, namespace ARRAY<STRING>, description STRING, className STRING, isTemporary BOOLEAN NOT NULL";

/** The functions, tables and views that a session knows. */
export class SessionCatalog {
  readonly #state: SessionState;

  /** @internal */
  constructor(state: SessionState) {
    this.#state = state;
  }

  /** A row for each built-in and registered function, in order of `name`, with its `description`. */
  listFunctions(): DataFrame {
    const builtIns = BUILT_IN_FUNCTIONS.map(({ name, declaration }) => [name, declaration] as const);
    const rows = [...new Map([...builtIns, ...this.#state.functions])]
      .filter(([, declaration]) => declaration.internal !== true)
      .sort(([left], [right]) => (left < right ? -1 : 1))
      .map(([name, { doc }]) => ({ name, description: doc, isTemporary: true }));
    const { schema, batch } = importData(rows, parseSchema(FUNCTION_COLUMNS), this.#state.settings());
    return toDataFrame(Frame.ofBatches(this.#state, schema, [batch]));
  }

  /** Whether a table or a view has this name. */
  tableExists(name: string): boolean {
    return this.#state.backend.tableExists(splitName(requireString("The name", name)));
  }

  /** Drops a temporary view, and tells whether there was one. */
  dropTempView(name: string): boolean {
    return this.#state.backend.dropTempView(viewName(name));
  }
}
