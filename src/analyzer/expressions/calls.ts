import { QueryError } from "../../../runtime/errors.js";
import { remembered } from "../../../runtime/memo.js";
import { suggestion } from "../../../runtime/suggest.js";
import { AggregateCall } from "../../expressions/aggregate-call.js";
import { Rewritten } from "../../expressions/call.js";
import type { Declaration } from "../../expressions/declaration.js";
import { Expression } from "../../expressions/expression.js";
import { rejectUnsupportedFunction } from "../../functions/misc/unsupported.js";
import { BUILT_IN_FUNCTIONS, findBuiltIn } from "../../functions/registry.js";
import { type Argument, callFunction } from "../../functions/resolve-call.js";
import { TimeWindow } from "../../functions/windows/time-windows.js";
import type { CallSyntax, ExpressionSyntax, Located } from "../../sql/syntax.js";
import { INT } from "../../types/data-type.js";
import { namesMatch } from "../../types/settings.js";
import type { ExpressionOf, QueryContext } from "../context.js";
import { checkAggregate, checkModifiers, ownerOf } from "./aggregates.js";
import { seedLiteral, structOf } from "./built-ins.js";
import { placeNamedArguments } from "./named-arguments.js";
import { fieldName } from "./naming.js";
import { isGenerator } from "./placement.js";
import type { Resolver } from "./resolver.js";
import { expandStars } from "./stars.js";
import { resolveWindow } from "./windows.js";

const OUTER_SUFFIX = "_outer";

/** Whether a generator was called in the form that keeps a row for which it gives nothing. */
export function isOuterName(name: string): boolean {
  return name.endsWith(OUTER_SUFFIX);
}

export function findFunction(name: string, { environment }: QueryContext): Declaration | undefined {
  const declaration = environment.lookupFunction(name) ?? findBuiltIn(name);
  if (declaration !== undefined || !isOuterName(name.toLowerCase())) return declaration;
  const inner = findBuiltIn(name.slice(0, -OUTER_SUFFIX.length));
  return inner?.kind === "generator" ? inner : undefined;
}

export function resolveCall(syntax: CallSyntax & Located, resolver: Resolver): Expression {
  const name = syntax.name.toLowerCase();
  const declaration = syntax.declaration ?? findFunction(syntax.name, resolver.context);
  if (declaration === undefined) throw unresolvedRoutine(syntax.name);
  checkModifiers(syntax, declaration);
  if (name === "struct" && declaration === findBuiltIn(name)) return resolveStruct(syntax, resolver);

  const args = resolveArguments(syntax, declaration, resolver);
  const generator = args.find((arg) => arg instanceof Expression && isGenerator(arg));
  if (generator instanceof Expression) throw nestedGenerator(generator);
  const isUserDefined = declaration.kind === "scalar" && declaration.userDefined === true;
  const call = callFunction(declaration, args, resolver.settings, {
    name: isUserDefined ? syntax.name : name,
    origin: syntax.origin,
    distinct: syntax.distinct,
    filter: syntax.filter && resolver.resolve(syntax.filter),
    ignoreNulls: syntax.ignoreNulls,
    withinGroup: syntax.withinGroup && resolver.resolveOrder(syntax.withinGroup),
  });

  if (syntax.over !== undefined) return resolveWindow(call, syntax.over, resolver);
  if (declaration.kind === "window") {
    throw new QueryError("WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE", `\`${name}\` needs an OVER clause.`);
  }
  if (call instanceof Rewritten && call.replacement instanceof TimeWindow) {
    return resolver.options.timeWindow?.columnFor(call.replacement) ?? call;
  }
  if (!isUserDefined && lacksSeed(declaration, args)) {
    // A random function gets its seed now, so that every use of a common table or a DataFrame has the same values.
    const seed = remembered(resolver.context.statement.seeds, syntax, () => seedLiteral(syntax.seed));
    const seeded = callFunction(declaration, [...args, seed], resolver.settings, {
      name,
      origin: syntax.origin,
    });
    return new Rewritten(seeded, (print) => print(call));
  }
  if (!(call instanceof AggregateCall)) return call;
  checkAggregate(call);
  return ownerOf(call, resolver.context);
}

function lacksSeed(declaration: Declaration, args: readonly Argument[]): boolean {
  return Object.keys(declaration.parameters)[args.length] === "seed";
}

export function nestedGenerator(expression: Expression): QueryError {
  return new QueryError(
    "UNSUPPORTED_GENERATOR.NESTED_IN_EXPRESSIONS",
    `A generator must stand by itself, and not inside another expression: ${expression.sql()}.`,
  );
}

function unresolvedRoutine(name: string): QueryError {
  rejectUnsupportedFunction(name);
  const names = BUILT_IN_FUNCTIONS.filter(({ declaration }) => declaration.internal !== true).map(
    (each) => each.name,
  );
  return new QueryError("UNRESOLVED_ROUTINE", `There is no function \`${name}\`.${suggestion(name, names)}`);
}

function resolveStruct(syntax: CallSyntax, resolver: Resolver): Expression {
  const args = expandStars(syntax.args, resolver);
  const fields = resolver
    .resolveAll(args)
    .map((value, index) => ({ value, name: fieldName(args[index], value, index) }));
  const struct = structOf(fields, resolver.settings);
  if (syntax.isRow === true) return struct;
  return new Rewritten(struct, (print) => {
    const printed = fields.map(({ name, value }, index) =>
      args[index].kind === "alias" ? `${print(value)} AS ${name}` : print(value),
    );
    return `struct(${printed.join(", ")})`;
  });
}

function resolveArguments(syntax: CallSyntax, declaration: Declaration, resolver: Resolver): Argument[] {
  const resolveOne = (arg: ExpressionSyntax): Argument => {
    if (arg.kind === "lambda") return pendingLambda(arg, resolver);
    const value = resolver.resolve(arg);
    // Only a Column can give an argument an alias, which then shows in the generated name.
    const showsAlias = arg.kind === "alias" && syntax.args.includes(arg) && !value.foldable;
    return showsAlias ? new Rewritten(value, (print) => `${print(value)} AS ${arg.names[0]}`) : value;
  };
  const written = declaration.name === "count" ? countArguments(syntax) : syntax.args;
  const isOperator = !/^\w/.test(syntax.name) && syntax.declaration === undefined;
  const positional = (isOperator ? written : expandStars(written, resolver)).map(resolveOne);
  if (syntax.namedArgs === undefined || syntax.namedArgs.length === 0) return positional;
  const named = syntax.namedArgs.map(({ name, value }) => ({ name, value: resolveOne(value) }));
  return placeNamedArguments(declaration, positional, named);
}

/** `count(*)` counts rows, where any other star stands for its columns. */
function countArguments({ args, distinct }: CallSyntax): readonly ExpressionSyntax[] {
  const [star] = args;
  if (args.length !== 1 || star.kind !== "star" || distinct === true || star.except !== undefined) {
    return args;
  }
  if (star.qualifier.length === 0) return [{ kind: "literal", value: 1, type: INT }];
  throw new QueryError(
    "INVALID_USAGE_OF_STAR_WITH_TABLE_IDENTIFIER_IN_COUNT",
    `count(${star.qualifier.join(".")}.*) is unclear: write count(*) for all rows, or name the columns.`,
  );
}

function pendingLambda({ parameters, body }: ExpressionOf<"lambda">, resolver: Resolver): Argument {
  const repeated = parameters.find((name, index) =>
    parameters.slice(0, index).some((earlier) => namesMatch(earlier, name, resolver.settings)),
  );
  if (repeated !== undefined) {
    throw new QueryError(
      "INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES",
      `The lambda has two parameters called \`${repeated}\`.`,
    );
  }
  const enclosing = resolver.options.lambdaVariables ?? [];
  return {
    parameterNames: parameters,
    resolveBody: (variables) =>
      resolver.with({ lambdaVariables: [...variables, ...enclosing] }).resolve(body),
  };
}
