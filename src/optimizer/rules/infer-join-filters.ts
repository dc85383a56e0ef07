/** Applies what is known about one key of an equi-join to the key that it has to equal. */
import { Alias, Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { conjunctsOf } from "../../functions/predicates/logic.js";
import { splitJoinCondition } from "../../plans/join-keys.js";
import type { Join } from "../../plans/join.js";
import { type JoinSide } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { cannotFail, substitute, withoutRepeats } from "../../plans/expression-traits.js";
import { keepsUnmatched, opposite, passesRowsOf, SIDES } from "../../plans/join-traits.js";
import type { PlanRule } from "../rule.js";
import { rewriteJoinsDown, withInputs } from "../traversal.js";
import { pushInto } from "./push-down-predicates.js";

export const inferJoinFilters: PlanRule = {
  name: "InferFiltersFromConstraints",
  needs: Pattern.Join,
  apply: (plan) => rewriteJoinsDown(plan, infer),
};

function infer(join: Join): LogicalPlan {
  const pairs = equalColumnsOf(join);
  const inputs = SIDES.map((side) => {
    if (keepsUnmatched(join.type, side)) return join[side];
    const missing = pairs.flatMap((pair) => {
      const implied = factsAcross(join, pair, side);
      if (implied.length === 0) return [];
      const known = new Set(factsAbout(pair[side], join[side]).map((fact) => fact.semanticKey));
      return implied.filter((fact) => !known.has(fact.semanticKey));
    });
    return missing.length === 0 ? join[side] : pushInto(join[side], withoutRepeats(missing));
  });
  return withInputs(join, inputs);
}

type ColumnPair = Readonly<Record<JoinSide, Attribute>>;

function equalColumnsOf(join: Join): ColumnPair[] {
  return splitJoinCondition(join).keys.flatMap(({ left, right }) =>
    left instanceof Attribute && right instanceof Attribute ? { left, right } : [],
  );
}

/** What the pair's column on `side` meets in a matched row, because the other one does. */
function factsAcross(join: Join, pair: ColumnPair, side: JoinSide): Expression[] {
  const other = opposite(side);
  return renamed(factsAbout(pair[other], join[other]), pair[other], pair[side]);
}

/** Conditions on this column alone that every row of the plan meets, and that equal values meet alike. */
function factsAbout(column: Attribute, plan: LogicalPlan): Expression[] {
  if (plan.kind === "filter") {
    const isAboutColumn = ({ references }: Expression): boolean =>
      references.size === 1 && references.has(column.id);
    return [
      ...factsAbout(column, plan.child),
      ...conjunctsOf(plan.condition).filter(isAboutColumn).filter(cannotFail),
    ];
  }
  if (plan.kind === "project" || plan.kind === "aggregate") {
    const definition = plan.expressions.find(({ id }) => id === column.id);
    const source = definition instanceof Alias ? definition.child : definition;
    return source instanceof Attribute ? renamed(factsAbout(source, plan.child), source, column) : [];
  }
  if (plan.kind === "sort" || plan.kind === "limit" || plan.kind === "window") {
    return factsAbout(column, plan.child);
  }
  if (plan.kind !== "join") return [];

  const side = SIDES.find((each) => plan[each].output.some(({ id }) => id === column.id));
  if (side === undefined || !passesRowsOf(plan.type, side)) return [];
  const own = factsAbout(column, plan[side]);
  if (keepsUnmatched(plan.type, side)) return own;
  const pair = equalColumnsOf(plan).find((each) => each[side].id === column.id);
  return pair === undefined ? own : withoutRepeats([...own, ...factsAcross(plan, pair, side)]);
}

function renamed(facts: Expression[], from: Attribute, to: Attribute): Expression[] {
  if (facts.length === 0 || from.id === to.id) return facts;
  const columns = new Map([[from.id, to]]);
  return facts.map((fact) => substitute(fact, columns));
}
