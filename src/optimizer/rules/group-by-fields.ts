/** Groups by the fields of a struct that is made for the purpose, such as a time window, and makes it once a group. */
import { Alias, Attribute, type NamedExpression, withoutAlias } from "../../expressions/attribute.js";
import { isCallOf } from "../../expressions/call.js";
import { namedStruct } from "../../functions/collections/structs.js";
import type { Expression } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Aggregate, Project } from "../../plans/operators.js";
import { containsType, isFloating } from "../../types/type-traits.js";
import type { PlanRule } from "../rule.js";

export const groupByFields: PlanRule = {
  name: "GroupByFields",
  apply(plan) {
    if (plan.kind !== "aggregate" || !plan.keys.some(({ dataType }) => dataType.kind === "struct")) {
      return plan;
    }
    const { child } = plan;
    const keys: NamedExpression[] = [];
    const addedBelow: Alias[] = [];

    const rebuilt = plan.keys.map((key): NamedExpression => {
      const own = withoutAlias(key);
      const struct = own instanceof Attribute ? definitionOf(own, child) : own;
      if (struct === undefined || !canSplit(struct)) {
        keys.push(key);
        return key.toAttribute();
      }
      const fields = struct.children.map((part) =>
        part instanceof Literal ? part : new Alias(part, "field"),
      );
      for (const field of fields.filter((each) => each instanceof Alias)) {
        if (struct !== own) addedBelow.push(field);
        keys.push(struct === own ? field : field.toAttribute());
      }
      const parts = fields.map((field) => (field instanceof Alias ? field.toAttribute() : field));
      return new Alias(struct.withChildren(parts), key.name, key.id);
    });
    if (rebuilt.every((column) => column instanceof Attribute)) return plan;

    const input =
      child.kind === "project" ? new Project([...child.expressions, ...addedBelow], child.child) : child;
    const results = plan.output.slice(plan.keys.length);
    return new Project([...rebuilt, ...results], new Aggregate(keys, plan.aggregates, input));
  },
};

function definitionOf({ id }: Attribute, input: LogicalPlan): Expression | undefined {
  const column = input.kind === "project" ? input.expressions.find((each) => each.id === id) : undefined;
  return column && withoutAlias(column);
}

/** A key of its own loses the sign of -0. Without any key, there would be a group even for no rows. */
function canSplit(struct: Expression): boolean {
  return (
    isCallOf(struct, namedStruct) &&
    struct.deterministic &&
    !containsType(struct.dataType, isFloating) &&
    struct.children.some((part) => !(part instanceof Literal))
  );
}
