/** Merges a Project into the one above it, unless that would repeat work or build a very large expression. */
import { Alias, Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { Lambda } from "../../expressions/lambda.js";
import { Literal } from "../../expressions/literal.js";
import { Project } from "../../plans/operators.js";
import { rewriteNamed } from "../../plans/rewrite-named.js";
import { hasAtMostNodes, substitute } from "../expression-traits.js";
import type { PlanRule } from "../rule.js";

const MAX_INLINED_NODES = 64;

export const collapseProjects: PlanRule = {
  name: "CollapseProject",
  apply(plan) {
    if (!(plan instanceof Project)) return plan;
    const merged = plan.child instanceof Project ? merge(plan, plan.child) : plan;
    return changesNothing(merged) ? merged.child : merged;
  },
};

function merge(upper: Project, lower: Project): Project {
  const definitions = new Map<number, Alias>();
  for (const column of lower.expressions) {
    if (column instanceof Alias) definitions.set(column.id, column);
  }
  if (!canInline(definitions, upper.expressions)) return upper;

  const values = new Map([...definitions.values()].map(({ id, child }) => [id, child]));
  const columns = rewriteNamed(upper.expressions, (column) =>
    column instanceof Attribute ? (definitions.get(column.id) ?? column) : substitute(column, values),
  );
  return new Project(columns, lower.child);
}

function canInline(definitions: ReadonlyMap<number, Alias>, uses: readonly Expression[]): boolean {
  const used = new Set<number>();
  const allows = (node: Expression, isWhole: boolean, isInLambda: boolean): boolean => {
    if (!(node instanceof Attribute)) {
      return node.children.every((child) =>
        allows(child, isWhole && node instanceof Alias, isInLambda || node instanceof Lambda),
      );
    }
    const value = definitions.get(node.id)?.child;
    if (value === undefined || value instanceof Attribute || value instanceof Literal) return true;
    if (isInLambda || used.has(node.id)) return false;
    used.add(node.id);
    // Inside another expression, a random value might be drawn for only some of the rows.
    return isWhole || (value.deterministic && hasAtMostNodes(value, MAX_INLINED_NODES));
  };
  return uses.every((use) => allows(use, true, false));
}

function changesNothing({ expressions, child: { output } }: Project): boolean {
  return (
    expressions.length === output.length &&
    expressions.every((column, index) => column instanceof Attribute && column.id === output[index].id)
  );
}
