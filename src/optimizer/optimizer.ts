import { type Steps, withoutPause } from "../../runtime/scheduling/steps.js";
import type { LogicalPlan } from "../plans/logical-plan.js";
import type { Settings } from "../types/settings.js";
import { placeCommonTables } from "./common-tables/inline.js";
import { prepare } from "./prepare.js";
import { expressionBatch, operatorBatch, type Optimization, planBatch, type RuleBatch } from "./rule.js";
import { collapseProjects } from "./rules/collapse-projects.js";
import { combineUnions } from "./rules/combine-unions.js";
import { cutDeepPlans } from "./rules/cut-deep-plans.js";
import { deferProjections } from "./rules/defer-projections.js";
import { deriveFromDisjunctions } from "./rules/derive-from-disjunctions.js";
import { eliminateOuterJoins } from "./rules/eliminate-outer-joins.js";
import { eliminateSorts } from "./rules/eliminate-sorts.js";
import { estimateCommonTables } from "./rules/estimate-common-tables.js";
import { factorDisjunctions } from "./rules/expressions/factor-disjunctions.js";
import { foldConstants } from "./rules/expressions/fold-constants.js";
import { optimizeIn } from "./rules/expressions/optimize-in.js";
import { propagateNulls } from "./rules/expressions/propagate-nulls.js";
import { simplifyBooleans } from "./rules/expressions/simplify-booleans.js";
import { simplifyCasts } from "./rules/expressions/simplify-casts.js";
import { simplifyComparisons } from "./rules/expressions/simplify-comparisons.js";
import { simplifyConditionals } from "./rules/expressions/simplify-conditionals.js";
import { filterCommonTables } from "./rules/filter-common-tables.js";
import { groupByFields } from "./rules/group-by-fields.js";
import { inferJoinFilters } from "./rules/infer-join-filters.js";
import { inferNotNull } from "./rules/infer-not-null.js";
import { propagateEmpty } from "./rules/propagate-empty.js";
import { pruneColumns } from "./rules/prune-columns.js";
import { pruneFields, pruneStoredFields } from "./rules/prune-fields.js";
import { pruneFilters } from "./rules/prune-filters.js";
import { pushDownLimits } from "./rules/push-down-limits.js";
import { pushDownPredicates } from "./rules/push-down-predicates.js";
import { pushDownSemiJoins, pushDownSubqueries } from "./rules/push-down-row-tests.js";
import { recordEstimates } from "./rules/record-estimates.js";
import { reorderJoins } from "./rules/reorder-joins.js";
import { replaceSetOperations } from "./rules/replace-set-operations.js";
import { resolveHints } from "./rules/resolve-hints.js";
import { rewriteSubqueries } from "./rules/rewrite-subqueries.js";

const SIMPLIFY_EXPRESSIONS = expressionBatch("Simplify expressions", [
  foldConstants,
  simplifyCasts,
  propagateNulls,
  simplifyBooleans,
  simplifyConditionals,
  simplifyComparisons,
  factorDisjunctions,
  optimizeIn,
]);

const SIMPLIFY_OPERATORS = operatorBatch("Simplify operators", [
  pruneFilters,
  propagateEmpty,
  groupByFields,
  collapseProjects,
  combineUnions,
  eliminateSorts,
]);

/** Excluding its rule leaves every common table to run by itself. */
const PLACE_COMMON_TABLES: RuleBatch = {
  name: "Common tables",
  run: (plan, { excludedRules }) => placeCommonTables(plan, !excludedRules.has("InlineCTE")),
};

/** Each runs once, in this order. */
const BATCHES: readonly RuleBatch[] = [
  SIMPLIFY_EXPRESSIONS,
  planBatch("Move subqueries", [pushDownSubqueries]),
  operatorBatch("Reduce to joins", [replaceSetOperations, rewriteSubqueries], { entersSubqueries: true }),
  PLACE_COMMON_TABLES,
  planBatch("Hints", [resolveHints]),
  SIMPLIFY_OPERATORS,
  planBatch("Depth", [cutDeepPlans]),
  planBatch("Move predicates", [
    eliminateOuterJoins,
    inferNotNull,
    pushDownPredicates,
    pushDownSemiJoins,
    deriveFromDisjunctions,
    inferJoinFilters,
    filterCommonTables,
  ]),
  SIMPLIFY_EXPRESSIONS,
  planBatch("Order joins and prune columns", [
    estimateCommonTables,
    pruneFields,
    reorderJoins,
    deferProjections,
    pruneColumns,
  ]),
  SIMPLIFY_OPERATORS,
  operatorBatch("Limits", [pushDownLimits]),
  planBatch("Prune stored fields", [pruneStoredFields]),
  planBatch("Estimates", [recordEstimates]),
];

/**
 * An equivalent plan with the same output attributes, made of the operators that the compiler knows.
 * Excluding the rule `*` leaves the plan as it was analysed, for the interpreter.
 */
export function optimize(plan: LogicalPlan, settings: Settings): LogicalPlan {
  return withoutPause(optimizeInSteps(plan, settings));
}

/** It may pause after each batch. */
export function* optimizeInSteps(plan: LogicalPlan, settings: Settings): Steps<LogicalPlan> {
  const optimization: Optimization = { excludedRules: excludedRulesOf(settings), settled: new Set() };
  let current = prepare(PLACE_COMMON_TABLES.run(plan, optimization), settings);
  for (const batch of optimization.excludedRules.has("*") ? [] : BATCHES) {
    current = batch.run(current, optimization);
    yield;
  }
  return current;
}

function excludedRulesOf({ entries }: Settings): Set<string> {
  const names = entries.get("spark.sql.optimizer.excludedRules")?.split(",") ?? [];
  return new Set(names.map((name) => name.slice(name.lastIndexOf(".") + 1).trim()));
}
