import type { Batch } from "../../runtime/columns/vector.js";
import { unsupported } from "../../runtime/errors.js";
import { withoutPause } from "../../runtime/scheduling/steps.js";
import type { Analyzed } from "../analyzer/index.js";
import { Scope, unresolvedColumn } from "../analyzer/scope.js";
import { relationOf } from "../commands/command-context.js";
import type { Provenance } from "../execution/query-report.js";
import type { Attribute } from "../expressions/attribute.js";
import { fixedRows } from "../sources/memory/fixed-rows.js";
import type { ExpressionSyntax, QuerySyntax, SelectSyntax } from "../sql/syntax.js";
import type { StructType } from "../types/data-type.js";
import type { Settings } from "../types/settings.js";
import { splitName } from "../sql/parser.js";
import { requireString } from "./arguments.js";
import type { Execution } from "../backends/backend.js";
import type { SessionState } from "./session-state.js";
import { selectFrom } from "../sql/syntax-builders.js";

/** What stands behind a DataFrame: an analysed query in its session. The verbs make one from another. */
export class Frame {
  constructor(
    readonly state: SessionState,
    readonly analyzed: Analyzed,
    private readonly provenance: Provenance = { analysisMilliseconds: 0 },
  ) {}

  static ofBatches(state: SessionState, schema: StructType, batches: readonly Batch[]): Frame {
    return new Frame(state, relationOf(withoutPause(fixedRows(schema, batches))));
  }

  get attributes(): readonly Attribute[] {
    return this.analyzed.plan.output;
  }

  get settings(): Settings {
    return this.state.settings();
  }

  /** This query as the input of another. */
  get input(): QuerySyntax {
    return { kind: "analyzed", relation: this.analyzed };
  }

  derive(syntax: QuerySyntax): Frame {
    const began = performance.now();
    const analyzed = this.state.analyze(syntax);
    const analysisMilliseconds = this.provenance.analysisMilliseconds + performance.now() - began;
    return new Frame(this.state, analyzed, { sql: this.provenance.sql, analysisMilliseconds });
  }

  select(items: readonly ExpressionSyntax[], clauses: Partial<SelectSyntax> = {}): Frame {
    return this.derive(selectFrom(this.input, { items, ...clauses }));
  }

  /** Gives these columns the qualifiers and the identity of an earlier DataFrame's, position by position. */
  standingFor(earlier: Frame): Frame {
    const { resolved } = this.analyzed;
    const columns = earlier.analyzed.resolved.scope.columns.map((column, index) => ({
      attribute: resolved.scope.columns[index].attribute,
      qualifier: column.qualifier,
      formerIds: [...(column.formerIds ?? []), column.attribute.id],
    }));
    return new Frame(this.state, { ...this.analyzed, resolved: { ...resolved, scope: new Scope(columns) } });
  }

  /** The column that a name such as `t.address.city` starts with, and the fields that follow. */
  lookup(name: string): { attribute: Attribute; writtenName: string; fields: readonly string[] } {
    const parts = splitName(requireString("A column's name", name));
    const { scope } = this.analyzed.resolved;
    const match = scope.find({ parts }, this.settings);
    if (match === undefined) throw unresolvedColumn(parts, scope);
    return { attribute: match.column.attribute, writtenName: match.name, fields: match.fields };
  }

  /** The whole column of this name. */
  attribute(name: string): Attribute {
    const { attribute, fields } = this.lookup(name);
    if (fields.length === 0) return attribute;
    throw unsupported(`Naming the nested field \`${name}\` here`);
  }

  execution(): Execution {
    return this.state.execution(this.analyzed, this.provenance);
  }
}
