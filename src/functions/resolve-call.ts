/** Turns a declaration and its arguments into an expression: counts them, casts them, and binds. */
import { locate, type Origin, QueryError } from "../../runtime/errors.js";
import type { Settings } from "../types/settings.js";
import { typeSql } from "../types/type-traits.js";
import { AggregateCall } from "../expressions/aggregate-call.js";
import { describeCall, bindRecording } from "../expressions/call-site.js";
import { Call, formatCall, Rewritten } from "../expressions/call.js";
import { acceptsType, describeExpected, implicitCast } from "./coercion/implicit-cast.js";
import type { Declaration, Signature } from "../expressions/declaration.js";
import { Expression } from "../expressions/expression.js";
import { Lambda, LambdaVariable } from "../expressions/lambda.js";
import { ANY, type Parameter, toParameter } from "../expressions/parameters.js";
import type { SortOrder } from "../expressions/sort-order.js";
import { WindowCall } from "../expressions/window-expression.js";
import { foldingPattern } from "../expressions/constants.js";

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
      return new Rewritten(
        replacement,
        (print) => formatCall(declaration, name, args.map(print)),
        foldingPattern(declaration, args),
      );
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
      const aggregator = bindRecording(declaration, facts, inputs).bound;
      return new AggregateCall(declaration, facts, aggregator, inputs, distinct, filter);
    }
    case "window": {
      const facts = describeCall(name, args, settings, ignoreNulls);
      return new WindowCall(declaration, facts, bindRecording(declaration, facts, args).bound, args);
    }
  }
}

function resolveArguments(
  declaration: Signature,
  name: string,
  written: readonly Argument[],
  settings: Settings,
): Expression[] {
  const { parameters, least, most } = parameterListOf(declaration);
  if (written.length < least || written.length > most) {
    const range = most === Infinity ? `at least ${least}` : `${least} to ${most}`;
    throw wrongArgumentCount(name, most === least ? String(least) : range, written.length);
  }

  const complete =
    written.length >= parameters.length
      ? written
      : [...written, ...parameters.slice(written.length).flatMap((parameter) => parameter.fallback ?? [])];
  const coerced = coerceValues(declaration, parameters, name, complete, settings);
  const resolved = coerced.slice() as Expression[];
  for (let index = 0; index < coerced.length; index++) {
    const arg = coerced[index];
    const parameter = parameters[Math.min(index, parameters.length - 1)];
    resolved[index] =
      parameter.lambdaInputs === undefined && arg instanceof Expression
        ? conformTo(parameter, arg, name, index, settings)
        : resolveLambda(parameter, arg, resolved.slice(0, index), name, settings);
  }
  return resolved;
}

/** Applies the declaration's own casts to the arguments before the first lambda. */
function coerceValues(
  { coerce }: Signature,
  parameters: readonly Parameter[],
  name: string,
  args: readonly Argument[],
  settings: Settings,
): readonly Argument[] {
  if (coerce === undefined) return args;
  const firstLambda = args.findIndex((arg) => !(arg instanceof Expression));
  if (firstLambda < 0) return coerce(args as Expression[], settings, name);
  if (parameters[firstLambda]?.lambdaInputs === undefined) return args;
  return [...coerce(args.slice(0, firstLambda) as Expression[], settings, name), ...args.slice(firstLambda)];
}

interface ParameterList {
  readonly parameters: readonly Parameter[];
  /** How many arguments a call may have. */
  readonly least: number;
  readonly most: number;
}

const parameterLists = new WeakMap<Signature, ParameterList>();

function parameterListOf(declaration: Signature): ParameterList {
  const known = parameterLists.get(declaration);
  if (known !== undefined) return known;
  const parameters = Object.values(declaration.parameters).map(toParameter);
  const least = parameters.filter((parameter) => parameter.occurs === "once").length;
  const most = parameters.some((parameter) => parameter.occurs === "repeated") ? Infinity : parameters.length;
  const list = { parameters, least, most };
  parameterLists.set(declaration, list);
  return list;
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
  if (parameter.type === ANY || acceptsType(parameter.type, arg.dataType)) return arg;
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
  settings: Settings,
): Lambda {
  const conform = (body: Expression): Expression =>
    conformTo(parameter, body, name, earlier.length, settings);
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
