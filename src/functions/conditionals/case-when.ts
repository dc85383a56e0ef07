import { type Branch, firstMatch } from "../../../codegen/branches.js";
import { absent, type Operand } from "../../../codegen/operand.js";
import { QueryError } from "../../../runtime/errors.js";
import type { Value } from "../../../runtime/values.js";
import { BOOLEAN, type DataType } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { typeSql } from "../../types/type-traits.js";
import { castTo } from "../casts/cast.js";
import type { CodegenContext } from "../../expressions/codegen-context.js";
import { coerceToCommonType } from "../coercion/common-type.js";
import { Expression, type Printer, type InternalRow } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { representationOf } from "../../expressions/representation.js";
import { labelsAmong } from "./labels.js";
import { mergedTypeOf } from "./merged-type.js";

interface CaseBranch {
  readonly when: Expression;
  readonly then: Expression;
}

/** CASE, with BOOLEAN conditions and results of one type. */
export class CaseWhen extends Expression {
  readonly dataType: DataType;
  readonly nullable: boolean;
  private cachedLabels: ReadonlyMap<Expression, Operand> | undefined;

  constructor(
    readonly branches: readonly CaseBranch[],
    readonly otherwise: Expression | undefined,
  ) {
    super(childrenOf(branches, otherwise), Pattern.Conditional);
    const results = resultsOf(branches, otherwise);
    this.dataType = mergedTypeOf(results);
    this.nullable = otherwise === undefined || results.some((result) => result.nullable);
  }

  withChildren(children: readonly Expression[]): Expression {
    const branches = this.branches.map((_, index) => ({
      when: children[2 * index],
      then: children[2 * index + 1],
    }));
    return new CaseWhen(branches, children[2 * branches.length]);
  }

  eval(row: InternalRow): Value {
    const chosen = this.branches.find((branch) => branch.when.eval(row) === true)?.then ?? this.otherwise;
    return chosen === undefined ? null : chosen.eval(row);
  }

  doGenCode(context: CodegenContext): Operand {
    const { otherwise } = this;
    const labels = (this.cachedLabels ??= labelsAmong(resultsOf(this.branches, otherwise)));
    const generate = (result: Expression): Operand => labels.get(result) ?? context.generate(result);
    const branches = this.branches.map(({ when, then }): Branch => () => ({
      condition: context.generateCondition(when),
      result: () => generate(then),
    }));
    return firstMatch(context.builder, branches, () =>
      otherwise === undefined ? absent(representationOf(this.dataType)) : generate(otherwise),
    );
  }

  protected get identity(): string {
    return "CASE";
  }

  format(print: Printer): string {
    const branches = this.branches.map(({ when, then }) => ` WHEN ${print(when)} THEN ${print(then)}`);
    return `CASE${branches.join("")}${this.otherwise === undefined ? "" : ` ELSE ${print(this.otherwise)}`} END`;
  }
}

function resultsOf(branches: readonly CaseBranch[], otherwise: Expression | undefined): Expression[] {
  return branches.map((branch) => branch.then).concat(otherwise ?? []);
}

function childrenOf(branches: readonly CaseBranch[], otherwise: Expression | undefined): Expression[] {
  const children: Expression[] = [];
  for (const { when, then } of branches) children.push(when, then);
  return children.concat(otherwise ?? []);
}

/** Checks the conditions, and casts the results to their common type. */
export function resolveCaseWhen(
  branches: readonly CaseBranch[],
  otherwise: Expression | undefined,
  settings: Settings,
): CaseWhen {
  const conditions = branches.map(({ when }) => asCondition(when, settings));
  const results = coerceToCommonType(resultsOf(branches, otherwise), settings, "CASE");
  const resolved = conditions.map((when, index) => ({ when, then: results[index] }));
  return new CaseWhen(resolved, results[branches.length]);
}

function asCondition(condition: Expression, settings: Settings): Expression {
  const { dataType } = condition;
  if (dataType.kind === "boolean" || dataType.kind === "null") return castTo(condition, BOOLEAN, settings);
  throw new QueryError(
    "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE",
    `A condition must be BOOLEAN, but ${condition.sql()} is ${typeSql(dataType)}.`,
  );
}

/** Pairs up arguments that alternate between a condition and a result. An odd last one is left out. */
export function branchesOf(args: readonly Expression[]): CaseBranch[] {
  return Array.from({ length: args.length >> 1 }, (_, pair) => ({
    when: args[2 * pair],
    then: args[2 * pair + 1],
  }));
}
