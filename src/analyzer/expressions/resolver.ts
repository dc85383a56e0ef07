import { locate, QueryError } from "../../../runtime/errors.js";
import { once, repeating } from "../../expressions/let.js";
import { explicitCast } from "../../functions/casts/cast.js";
import { elementOf, fieldOf } from "../../functions/collections/access.js";
import { resolveCaseWhen } from "../../functions/conditionals/case-when.js";
import type { Expression } from "../../expressions/expression.js";
import type { LambdaVariable } from "../../expressions/lambda.js";
import { Literal } from "../../expressions/literal.js";
import { connect } from "../../functions/predicates/connect.js";
import { resolveIn } from "../../functions/predicates/in.js";
import type { ExpressionSyntax, SortSyntax } from "../../sql/syntax.js";
import type { SortOrder } from "../../expressions/sort-order.js";
import type { TimeWindow } from "../../functions/windows/time-windows.js";
import { namesMatch, type Settings } from "../../types/settings.js";
import { at, type ExpressionOf, type OuterQuery, type QueryContext } from "../context.js";
import { refuseAmbiguousSelfJoin } from "../relations/self-joins.js";
import { type Scope, unresolvedColumn } from "../scope.js";
import { callBuiltIn, parameterlessCall } from "./built-ins.js";
import { resolveCall } from "./calls.js";
import { requireOrderable } from "./placement.js";
import { outerColumn, referenceTo, withFields } from "./references.js";
import { expandStars } from "./stars.js";
import { resolveSubquery } from "./subqueries.js";

export type NameSyntax = ExpressionOf<"name">;

/** How a clause differs from one that sees just the columns of its input. */
interface ResolverOptions {
  /** Stands in for the search of the scope. */
  readonly findColumn?: (name: NameSyntax) => Expression | undefined;
  /** Tried when no column fits, before the outer query is. */
  readonly findAlias?: (name: NameSyntax) => Expression | undefined;
  readonly forSubqueries?: OuterQuery | undefined;

  /** Syntax that several operands share, and that has been resolved. */
  readonly known?: { readonly syntax: ExpressionSyntax; readonly value: Expression };
  readonly timeWindow?: { columnFor(window: TimeWindow): Expression };
  /** The innermost first. */
  readonly lambdaVariables?: readonly LambdaVariable[];
}

/** Resolves the expressions of one clause. */
export class Resolver {
  readonly settings: Settings;

  constructor(
    readonly context: QueryContext,
    readonly scope: Scope,
    readonly options: ResolverOptions = {},
  ) {
    this.settings = context.settings;
  }

  with(options: ResolverOptions): Resolver {
    return new Resolver(this.context, this.scope, { ...this.options, ...options });
  }

  resolve(syntax: ExpressionSyntax): Expression {
    if (syntax === this.options.known?.syntax) return this.options.known.value;
    try {
      return this.resolveNode(syntax);
    } catch (error) {
      throw locate(error, syntax.origin);
    }
  }

  resolveAll(list: readonly ExpressionSyntax[]): Expression[] {
    return list.map((syntax) => this.resolve(syntax));
  }

  resolveOrder(order: readonly SortSyntax[]): SortOrder[] {
    return order.map((key) => ({
      ...key,
      expression: at(key.expression, () => requireOrderable(this.resolve(key.expression))),
    }));
  }

  private resolveNode(syntax: ExpressionSyntax): Expression {
    const { settings } = this;
    switch (syntax.kind) {
      case "literal":
        return new Literal(syntax.value, syntax.type, false, settings);
      case "parameter":
        return this.resolveParameter(syntax.key);
      case "name":
        return this.resolveName(syntax);
      case "call":
        return resolveCall(syntax, this);
      case "and":
      case "or":
        return this.resolveConnective(syntax);
      case "cast":
        return explicitCast(this.resolve(syntax.operand), syntax.type, settings, {
          isTry: syntax.isTry,
          origin: syntax.origin,
        });
      case "case":
        return this.resolveCase(syntax);
      case "in":
        return resolveIn(
          this.resolve(syntax.operand),
          this.resolveAll(expandStars(syntax.list, this)),
          settings,
        );
      case "inSubquery":
      case "exists":
      case "scalarSubquery":
        return resolveSubquery(syntax, this);
      case "field":
        return fieldOf(this.resolve(syntax.operand), syntax.name, settings);
      case "subscript":
        return elementOf(this.resolve(syntax.operand), this.resolve(syntax.key), settings, syntax.origin);
      case "alias":
        return this.resolve(syntax.operand);
      case "star":
        throw new QueryError("INVALID_USAGE_OF_STAR_OR_REGEX", "A `*` cannot stand here.");
      case "lambda":
        throw new QueryError(
          "INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION",
          "A lambda can only be the argument of a higher-order function.",
        );
    }
  }

  private resolveParameter(key: string | number): Expression {
    const value = this.context.environment.parameter(key);
    if (value !== undefined) return value;
    const name = typeof key === "string" ? `:${key}` : `number ${key + 1}`;
    throw new QueryError("UNBOUND_SQL_PARAMETER", `No value was given for the parameter ${name}.`);
  }

  private resolveName(name: NameSyntax): Expression {
    refuseAmbiguousSelfJoin(name, this.scope);
    const found =
      this.findLambdaVariable(name) ??
      this.findColumn(name) ??
      parameterlessCall(name.parts, this.settings) ??
      this.options.findAlias?.(name) ??
      this.findOuter(name);
    if (found !== undefined) return found;
    if (name.attributeId === undefined) throw unresolvedColumn(name.parts, this.scope);
    throw new QueryError(
      "MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT",
      `The column \`${name.parts.join(".")}\` was taken from a DataFrame that does not supply it here.`,
    );
  }

  private findLambdaVariable({ parts, attributeId }: NameSyntax): Expression | undefined {
    if (attributeId !== undefined) return undefined;
    const variable = this.options.lambdaVariables?.find(({ name }) =>
      namesMatch(name, parts[0], this.settings),
    );
    return variable && withFields(variable, parts.slice(1), this.settings);
  }

  private findColumn(name: NameSyntax): Expression | undefined {
    const { findColumn } = this.options;
    if (findColumn !== undefined) return findColumn(name);
    const match = this.scope.find(name, this.settings);
    return match && referenceTo(match, this.settings);
  }

  private findOuter(name: NameSyntax): Expression | undefined {
    for (const scope of this.context.outer?.scopes ?? []) {
      const match = scope.find(name, this.settings);
      if (match !== undefined) {
        return withFields(outerColumn(match.column, match.name), match.fields, this.settings);
      }
    }
    return undefined;
  }

  private resolveConnective({ kind, operands, tested }: ExpressionOf<"and" | "or">): Expression {
    if (tested === undefined) return connect(kind, this.resolveAll(operands), this.settings);
    return once(this.resolve(tested), (value) =>
      connect(kind, this.with({ known: { syntax: tested, value } }).resolveAll(operands), this.settings),
    );
  }

  private resolveCase(syntax: ExpressionOf<"case">): Expression {
    if (syntax.subject === undefined) return this.resolveBranches(syntax, undefined);
    return repeating(this.resolve(syntax.subject), (subject) => this.resolveBranches(syntax, subject));
  }

  private resolveBranches(syntax: ExpressionOf<"case">, subject: Expression | undefined): Expression {
    const branches = syntax.branches.map((branch) => {
      const when = this.resolve(branch.when);
      return {
        when: subject === undefined ? when : callBuiltIn("=", [subject, when], this.settings),
        then: this.resolve(branch.then),
      };
    });
    return resolveCaseWhen(branches, syntax.otherwise && this.resolve(syntax.otherwise), this.settings);
  }
}
