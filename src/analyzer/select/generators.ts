import { internalError, QueryError } from "../../../runtime/errors.js";
import { Attribute } from "../../expressions/attribute.js";
import type { Call } from "../../expressions/call.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Generate } from "../../plans/operators.js";
import { isOuterName } from "../expressions/calls.js";
import { refuseSubqueries } from "../expressions/correlation.js";

/** A call of a generator, and the columns that it adds. */
export interface Generation {
  readonly call: Call;
  readonly columns: readonly Attribute[];
  readonly outer: boolean;
}

export function generate({ call, columns, outer }: Generation, input: LogicalPlan): LogicalPlan {
  return new Generate(call, columns, outer, input);
}

/** With no `names`, the columns have the generator's own. */
export function generationOf(call: Call, names: readonly string[] = [], keepsEmpty = false): Generation {
  const { dataType, facts } = call;
  if (dataType.kind !== "array" || dataType.elementType.kind !== "struct") {
    throw internalError(`The generator \`${facts.name}\` does not give rows.`);
  }
  refuseSubqueries(call, "a generator", { allowsPredicates: true });
  const { fields } = dataType.elementType;
  if (names.length > 0 && names.length !== fields.length) {
    throw new QueryError(
      "UDTF_ALIAS_NUMBER_MISMATCH",
      `${call.sql()} gives ${fields.length} columns, but has ${names.length} names: ${names.join(", ")}.`,
    );
  }
  const outer = keepsEmpty || isOuterName(facts.name);
  const columns = fields.map(
    (field, index) =>
      new Attribute(
        names[index] ?? field.name,
        field.dataType,
        field.nullable || outer || dataType.containsNull,
      ),
  );
  return { call, columns, outer };
}
