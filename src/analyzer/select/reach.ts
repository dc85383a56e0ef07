import { QueryError } from "../../../runtime/errors.js";
import { AggregateCall } from "../../expressions/aggregate-call.js";
import { GroupingCall } from "../../functions/aggregates/grouping.js";
import { Alias, Attribute, type NamedExpression } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import type { QueryContext } from "../context.js";
import { isMissingPart, referenceTo, unlessPartIsMissing } from "../expressions/references.js";
import { type NameSyntax, Resolver } from "../expressions/resolver.js";
import { type Derivation, extended, type Resolved } from "../resolved.js";
import type { Match, Scope } from "../scope.js";
import { requireInputsOf, resolveAfterGrouping } from "./group-names.js";
import type { Grouping } from "./grouping.js";

type Start = "results" | "beneath";

/**
 * Resolves the expressions of an ORDER BY or a filter. They may reach back, to a column that a SELECT dropped
 * or to an aggregate that it did not compute; `extendedInput()` then has those added.
 */
export class Reach {
  private readonly extras = new Map<string, NamedExpression>();
  private readonly resolver: Resolver;

  /** A sort looks further down for a name that is ambiguous, or whose column lacks the part that is asked of it. */
  constructor(
    private readonly input: Resolved,
    context: QueryContext,
    private readonly clause: "filter" | "sort",
  ) {
    this.resolver = new Resolver(context, input.scope);
  }

  resolve(syntax: ExpressionSyntax): Expression {
    if (this.clause === "filter") return this.resolveFrom(syntax, "results");
    try {
      return this.resolveFrom(syntax, "results");
    } catch (error) {
      if (!isMissingPart(error)) throw error;
      const deeper = unlessPartIsMissing(() => this.resolveFrom(syntax, "beneath"));
      if (deeper !== undefined) return deeper;
      throw new QueryError("UNRESOLVED_COLUMN.WITH_SUGGESTION", error.reason, { origin: error.origin });
    }
  }

  private resolveFrom(syntax: ExpressionSyntax, start: Start): Expression {
    const findResult = (name: NameSyntax): Expression | undefined => this.findColumn(name, start);
    const nearest = nearestGrouping(this.input);
    if (nearest?.grouping === undefined) {
      return this.resolver.with({ findColumn: findResult }).resolve(syntax);
    }
    const { input, grouping } = nearest;
    if (!takesAggregates(this.input, nearest)) {
      const expression = this.resolver.with({ findColumn: findResult }).resolve(syntax);
      return expression.replace((node) =>
        node instanceof GroupingCall ? this.requestFromGroups(node, grouping, input.scope) : undefined,
      );
    }

    const names = { grouping, rows: input.scope, findResult, prefers: "results" } as const;
    return resolveAfterGrouping(syntax, this.resolver, names).replace((node) =>
      grouping.computes(node) ? this.requestFromGroups(node, grouping, input.scope) : undefined,
    );
  }

  findColumn(name: NameSyntax, start: Start = "results"): Expression | undefined {
    const { settings } = this.resolver;
    const findIn = ({ scope }: Resolved): Match | undefined =>
      this.clause === "sort" ? scope.findUnique(name, settings) : scope.find(name, settings);

    let level = this.input;
    let match = start === "results" ? findIn(level) : undefined;
    while (match === undefined && level.derivation !== undefined) {
      const { input, grouping } = level.derivation;
      level = input;
      match = findIn(level);
      if (grouping === undefined) continue;
      if (match === undefined || grouping.columnFor(match.column.attribute) === undefined) return undefined;
      const key = this.requestFromGroups(match.column.attribute, grouping, input.scope);
      return referenceTo({ ...match, column: { attribute: key, qualifier: [] } }, settings);
    }
    if (match === undefined) return undefined;
    if (level !== this.input) this.request(match.column.attribute, match.column.attribute);
    return referenceTo(match, settings);
  }

  /** The columns that were reached for, in order. */
  get added(): Attribute[] {
    return [...this.extras.values()].map((extra) => extra.toAttribute());
  }

  extendedInput(): Resolved {
    return extended(this.input, [...this.extras.values()]);
  }

  private requestFromGroups(written: Expression, grouping: Grouping, rows: Scope): Attribute {
    const value = grouping.sets === undefined ? written : this.overRows(written, rows);
    if (value instanceof AggregateCall) requireInputsOf(value, rows);
    const isOwnColumn = value instanceof Attribute && grouping.columnFor(value)?.id === value.id;
    return this.request(value, isOwnColumn ? value : new Alias(value, value.sql()));
  }

  /** Under grouping sets a selected key has an id of its own, where an aggregate or `grouping` needs that of the rows. */
  private overRows(expression: Expression, rows: Scope): Expression {
    return expression.replace((node) => {
      if (!(node instanceof Attribute)) return undefined;
      const requested = [...this.extras.values()].find(({ id }) => id === node.id);
      if (requested instanceof Alias) return requested.child;
      const id = this.input.scope.columnWithId(node.id)?.formerIds?.at(-1);
      return id === undefined ? undefined : rows.columnWithId(id)?.attribute;
    });
  }

  private request({ semanticKey }: Expression, extra: NamedExpression): Attribute {
    const known = this.extras.get(semanticKey) ?? extra;
    this.extras.set(semanticKey, known);
    return known.toAttribute();
  }
}

/** Remembered, so that each filter of a long chain need not look through all those before it. */
const nearestGroupings = new WeakMap<Derivation, Derivation | undefined>();

function nearestGrouping({ derivation }: Resolved): Derivation | undefined {
  if (derivation === undefined) return undefined;
  let step: Derivation | undefined = derivation;
  while (step !== undefined && step.grouping === undefined && !nearestGroupings.has(step)) {
    step = step.input.derivation;
  }
  const nearest = step === undefined || step.grouping !== undefined ? step : nearestGroupings.get(step);
  nearestGroupings.set(derivation, nearest);
  return nearest;
}

function takesAggregates({ derivation }: Resolved, grouping: Derivation): boolean {
  const step = derivation?.isFilter === true ? derivation.input.derivation : derivation;
  return step === grouping && grouping.takesAggregates === true;
}
