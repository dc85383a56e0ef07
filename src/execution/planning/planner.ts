import { internalError } from "../../../runtime/errors.js";
import type { CommonTable } from "../../plans/common-tables.js";
import { splitJoinCondition } from "../../plans/join-keys.js";
import type { Join, JoinSide } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { Filter, Limit, Project } from "../../plans/operators.js";
import type { Settings } from "../../types/settings.js";
import { CommonTableExec, CommonTableScanExec, WithExec } from "../operators/common-tables.js";
import { ExpandExec } from "../operators/expand.js";
import { FilterExec } from "../operators/filter.js";
import { GenerateExec } from "../operators/generate.js";
import { HashJoinExec } from "../operators/join/hash-join.js";
import { RangeExec, ValuesExec } from "../operators/leaves.js";
import { LimitExec } from "../operators/limit.js";
import type { PhysicalPlan } from "../operators/physical-plan.js";
import { ProjectExec } from "../operators/project.js";
import { ReuseExec } from "../operators/reuse.js";
import { planSample } from "../operators/sample.js";
import { ScanExec, type ScanNeeds } from "../operators/scan/scan.js";
import { SortExec } from "../operators/sort/sort.js";
import { UnionExec } from "../operators/union.js";
import { rankLimitOf } from "../operators/window/rank-limit.js";
import { WindowExec } from "../operators/window/window.js";
import { planAggregate } from "./plan-aggregate.js";
import { findRepeatedAggregates } from "./repeated-plans.js";
import { needsOfAggregate, needsOfSort } from "./scan-needs.js";

/** Chooses an operator for each node of an optimized plan. */
export function planPhysically(root: LogicalPlan, settings: Settings): PhysicalPlan {
  const repeated = findRepeatedAggregates(root);
  const commonTables = new Map<CommonTable, CommonTableExec>();

  const visit = (plan: LogicalPlan): PhysicalPlan => {
    switch (plan.kind) {
      case "relation":
        return new ScanExec(plan);
      case "values":
        return new ValuesExec(plan);
      case "series":
        return new RangeExec(plan);
      case "commonTableScan":
        return new CommonTableScanExec(plan, commonTables.get(plan.table) as CommonTableExec);
      case "with":
        for (const [table, definition] of plan.definitions) {
          commonTables.set(table, new CommonTableExec(table, visit(definition)));
        }
        return new WithExec([...commonTables.values()], visit(plan.body));
      case "project":
        return ProjectExec.over(plan.expressions, visit(plan.child));
      case "filter":
        return planSample(plan, visit) ?? planFilter(plan);
      case "aggregate": {
        const aggregate = planAggregate(
          plan,
          (child) => planWithNeeds(needsOfAggregate(plan), child),
          settings,
        );
        const key = repeated.get(plan);
        return key === undefined ? aggregate : new ReuseExec(key, aggregate);
      }
      case "expand":
        return new ExpandExec(plan.projections, plan.output, visit(plan.child));
      case "generate":
        return new GenerateExec(plan, visit(plan.child));
      case "window":
        return new WindowExec(plan, visit(plan.child));
      case "sort":
        return new SortExec(plan.order, { limit: Infinity, offset: 0 }, visit(plan.child));
      case "limit": {
        const count = plan.offset + plan.limit;
        return (
          planTopRows(plan, plan.child) ??
          new LimitExec(
            plan,
            planWithNeeds({ limit: Number.isFinite(count) ? count : undefined }, plan.child),
          )
        );
      }
      case "join": {
        const children = { left: visit(plan.left), right: visit(plan.right) };
        return new HashJoinExec(plan, splitJoinCondition(plan), buildSideOf(plan), children);
      }
      case "union":
        return new UnionExec(plan.children.map(visit), plan.output);
      case "broadcastHint":
        return visit(plan.child);
      case "setOperation":
        throw internalError(`The compiled path cannot run ${plan.describe()}.`);
    }
  };

  const planFilter = ({ child, condition }: Filter, needs?: ScanNeeds): PhysicalPlan => {
    if (child.kind === "window") {
      return new FilterExec(
        condition,
        new WindowExec(child, visit(child.child), rankLimitOf(child, condition)),
      );
    }
    const joinsScan = child.kind === "relation" && condition.deterministic;
    return joinsScan ? new ScanExec(child, condition, needs) : new FilterExec(condition, visit(child));
  };

  /** Tells a scan, below any projections, what is needed of it. */
  const planWithNeeds = (needs: ScanNeeds, input: LogicalPlan): PhysicalPlan => {
    if (input.kind === "project") {
      return ProjectExec.over(input.expressions, planWithNeeds(needs, input.child));
    }
    if (input.kind === "relation") return new ScanExec(input, undefined, needs);
    return input.kind === "filter" && needs.leading !== undefined ? planFilter(input, needs) : visit(input);
  };

  /** A limit over a sort, with any projections between them. */
  const planTopRows = (limit: Limit, input: LogicalPlan): PhysicalPlan | undefined => {
    if (input.kind === "sort") {
      const needs = needsOfSort(input, limit.offset + limit.limit);
      return new SortExec(input.order, limit, planWithNeeds(needs, input.child));
    }
    const below = input.kind === "project" ? planTopRows(limit, input.child) : undefined;
    return below && new ProjectExec((input as Project).expressions, below);
  };

  return visit(root);
}

/** Building the side that a join preserves costs a second pass over it, so it must be clearly the smaller. */
const PRESERVED_SIDE_PENALTY = 2;

function buildSideOf({ type, options, estimates }: Join): JoinSide {
  if (type === "single") return "right";
  if (options.broadcast !== undefined) return options.broadcast;
  const leftCost = estimates.left * (type === "inner" || type === "right" ? 1 : PRESERVED_SIDE_PENALTY);
  const rightCost = estimates.right * (type === "right" || type === "full" ? PRESERVED_SIDE_PENALTY : 1);
  return leftCost < rightCost ? "left" : "right";
}
