import type { Expression } from "../expressions/expression.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import { rewriteExpressions, rewriteOperators } from "./traversal.js";

interface Rule<Node> {
  /** What `spark.sql.optimizer.excludedRules` calls it. */
  readonly name: string;
  /** The compiler depends on the rule, so it cannot be excluded by name. */
  readonly required?: boolean;
  /** Returns the very same node where it has nothing to do. */
  apply(node: Node): Node;
}

/** Sees one expression, whose children are already rewritten. */
export type ExpressionRule = Rule<Expression>;

/** In an operator batch it sees one operator, whose inputs are already rewritten; in a plan batch, the root. */
export type PlanRule = Rule<LogicalPlan>;

export interface Batch {
  readonly name: string;
  run(plan: LogicalPlan, excluded: ReadonlySet<string>): LogicalPlan;
}

/** One walk over all expressions, which rewrites each until no rule applies. */
export function expressionBatch(name: string, rules: readonly ExpressionRule[]): Batch {
  return {
    name,
    run(plan, excluded) {
      const applyRules = inTurn(rules, excluded);
      const settle = (node: Expression): Expression => {
        const rewritten = applyRules(node);
        return rewritten === node ? node : rewritten.transformUp(settle);
      };
      return rewriteExpressions(plan, settle);
    },
  };
}

/** One walk over the operators from the leaves up, which offers each to every rule in turn. */
export function operatorBatch(
  name: string,
  rules: readonly PlanRule[],
  { entersSubqueries = false } = {},
): Batch {
  return { name, run: (plan, excluded) => rewriteOperators(plan, inTurn(rules, excluded), entersSubqueries) };
}

/** Rules that walk the plan themselves, one after the other. */
export function planBatch(name: string, rules: readonly PlanRule[]): Batch {
  return { name, run: (plan, excluded) => inTurn(rules, excluded)(plan) };
}

function inTurn<Node>(rules: readonly Rule<Node>[], excluded: ReadonlySet<string>): (node: Node) => Node {
  const active = rules.filter((rule) => rule.required === true || !excluded.has(rule.name));
  return (node) => {
    let result = node;
    for (const rule of active) result = rule.apply(result);
    return result;
  };
}
