import { QueryError } from "../../../runtime/errors.js";
import { AggregateCall } from "../../expressions/aggregate-call.js";
import { Alias, Attribute, type NamedExpression } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import type { Settings } from "../../types/settings.js";
import type { QueryContext } from "../context.js";
import { referenceTo } from "../expressions/references.js";
import { type NameSyntax, Resolver } from "../expressions/resolver.js";
import { type Derivation, extendedPlan, type Resolved } from "../resolved.js";
import type { Match, Scope } from "../scope.js";
import { resolveAfterGrouping } from "./group-names.js";

/**
 * Resolves the expressions of an ORDER BY or a filter. They may reach back, to a column that a SELECT dropped
 * or to an aggregate that it did not compute; `plan()` then gives the input with those added.
 */
export class Reach {
  private readonly extras = new Map<string, NamedExpression>();
  private readonly resolver: Resolver;

  constructor(
    private readonly input: Resolved,
    context: QueryContext,
    /** ORDER BY passes over a name that several of the results have. */
    private readonly skipsAmbiguous = false,
  ) {
    this.resolver = new Resolver(context, input.scope, {
      findColumn: (name) => this.findResult(name),
    });
  }

  resolve(syntax: ExpressionSyntax): Expression {
    const { input, grouping } = nearestGrouping(this.input) ?? {};
    if (input === undefined || grouping === undefined) return this.resolver.resolve(syntax);

    const findResult = (name: NameSyntax): Expression | undefined => this.findResult(name);
    const names = { grouping, rows: input.scope, findResult, prefers: "results" } as const;
    return resolveAfterGrouping(syntax, this.resolver, names).replace((node) => {
      if (!grouping.computes(node)) return undefined;
      if (node instanceof AggregateCall) requireInputsOf(node, input.scope);
      const isOwnColumn = node instanceof Attribute && grouping.columnFor(node)?.id === node.id;
      return this.request(node.semanticKey, isOwnColumn ? node : new Alias(node, node.sql()));
    });
  }

  finds(name: NameSyntax): boolean {
    return this.findResult(name) !== undefined;
  }

  plan(): LogicalPlan {
    return extendedPlan(this.input, [...this.extras.values()]);
  }

  private request(key: string, extra: NamedExpression): Attribute {
    const known = this.extras.get(key) ?? extra;
    this.extras.set(key, known);
    return known.toAttribute();
  }

  private findResult(name: NameSyntax): Expression | undefined {
    const { settings } = this.resolver;
    for (
      let level: Resolved | undefined = this.input;
      level !== undefined;
      level = beneath(level.derivation)
    ) {
      const match =
        level === this.input && this.skipsAmbiguous
          ? unambiguous(level.scope, name, settings)
          : level.scope.find(name, settings);
      if (match === undefined) continue;
      const { attribute } = match.column;
      if (level !== this.input) this.request(attribute.semanticKey, attribute);
      return referenceTo(match, settings);
    }
    return undefined;
  }
}

function unambiguous(scope: Scope, name: NameSyntax, settings: Settings): Match | undefined {
  try {
    return scope.find(name, settings);
  } catch (error) {
    if (error instanceof QueryError && error.errorClass === "AMBIGUOUS_REFERENCE") return undefined;
    throw error;
  }
}

function nearestGrouping({ derivation }: Resolved): Derivation | undefined {
  let step = derivation;
  while (step !== undefined && step.grouping === undefined) step = step.input.derivation;
  return step;
}

function beneath(derivation: Derivation | undefined): Resolved | undefined {
  return derivation?.grouping === undefined ? derivation?.input : undefined;
}

export function requireInputsOf(call: AggregateCall, rows: Scope): void {
  if ([...call.references].every((id) => rows.columnWithId(id) !== undefined)) return;
  throw new QueryError(
    "MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT",
    `${call.sql()} aggregates a column that exists only after the rows are grouped.`,
  );
}
