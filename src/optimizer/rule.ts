import type { Expression } from "../expressions/expression.js";
import { Pattern } from "../expressions/patterns.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import { rewriteExpressions, rewriteOperators, rewriteOperatorsAndSubqueries } from "./traversal.js";

interface Rule<Node> {
  /** What `spark.sql.optimizer.excludedRules` calls it. */
  readonly name: string;
  /** The compiler depends on the rule, so it cannot be excluded by name. */
  readonly required?: boolean;
  /** The rule has nothing to do in a tree that holds none of these, and is not shown one. */
  readonly needs?: Pattern;
  /** Returns the very same node where it has nothing to do. */
  apply(node: Node): Node;
}

/** Sees one expression, whose children are already rewritten. */
export type ExpressionRule = Rule<Expression>;

/** In an operator batch it sees one operator, whose inputs are already rewritten; in a plan batch, the root. */
export type PlanRule = Rule<LogicalPlan>;

/** What the batches share while they optimize one plan. */
export interface Optimization {
  readonly excludedRules: ReadonlySet<string>;
  /** The expressions to which no expression rule applies, so that a second walk looks only at what is new. */
  readonly settled: Set<Expression>;
}

export interface RuleBatch {
  readonly name: string;
  run(plan: LogicalPlan, optimization: Optimization): LogicalPlan;
}

/** One walk over all expressions, which rewrites each until no rule applies. */
export function expressionBatch(name: string, rules: readonly ExpressionRule[]): RuleBatch {
  const needs = needsOf(rules);
  return {
    name,
    run(plan, { excludedRules, settled }) {
      const applyRules = inTurn(rules, excludedRules);
      const settleTree = (tree: Expression): Expression =>
        tree.holds(needs) && !settled.has(tree) ? settle(tree.mapChildren(settleTree)) : tree;
      const settle = (node: Expression): Expression => {
        const rewritten = applyRules(node);
        if (rewritten !== node) return settleTree(rewritten);
        settled.add(node);
        return node;
      };
      return rewriteExpressions(plan, needs, settle, settled);
    },
  };
}

/** One walk over the operators from the leaves up, which offers each to every rule in turn. */
export function operatorBatch(
  name: string,
  rules: readonly PlanRule[],
  { entersSubqueries = false } = {},
): RuleBatch {
  const walk = entersSubqueries ? rewriteOperatorsAndSubqueries : rewriteOperators;
  const needs = needsOf(rules);
  return { name, run: (plan, { excludedRules }) => walk(plan, needs, inTurn(rules, excludedRules)) };
}

/** Rules that walk the plan themselves, one after the other. */
export function planBatch(name: string, rules: readonly PlanRule[]): RuleBatch {
  return { name, run: (plan, { excludedRules }) => inTurn(rules, excludedRules)(plan) };
}

function needsOf(rules: readonly Pick<PlanRule, "needs">[]): Pattern {
  return rules.reduce((all, { needs = Pattern.Any }) => all | needs, Pattern.None);
}

function inTurn<Node extends Expression | LogicalPlan>(
  rules: readonly Rule<Node>[],
  excluded: ReadonlySet<string>,
): (node: Node) => Node {
  const active = rules.filter((rule) => rule.required === true || !excluded.has(rule.name));
  const needs = active.map((rule) => rule.needs ?? Pattern.Any);
  return (node) => applyEach(active, needs, node);
}

function applyEach<Node extends Expression | LogicalPlan>(
  rules: readonly Rule<Node>[],
  needs: readonly Pattern[],
  node: Node,
): Node {
  let result = node;
  for (let index = 0; index < rules.length; index++) {
    if ((result.patterns & needs[index]) !== 0) result = rules[index].apply(result);
  }
  return result;
}
