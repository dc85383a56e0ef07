import { internalError } from "../../../runtime/errors.js";
import { estimateRows } from "../../optimizer/statistics.js";
import { splitJoinCondition } from "../../plans/join-keys.js";
import { Join, type JoinSide } from "../../plans/join.js";
import { Range, Relation, Values } from "../../plans/leaves.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import {
  Aggregate,
  BroadcastHint,
  Expand,
  Filter,
  Generate,
  Limit,
  Project,
  Sort,
  Window,
} from "../../plans/operators.js";
import { Union } from "../../plans/set-operations.js";
import type { Settings } from "../../types/settings.js";
import { HashJoinExec } from "../operators/join/hash-join.js";
import { ExpandExec } from "../operators/expand.js";
import { FilterExec } from "../operators/filter.js";
import { GenerateExec } from "../operators/generate.js";
import { RangeExec, ValuesExec } from "../operators/leaves.js";
import { LimitExec } from "../operators/limit.js";
import type { PhysicalPlan } from "../operators/physical-plan.js";
import { ProjectExec } from "../operators/project.js";
import { ReuseExec } from "../operators/reuse.js";
import { ScanExec } from "../operators/scan/scan.js";
import { SortExec } from "../operators/sort/sort.js";
import { UnionExec } from "../operators/union.js";
import { rankLimitOf } from "../operators/window/rank-limit.js";
import { WindowExec } from "../operators/window/window.js";
import { planAggregate } from "./plan-aggregate.js";
import { findRepeatedAggregates } from "./repeated-plans.js";

/** Chooses an operator for each node of an optimized plan. */
export function planPhysically(root: LogicalPlan, settings: Settings): PhysicalPlan {
  const repeated = findRepeatedAggregates(root);

  const visit = (plan: LogicalPlan): PhysicalPlan => {
    if (plan instanceof Project) return ProjectExec.over(plan.expressions, visit(plan.child));
    if (plan instanceof Relation) return new ScanExec(plan);
    if (plan instanceof Values) return new ValuesExec(plan);
    if (plan instanceof Range) return new RangeExec(plan);
    if (plan instanceof Filter) {
      const { child, condition } = plan;
      if (child instanceof Window) {
        return new FilterExec(
          condition,
          new WindowExec(child, visit(child.child), rankLimitOf(child, condition)),
        );
      }
      const joinsScan = child instanceof Relation && condition.deterministic;
      return joinsScan ? new ScanExec(child, condition) : new FilterExec(condition, visit(child));
    }
    if (plan instanceof Aggregate) {
      const aggregate = planAggregate(plan, visit, settings);
      const key = repeated.get(plan);
      return key === undefined ? aggregate : new ReuseExec(key, aggregate);
    }
    if (plan instanceof Join) {
      const children = { left: visit(plan.left), right: visit(plan.right) };
      return new HashJoinExec(plan, splitJoinCondition(plan), buildSideOf(plan), children);
    }
    if (plan instanceof Sort) {
      return new SortExec(plan.order, { limit: Infinity, offset: 0 }, visit(plan.child));
    }
    if (plan instanceof Limit) return planTopRows(plan, plan.child) ?? new LimitExec(plan, visit(plan.child));
    if (plan instanceof Union) return new UnionExec(plan.children.map(visit), plan.output);
    if (plan instanceof Expand) return new ExpandExec(plan.projections, plan.output, visit(plan.child));
    if (plan instanceof Generate) return new GenerateExec(plan, visit(plan.child));
    if (plan instanceof Window) return new WindowExec(plan, visit(plan.child));
    if (plan instanceof BroadcastHint) return visit(plan.child);
    throw internalError(`The compiled path cannot run ${plan.describe()}.`);
  };

  /** A limit over a sort, with any projections between them. */
  const planTopRows = (limit: Limit, input: LogicalPlan): PhysicalPlan | undefined => {
    if (input instanceof Sort) return new SortExec(input.order, limit, visit(input.child));
    const below = input instanceof Project ? planTopRows(limit, input.child) : undefined;
    return below && new ProjectExec((input as Project).expressions, below);
  };

  return visit(root);
}

/** Building the side that a join preserves costs a second pass over it, so it must be clearly the smaller. */
const PRESERVED_SIDE_PENALTY = 2;

function buildSideOf({ type, left, right, options }: Join): JoinSide {
  if (type === "single") return "right";
  if (options.broadcast !== undefined) return options.broadcast;
  const leftCost = estimateRows(left) * (type === "inner" || type === "right" ? 1 : PRESERVED_SIDE_PENALTY);
  const rightCost = estimateRows(right) * (type === "right" || type === "full" ? PRESERVED_SIDE_PENALTY : 1);
  return leftCost < rightCost ? "left" : "right";
}
