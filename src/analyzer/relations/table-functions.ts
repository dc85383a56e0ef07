import { QueryError } from "../../../runtime/errors.js";
import { suggestion } from "../../../runtime/suggest.js";
import { Attribute } from "../../expressions/attribute.js";
import { implicitCast } from "../../functions/coercion/implicit-cast.js";
import { countsAsConstant } from "../../expressions/constants.js";
import { EMPTY_ROW, type Expression } from "../../expressions/expression.js";
import { rejectUnsupportedFunction } from "../../functions/misc/unsupported.js";
import { BUILT_IN_FUNCTIONS } from "../../functions/registry.js";
import { wrongArgumentCount } from "../../functions/resolve-call.js";
import { ONE_ROW, RangeRelation } from "../../plans/leaves.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import type { CallSyntax, Located } from "../../sql/syntax.js";
import { LONG } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { typeSql } from "../../types/type-traits.js";
import { at, type QueryContext, type QueryOf } from "../context.js";
import { findFunction } from "../expressions/calls.js";
import { isGenerator, requireRowwise } from "../expressions/placement.js";
import { Resolver } from "../expressions/resolver.js";
import { type Resolved, resolvedOf } from "../resolved.js";
import { EMPTY_SCOPE, Scope } from "../scope.js";
import { generate, type Generation, generationOf } from "../select/generators.js";

export function resolveTableFunction({ call }: QueryOf<"tableFunction">, context: QueryContext): Resolved {
  const resolver = new Resolver(context, EMPTY_SCOPE);
  if (call.name.toLowerCase() === "range") return resolvedOf(resolveRange(call, resolver));
  if (findFunction(call.name, context)?.kind === "generator") {
    return resolvedOf(generate(resolveGenerator(call, resolver), ONE_ROW));
  }
  rejectUnsupportedFunction(call.name);
  const generators = BUILT_IN_FUNCTIONS.filter(({ declaration }) => declaration.kind === "generator");
  const known = ["range", ...generators.map(({ name }) => name)];
  throw new QueryError(
    "UNRESOLVABLE_TABLE_VALUED_FUNCTION",
    `There is no table function \`${call.name}\`.${suggestion(call.name, known)}`,
  );
}

export function resolveLateralView(syntax: QueryOf<"lateralView">, context: QueryContext): Resolved {
  const input = context.resolveQuery(syntax.input, context);
  const generation = resolveGenerator(
    syntax.call,
    new Resolver(context, input.scope),
    syntax.columns,
    syntax.outer,
  );
  return {
    plan: generate(generation, input.plan),
    scope: input.scope.concat(Scope.of(generation.columns, [syntax.name])),
  };
}

function resolveGenerator(
  syntax: CallSyntax & Located,
  resolver: Resolver,
  names?: readonly string[],
  outer?: boolean,
): Generation {
  return at(syntax, () => {
    const call = resolver.resolve(syntax);
    if (!isGenerator(call)) {
      throw new QueryError("UNSUPPORTED_GENERATOR.NOT_GENERATOR", `\`${syntax.name}\` does not give rows.`);
    }
    for (const arg of call.children) requireRowwise(arg, `the arguments of \`${syntax.name}\``);
    return generationOf(call, names, outer);
  });
}

/** `range(end)`, or `range(start, end, step, partitions)` with as many as are wanted. */
function resolveRange(call: CallSyntax, resolver: Resolver): LogicalPlan {
  if (call.namedArgs !== undefined && call.namedArgs.length > 0) {
    throw new QueryError("NAMED_PARAMETERS_NOT_SUPPORTED", "`range` takes no named arguments.");
  }
  const { length } = call.args;
  if (length < 1 || length > 4) throw wrongArgumentCount("range", "1 to 4", length);
  const values = call.args.map((arg) =>
    at(arg, () => rangeArgument(resolver.resolve(arg), resolver.settings)),
  );
  const [start, end, step = 1n] = length === 1 ? [0n, ...values] : values;
  if (step === 0n) throw new QueryError("FAILED_FUNCTION_CALL", "The step of `range` cannot be 0.");
  return new RangeRelation(start, end, step, new Attribute("id", LONG, false));
}

function rangeArgument(arg: Expression, settings: Settings): bigint {
  if (!countsAsConstant(arg)) {
    throw new QueryError("NON_FOLDABLE_ARGUMENT", `\`range\` takes constants, and ${arg.sql()} is not one.`);
  }
  const value = (arg.dataType.kind === "long" ? arg : implicitCast(arg, LONG, settings))?.eval(EMPTY_ROW);
  if (typeof value === "bigint") return value;
  throw new QueryError(
    "UNEXPECTED_INPUT_TYPE",
    `\`range\` takes BIGINT values, but ${arg.sql()} is ${value === null ? "NULL" : typeSql(arg.dataType)}.`,
  );
}
