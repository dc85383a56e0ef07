/** Turns a declaration and its arguments into an expression: counts them, casts them, and binds. */
import { locate, type Origin, QueryError } from "../../runtime/errors.js";
import type { Settings } from "../types/settings.js";
import { typeSql } from "../types/type-traits.js";
import { AggregateCall } from "./aggregate-call.js";
import { describeCall, recordingSite } from "./call-site.js";
import { Call, formatCall, Rewritten } from "./call.js";
import { acceptsType, describeExpected, implicitCast } from "./coercion/implicit-cast.js";
import type { Declaration, Signature } from "./declaration.js";
import { Expression } from "./expression.js";
import { Lambda, LambdaVariable } from "./lambda.js";
import { ANY, type Parameter, toParameter } from "./parameters.js";
import type { SortOrder } from "./sort-order.js";
import { WindowCall } from "./window-expression.js";

/** A lambda whose body cannot be resolved until the function has told the types of its parameters. */
interface PendingLambda {
  readonly parameterNames: readonly string[];
  resolveBody(parameters: readonly LambdaVariable[]): Expression;
}

export type Argument = Expression | PendingLambda;

/** The caller has checked that the declaration allows each modifier. */
interface CallOptions {
  /** The alias that was written. */
  readonly name?: string | undefined;
  readonly origin?: Origin | undefined;
  readonly distinct?: boolean | undefined;
  readonly filter?: Expression | undefined;
  readonly ignoreNulls?: boolean | undefined;
  readonly withinGroup?: readonly SortOrder[] | undefined;
}

export function callFunction(
  declaration: Declaration,
  written: readonly Argument[],
  settings: Settings,
  options: CallOptions = {},
): Expression {
  const name = options.name ?? declaration.name;
  try {
    return bind(declaration, name, resolveArguments(declaration, name, written, settings), settings, options);
  } catch (error) {
    throw locate(error, options.origin);
  }
}

function bind(
  declaration: Declaration,
  name: string,
  args: readonly Expression[],
  settings: Settings,
  { origin, distinct = false, filter, ignoreNulls, withinGroup = [] }: CallOptions,
): Expression {
  switch (declaration.kind) {
    case "scalar":
    case "generator":
      return Call.create(declaration, name, args, settings, origin);
    case "rewrite": {
      const replacement = declaration.rewrite(args, settings, name);
      if (declaration.namedByReplacement === true) return replacement;
      return new Rewritten(replacement, (print) => formatCall(declaration, name, args.map(print)), name);
    }
    case "aggregate": {
      const key = toParameter(declaration.orderingKey ?? ANY);
      const keys = withinGroup.map(({ expression }) =>
        conformTo(key, expression, name, args.length, settings),
      );
      if (distinct) declaration.checkDistinct?.(args, keys);
      const inputs = [...args, ...keys];
      const ordering = withinGroup.map(({ ascending, nullsFirst }) => ({ ascending, nullsFirst }));
      const facts = describeCall(name, inputs, settings, ignoreNulls, ordering);
      const aggregator = declaration.bind(recordingSite(facts, inputs));
      return new AggregateCall(declaration, facts, aggregator, inputs, distinct, filter);
    }
    case "window": {
      const facts = describeCall(name, args, settings, ignoreNulls);
      return new WindowCall(declaration, facts, declaration.bind(recordingSite(facts, args)), args);
    }
  }
}

function resolveArguments(
  declaration: Signature,
  name: string,
  written: readonly Argument[],
  settings: Settings,
): Expression[] {
  const parameters = Object.values(declaration.parameters).map(toParameter);
  checkArgumentCount(name, parameters, written.length);

  const fallbacks = parameters.slice(written.length).flatMap((parameter) => parameter.fallback ?? []);
  const complete = [...written, ...fallbacks];
  const firstLambda = complete.findIndex((arg) => !(arg instanceof Expression));
  const lambdas = firstLambda < 0 ? [] : complete.splice(firstLambda);
  const values = complete as Expression[];
  const canCoerce = lambdas.length === 0 || parameters[firstLambda]?.lambdaInputs !== undefined;
  const coerced = [
    ...((canCoerce ? declaration.coerce?.(values, settings, name) : undefined) ?? values),
    ...lambdas,
  ];

  const resolved: Expression[] = [];
  coerced.forEach((arg, index) => {
    const parameter = parameters[Math.min(index, parameters.length - 1)];
    const conform = (value: Expression): Expression => conformTo(parameter, value, name, index, settings);
    const isPlain = parameter.lambdaInputs === undefined && arg instanceof Expression;
    resolved.push(isPlain ? conform(arg) : resolveLambda(parameter, arg, resolved, name, conform));
  });
  return resolved;
}

function checkArgumentCount(name: string, parameters: readonly Parameter[], count: number): void {
  const least = parameters.filter((parameter) => parameter.occurs === "once").length;
  const most = parameters.some((parameter) => parameter.occurs === "repeated") ? Infinity : parameters.length;
  if (count >= least && count <= most) return;
  const range = most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  throw wrongArgumentCount(name, most === least ? String(least) : range, count);
}

export function wrongArgumentCount(name: string, expected: string, count: number): QueryError {
  return new QueryError(
    "WRONG_NUM_ARGS.WITHOUT_SUGGESTION",
    `\`${name}\` takes ${expected} ${expected === "1" ? "argument" : "arguments"}, not ${count}.`,
  );
}

function conformTo(
  parameter: Parameter,
  arg: Expression,
  name: string,
  index: number,
  settings: Settings,
): Expression {
  if (acceptsType(parameter.type, arg.dataType)) return arg;
  const cast =
    parameter.casts || arg.dataType.kind === "null" ? implicitCast(arg, parameter.type, settings) : undefined;
  if (cast !== undefined) return cast;
  throw new QueryError(
    "DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE",
    `Argument ${index + 1} of \`${name}\` must be ${describeExpected(parameter.type)}, ` +
      `but ${arg.sql()} is ${typeSql(arg.dataType)}.`,
  );
}

function resolveLambda(
  parameter: Parameter,
  arg: Argument,
  earlier: readonly Expression[],
  name: string,
  conform: (body: Expression) => Expression,
): Lambda {
  if (parameter.lambdaInputs === undefined) {
    throw new QueryError(
      "INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION",
      `Argument ${earlier.length + 1} of \`${name}\` cannot be a lambda.`,
    );
  }
  if (arg instanceof Lambda) return arg;
  if (arg instanceof Expression) {
    // A plain expression is a lambda that ignores its inputs.
    const inputs = parameter.lambdaInputs(earlier, 1);
    return new Lambda(
      inputs.map((input) => new LambdaVariable("_", input.dataType, input.nullable)),
      conform(arg),
    );
  }

  const names = arg.parameterNames;
  const inputs = parameter.lambdaInputs(earlier, names.length);
  if (inputs.length !== names.length) {
    throw new QueryError(
      "INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH",
      `The lambda of \`${name}\` must have ${inputs.length} parameters, not ${names.length}.`,
    );
  }
  const variables = inputs.map(
    (input, index) => new LambdaVariable(names[index], input.dataType, input.nullable),
  );
  return new Lambda(variables, conform(arg.resolveBody(variables)));
}
