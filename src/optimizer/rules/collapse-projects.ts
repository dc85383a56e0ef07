/** Merges a Project into the one above it, unless that would repeat work or build a very large expression. */
import { Alias, Attribute } from "../../expressions/attribute.js";
import { type Expression, referencesOf } from "../../expressions/expression.js";
import { Lambda } from "../../expressions/lambda.js";
import { Literal } from "../../expressions/literal.js";
import { Project } from "../../plans/operators.js";
import { rewriteNamed } from "../../plans/rewrite-named.js";
import { substitute } from "../../plans/expression-traits.js";
import type { PlanRule } from "../rule.js";

const MAX_INLINED_NODES = 64;

export const collapseProjects: PlanRule = {
  name: "CollapseProject",
  apply(plan) {
    if (plan.kind !== "project") return plan;
    const merged = plan.child.kind === "project" ? merge(plan, plan.child) : plan;
    return changesNothing(merged) ? merged.child : merged;
  },
};

function merge(upper: Project, lower: Project): Project {
  // A chain of `withColumn` calls passes on all the columns below, which then need no closer look.
  let passed = 0;
  while (passed < lower.output.length && upper.expressions[passed] === lower.output[passed]) passed++;
  const uses = upper.expressions.slice(passed);
  const read = referencesOf(uses);

  const definitions = new Map<number, Alias>();
  const used = new Set<number>();
  lower.expressions.forEach((column, index) => {
    if (!read.has(column.id) || !(column instanceof Alias)) return;
    definitions.set(column.id, column);
    if (index < passed) used.add(column.id);
  });
  if (!canInline(definitions, uses, used)) return upper;

  const values = new Map<number, Expression>();
  definitions.forEach(({ id, child }) => values.set(id, child));
  const columns = rewriteNamed(uses, (column) =>
    column instanceof Attribute ? (definitions.get(column.id) ?? column) : substitute(column, values),
  );
  const output = lower.output.slice(0, passed).concat(columns.map((column) => column.toAttribute()));
  return new Project(lower.expressions.slice(0, passed).concat(columns), lower.child, output);
}

/** `used` has the ids of the definitions that are needed once already. */
function canInline(
  definitions: ReadonlyMap<number, Alias>,
  uses: readonly Expression[],
  used: Set<number>,
): boolean {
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
    return isWhole || (value.deterministic && value.size <= MAX_INLINED_NODES);
  };
  return definitions.size === 0 || uses.every((use) => allows(use, true, false));
}

function changesNothing({ expressions, child: { output } }: Project): boolean {
  return (
    expressions.length === output.length &&
    expressions.every((column, index) => column instanceof Attribute && column.id === output[index].id)
  );
}
