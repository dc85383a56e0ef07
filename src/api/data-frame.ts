import { rowsOf } from "../../runtime/columns/vector.js";
import type { Analyzed } from "../analyzer/index.js";
import { fieldsOf } from "../expressions/attribute.js";
import { textFormatter } from "../expressions/casts/to-text.js";
import { StructType } from "../types/data-type.js";
import type { SessionState } from "./session-state.js";

export class DataFrame {
  readonly schema: StructType;

  constructor(
    private readonly state: SessionState,
    private readonly analyzed: Analyzed,
  ) {
    this.schema = new StructType(fieldsOf(analyzed.plan.output));
  }

  async collect(options: { rows?: string; values?: string; signal?: AbortSignal } = {}): Promise<unknown[]> {
    const { fields } = this.schema;
    const formats = fields.map((field) => textFormatter(field.dataType, this.state.settings(), "shell"));
    const rows: unknown[] = [];
    for await (const batch of this.state.execution(this.analyzed).batches(options)) {
      for (const row of rowsOf(batch)) {
        const values = row.map((value, at) =>
          value === null || options.values !== "text" ? value : formats[at](value),
        );
        rows.push(
          options.rows === "arrays"
            ? values
            : Object.fromEntries(values.map((value, at) => [fields[at].name, value])),
        );
      }
    }
    return rows;
  }
}
