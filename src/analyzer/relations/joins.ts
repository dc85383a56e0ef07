import { QueryError } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import { Alias } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { andOf } from "../../functions/predicates/logic.js";
import { Join } from "../../plans/join.js";
import { Project } from "../../plans/operators.js";
import { outerAttributesOf } from "../../plans/subquery.js";
import type { JoinTypeSyntax, QuerySyntax } from "../../sql/syntax.js";
import { namesMatch, type Settings } from "../../types/settings.js";
import { at, type QueryContext, type QueryOf } from "../context.js";
import { callBuiltIn } from "../expressions/built-ins.js";
import { Resolver } from "../expressions/resolver.js";
import type { Resolved } from "../resolved.js";
import { type Column, identityOf, Scope } from "../scope.js";
import { checkJoinCondition, checkLateralSide } from "./join-conditions.js";
import { pairSelfJoinKeys } from "./self-joins.js";

export function resolveJoin(syntax: QueryOf<"join">, context: QueryContext): Resolved {
  const { type, on, using } = syntax;
  const left = context.resolveQuery(syntax.left, context);
  const isLateral = isLateralItem(syntax.right);
  if (isLateral && type !== "inner" && type !== "cross" && type !== "left") {
    throw new QueryError("INVALID_LATERAL_JOIN_TYPE", `A LATERAL join cannot be a ${type} join.`);
  }
  const right = context.resolveQuery(
    syntax.right,
    isLateral ? { ...context, outer: { scopes: [left.scope] } } : context,
  );
  if (isLateral) checkLateralSide(left.plan, right.plan);

  const join = (condition: Expression | undefined): Join =>
    new Join(type === "cross" ? "inner" : type, left.plan, right.plan, condition, {
      lateral: isLateral && outerAttributesOf(right.plan).length > 0,
    });
  if (using !== undefined) return joinUsing(using, type, left.scope, right.scope, join, context.settings);

  const resolver = new Resolver(context, left.scope.concat(right.scope));
  const condition =
    on &&
    at(on, () =>
      checkJoinCondition(
        resolver.resolve(pairSelfJoinKeys(on, left.scope, right.scope)),
        [left.plan, right.plan],
        isLateral,
      ),
    );
  const [leftScope, rightScope] = paddedScopes(type, left.scope, right.scope);
  return { plan: join(condition), scope: keepsRight(type) ? leftScope.concat(rightScope) : leftScope };
}

function isLateralItem(syntax: QuerySyntax): boolean {
  return syntax.kind === "lateral" || (syntax.kind === "aliased" && isLateralItem(syntax.input));
}

function keepsRight(type: JoinTypeSyntax): boolean {
  return type !== "semi" && type !== "anti";
}

function paddedScopes(type: JoinTypeSyntax, left: Scope, right: Scope): [Scope, Scope] {
  return [
    type === "right" || type === "full" ? left.padded() : left,
    type === "left" || type === "full" ? right.padded() : right,
  ];
}

/** The keys come first and once. Each side's own copy stays within reach of a qualified name. */
function joinUsing(
  using: readonly string[] | "natural",
  type: JoinTypeSyntax,
  left: Scope,
  right: Scope,
  join: (condition: Expression | undefined) => Join,
  settings: Settings,
): Resolved {
  const names = using === "natural" ? sharedNames(left, right, settings) : using;
  const keysOf = (scope: Scope, side: string): Column[] =>
    names.map((name) => keyOf(scope, name, side, settings));
  const rightInputs = keysOf(right, "right");
  const equalities = keysOf(left, "left").map(({ attribute }, index) =>
    callBuiltIn("=", [attribute, rightInputs[index].attribute], settings),
  );
  const plan = join(equalities.length === 0 ? undefined : andOf(equalities));

  const [leftScope, rightScope] = paddedScopes(type, left, right);
  const leftKeys = keysOf(leftScope, "left");
  const rightKeys = keysOf(rightScope, "right");
  const others = (scope: Scope, keys: readonly Column[]): Column[] =>
    scope.columns.filter((column) => !keys.some((key) => identityOf(key) === identityOf(column)));
  if (!keepsRight(type)) {
    return { plan, scope: new Scope([...leftKeys, ...others(left, leftKeys)], left.hidden) };
  }

  const scopeWith = (keys: readonly Column[], hidden: readonly Column[]): Scope =>
    new Scope(
      [...new Set(keys), ...others(leftScope, leftKeys), ...others(rightScope, rightKeys)],
      [...hidden, ...leftScope.hidden, ...rightScope.hidden],
    );
  if (type === "right") return { plan, scope: scopeWith(rightKeys, leftKeys) };
  if (type !== "full") return { plan, scope: scopeWith(leftKeys, rightKeys) };

  const merged = leftKeys.map(
    ({ attribute }, index) =>
      new Alias(callBuiltIn("coalesce", [attribute, rightKeys[index].attribute], settings), attribute.name),
  );
  return {
    plan: new Project([...merged, ...plan.output], plan),
    scope: scopeWith(Scope.of(merged.map((key) => key.toAttribute())).columns, [...leftKeys, ...rightKeys]),
  };
}

function sharedNames(left: Scope, right: Scope, settings: Settings): string[] {
  const names = new Set(left.attributes.map(({ name }) => name));
  const others = right.attributes;
  return [...names].filter((name) => others.some((other) => namesMatch(name, other.name, settings)));
}

function keyOf({ columns }: Scope, name: string, side: string, settings: Settings): Column {
  const key = columns.find(({ attribute }) => namesMatch(attribute.name, name, settings));
  if (key !== undefined) return key;
  const names = columns.map(({ attribute }) => attribute.name);
  throw new QueryError(
    "UNRESOLVED_USING_COLUMN_FOR_JOIN",
    `The ${side} side of the join has no column \`${name}\`.${suggestion(name, names)}`,
  );
}
