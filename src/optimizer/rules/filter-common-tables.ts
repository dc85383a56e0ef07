/** Keeps out of a common table the rows that all of its readers filter away. The readers still filter. */
import type { Expression } from "../../expressions/expression.js";
import { Pattern, sizeOfTrees } from "../../expressions/patterns.js";
import { andOf, conjunctsOf, orOf } from "../../functions/predicates/logic.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { type Demand, fitToDemands } from "../common-tables/demands.js";
import { byPosition, cannotFail, substitute, withoutRepeats } from "../../plans/expression-traits.js";
import type { PlanRule } from "../rule.js";
import { pushInto } from "./push-down-predicates.js";

/** Bounds the growth of the conditions that sink through a chain of tables. */
const MAX_CONDITION_NODES = 200;

export const filterCommonTables: PlanRule = {
  name: "PushdownPredicatesAndPruneColumnsForCTEDef",
  needs: Pattern.CommonTable,
  apply: (plan) => (plan.kind === "with" ? fitToDemands(plan, plan.body, withoutUnwantedRows) : plan),
};

function withoutUnwantedRows(definition: LogicalPlan, demands: readonly Demand[]): LogicalPlan {
  const wanted = demands.map(conjunctsOverTable);
  if (wanted.some((conjuncts) => conjuncts.length === 0)) return definition;
  const alternatives = withoutRepeats(wanted.map((conjuncts) => andOf(conjuncts)));
  if (sizeOfTrees(alternatives) > MAX_CONDITION_NODES) return definition;
  return pushInto(definition, conjunctsOf(orOf(alternatives)));
}

function conjunctsOverTable({ scan, condition }: Demand): Expression[] {
  const columns = byPosition(scan.output, scan.columns);
  return conjunctsOf(condition)
    .filter(cannotFail)
    .map((conjunct) => substitute(conjunct, columns));
}
