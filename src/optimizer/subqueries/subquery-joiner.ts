import { Alias, Attribute } from "../../expressions/attribute.js";
import { isCallOf } from "../../expressions/call.js";
import { CaseWhen } from "../../functions/conditionals/case-when.js";
import type { Expression } from "../../expressions/expression.js";
import { FALSE_LITERAL, Literal, TRUE_LITERAL } from "../../expressions/literal.js";
import { Pattern } from "../../expressions/patterns.js";
import { equal } from "../../functions/predicates/comparisons.js";
import { not, orOf } from "../../functions/predicates/logic.js";
import { isNull } from "../../functions/predicates/null-tests.js";
import { CommonTable, CommonTableScan } from "../../plans/common-tables.js";
import { withFreshIds } from "../../plans/fresh-ids.js";
import { Join } from "../../plans/join.js";
import { ONE_ROW } from "../../plans/leaves.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { Filter, Project } from "../../plans/operators.js";
import { outerAttributesOf, Subquery } from "../../plans/subquery.js";
import { BOOLEAN } from "../../types/data-type.js";
import { call, conditionOf, withColumns } from "../build.js";
import { byPosition, substitute } from "../../plans/expression-traits.js";
import { Correlation } from "./correlation.js";
import { crossApply, decorrelate, type Decorrelated, hasExactlyOneRow } from "./dependent-join.js";

/** The searches that answer an IN or EXISTS: it is true on a match; failing that, unknown if another finds a row. */
interface Searches {
  readonly match: Decorrelated;
  readonly nullSearches: readonly Decorrelated[];
}

/** Joins an operator's subqueries to its input, one after the other. `plan` gains columns and keeps the others. */
export class SubqueryJoiner {
  private readonly values = new Map<string, Expression>();

  constructor(public plan: LogicalPlan) {}

  /** The expression, reading columns of `plan` in place of its subqueries. */
  value(expression: Expression): Expression {
    return expression.replaceWithin(Pattern.Subquery, (node) =>
      node instanceof Subquery
        ? this.valueOfSubquery(node.mapChildren((operand) => this.value(operand)) as Subquery)
        : undefined,
    );
  }

  /** Keeps the rows for which the condition is true. */
  filter(condition: Expression): void {
    const negated = isCallOf(condition, not) ? condition.children[0] : undefined;
    if (isTest(condition) && condition.whenUnknown !== true) {
      this.join("semi", this.searchesFor(condition, false).match);
    } else if (negated !== undefined && isTest(negated)) {
      const { match, nullSearches } = this.searchesFor(negated, negated.whenUnknown !== false);
      for (const search of [match, ...nullSearches]) this.join("anti", search);
    } else {
      const rewritten = this.value(condition);
      this.plan = new Filter(rewritten, this.plan);
    }
  }

  private valueOfSubquery(subquery: Subquery): Expression {
    const value =
      this.values.get(subquery.semanticKey) ??
      (subquery.kind === "scalar" ? this.scalar(subquery) : this.test(subquery));
    this.values.set(subquery.semanticKey, value);
    return value;
  }

  private scalar(subquery: Subquery): Expression {
    const rows = withFreshIds(subquery.plan);
    if (hasExactlyOneRow(rows) && new Correlation(this.plan, rows).isInPlan(rows)) {
      this.plan = crossApply(this.plan, rows);
    } else {
      const { plan, conditions } = decorrelate(this.plan, rows);
      this.plan = new Join("single", this.plan, plan, conditionOf(conditions));
    }
    return rows.output[0].withNullable(true);
  }

  private test(subquery: Subquery): Expression {
    const { match, nullSearches } = this.searchesFor(subquery, subquery.whenUnknown !== false);
    const matches = this.mark(match);
    if (nullSearches.length === 0) return matches;
    const isUnknown = orOf(nullSearches.map((search) => this.mark(search)));
    const branches = [
      { when: matches, then: TRUE_LITERAL },
      { when: isUnknown, then: new Literal(subquery.whenUnknown, BOOLEAN) },
    ];
    return new CaseWhen(branches, FALSE_LITERAL);
  }

  private searchesFor(subquery: Subquery, isNullAware: boolean): Searches {
    const rows = withFreshIds(subquery.kind === "exists" ? asExistenceTest(subquery.plan) : subquery.plan);
    let operands = subquery.children.map((operand) => this.value(operand));
    const decorrelated = decorrelate(this.plan, rows);
    if (operands.some((operand) => operand.references.size === 0 || !operand.deterministic)) {
      // A join's key has to be read from its input, and a random one must be drawn only once.
      ({ plan: this.plan, columns: operands } = withColumns(this.plan, operands));
    }
    const seeksNulls =
      isNullAware && subquery.kind === "in" && operands.concat(rows.output).some((value) => value.nullable);
    const search = seeksNulls ? { ...decorrelated, plan: shared(decorrelated.plan) } : decorrelated;
    const equalities = operands.map((operand, index) => call(equal, operand, rows.output[index]));
    return {
      match: { plan: search.plan, conditions: [...equalities, ...search.conditions] },
      nullSearches: seeksNulls ? nullSearchesFor(search, operands, rows.output) : [],
    };
  }

  private mark(search: Decorrelated): Attribute {
    const mark = new Attribute("exists", BOOLEAN, false);
    this.join("mark", search, mark);
    return mark;
  }

  private join(type: "semi" | "anti" | "mark", { plan, conditions }: Decorrelated, mark?: Attribute): void {
    this.plan = new Join(type, this.plan, plan, conditionOf(conditions), { mark });
  }
}

function isTest(expression: Expression): expression is Subquery {
  return expression instanceof Subquery && expression.kind !== "scalar";
}

/** The plan as a common table, so that a copy of it is only one more scan. */
function shared(plan: LogicalPlan): LogicalPlan {
  if (outerAttributesOf(plan).length > 0) return plan;
  return new CommonTableScan(new CommonTable("subquery", plan), plan.output, plan.output);
}

/** Drops the operators at the top that cannot change whether there is a row. */
function asExistenceTest(plan: LogicalPlan): LogicalPlan {
  if (plan.kind === "aggregate") return plan.keys.length === 0 ? ONE_ROW : asExistenceTest(plan.child);
  const isIdleLimit = plan.kind === "limit" && plan.limit > 0 && plan.offset === 0;
  const isIdle = isIdleLimit || plan.kind === "project" || plan.kind === "sort" || plan.kind === "window";
  return isIdle ? asExistenceTest(plan.child) : plan;
}

/**
 * Searches for rows that differ from the operands only by NULLs: first among the rows with a NULL, then for
 * operands with one. Apart, each stays a hash join or a short loop; joined by OR they would compare every pair.
 */
function nullSearchesFor(
  search: Decorrelated,
  operands: readonly Expression[],
  columns: readonly Attribute[],
): Decorrelated[] {
  const mayEqual = operands.map((operand, index) =>
    orOf([call(equal, operand, columns[index]), ...nullTestsOf([operand, columns[index]])]),
  );
  const conditions = [...search.conditions, ...(operands.length > 1 ? mayEqual : [])];
  const [columnIsNull, operandIsNull] = [nullTestsOf(columns), nullTestsOf(operands)];

  const nullSearches: Decorrelated[] = [];
  if (columnIsNull.length > 0) {
    nullSearches.push({ plan: new Filter(orOf(columnIsNull), search.plan), conditions });
  }
  if (operandIsNull.length > 0 && conditions.length === 0) {
    nullSearches.push({ plan: search.plan, conditions: [orOf(operandIsNull)] });
  } else if (operandIsNull.length > 0) {
    // As a key, the test spares the rows without a NULL any search.
    const always = new Alias(TRUE_LITERAL, "always");
    const plan = new Project([...search.plan.output, always], search.plan);
    nullSearches.push({
      plan,
      conditions: [call(equal, orOf(operandIsNull), always.toAttribute()), ...conditions],
    });
  }
  return nullSearches.map(copyOf);
}

function nullTestsOf(values: readonly Expression[]): Expression[] {
  return values.filter((value) => value.nullable).map((value) => call(isNull, value));
}

function copyOf({ plan, conditions }: Decorrelated): Decorrelated {
  const copy = withFreshIds(plan);
  const renewed = byPosition(plan.output, copy.output);
  return { plan: copy, conditions: conditions.map((condition) => substitute(condition, renewed)) };
}
