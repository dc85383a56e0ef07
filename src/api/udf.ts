/** JavaScript functions as SQL functions. */
import { QueryError } from "../../runtime/errors.js";
import type { Value } from "../../runtime/values.js";
import { type Implementation, scalar, type ScalarDeclaration } from "../expressions/declaration.js";
import { ANY, type ParameterSpec, repeated } from "../expressions/parameters.js";
import type { DataType } from "../types/data-type.js";
import { createSettings, type Settings } from "../types/settings.js";
import { dataTypeOf, requireString, unexpectedArgument } from "./arguments.js";
import { callColumn, type Column, type ColumnOrName, namedColumn } from "./column.js";
import { importerOf } from "./input/importers.js";
import { exporterOf } from "./output/exporters.js";
import type { SessionState } from "./session-state.js";

/** Receives values as `collect()` gives them by default, NULL as `null`, and must return at once. */
// A method's parameters are compared both ways, which lets a caller annotate them with any types.
type JavaScriptFunction = { call(...args: unknown[]): unknown }["call"];

/** Applies a JavaScript function to columns. */
export interface UserDefinedFunction {
  (...args: ColumnOrName[]): Column;
  /** The same function, marked so that two calls with equal arguments are never merged into one. */
  asNondeterministic(): UserDefinedFunction;
}

interface Definition {
  readonly name: string;
  /** The name in errors: the one that it was registered under, or else the function's own. */
  readonly label: string;
  readonly fn: JavaScriptFunction;
  readonly returnType: DataType | string;
  readonly inputTypes: readonly (DataType | string)[] | undefined;
  readonly isDeterministic: boolean;
}

const DEFINITIONS = new WeakMap<object, Definition>();

/**
 * Makes a JavaScript function usable on columns. It runs inside the generated code, on the calling thread.
 *
 * @param returnType A type such as `"int"` or `"array<string>"`. A result of another type is an error.
 * @param inputTypes Types that the arguments are cast to. Without them, arguments arrive as they are.
 * @example
 * const initial = udf((name: string | null) => name?.[0], "string");
 * people.select(initial(col("name")));
 */
export function udf(
  fn: JavaScriptFunction,
  returnType: DataType | string,
  inputTypes?: readonly (DataType | string)[],
): UserDefinedFunction {
  return callable(define(fn, returnType, inputTypes));
}

/** Gives JavaScript functions names in a session's SQL. */
export class UdfRegistration {
  readonly #state: SessionState;

  /** @internal */
  constructor(state: SessionState) {
    this.#state = state;
  }

  /** Registers a function under `name`, in place of any that has it. The other arguments are those of `udf`. */
  register(
    name: string,
    fn: JavaScriptFunction,
    returnType: DataType | string,
    inputTypes?: readonly (DataType | string)[],
  ): UserDefinedFunction;
  /** Registers a function that `udf` made. */
  register(name: string, fn: UserDefinedFunction): UserDefinedFunction;
  register(
    name: string,
    fn: JavaScriptFunction,
    returnType?: DataType | string,
    inputTypes?: readonly (DataType | string)[],
  ): UserDefinedFunction {
    requireString("A function's name", name);
    const definition = { ...(DEFINITIONS.get(fn) ?? define(fn, returnType, inputTypes)), name, label: name };
    this.#state.backend.registerFunction(name, declare(definition, this.#state.settings()));
    return callable(definition);
  }
}

function define(
  fn: JavaScriptFunction,
  returnType: DataType | string | undefined,
  inputTypes: Definition["inputTypes"],
): Definition {
  if (typeof fn !== "function") throw unexpectedArgument("A UDF", "a function", fn);
  if (returnType === undefined) {
    throw unexpectedArgument("A UDF's return type", 'a name such as "int"', returnType);
  }
  if (inputTypes !== undefined && !Array.isArray(inputTypes)) {
    throw unexpectedArgument("A UDF's input types", "an array", inputTypes);
  }
  return { name: "UDF", label: fn.name || "anonymous", fn, returnType, inputTypes, isDeterministic: true };
}

function callable(definition: Definition): UserDefinedFunction {
  // One declaration for all calls, so that a call in GROUP BY and its twin in SELECT are seen to be the same.
  const declaration = declare(definition, createSettings());
  const apply = (...args: ColumnOrName[]): Column =>
    callColumn(definition.name, args.map(namedColumn), { declaration });
  DEFINITIONS.set(apply, definition);
  return Object.assign(apply, {
    asNondeterministic: () => callable({ ...definition, isDeterministic: false }),
  });
}

function declare(definition: Definition, settings: Settings): ScalarDeclaration {
  const { name, fn, inputTypes, isDeterministic } = definition;
  const returns = dataTypeOf(definition.returnType, settings);
  const parameters: readonly ParameterSpec[] = inputTypes?.map((type) => dataTypeOf(type, settings)) ?? [
    ...Array.from({ length: fn.length }, () => ANY),
    repeated(ANY),
  ];
  return scalar({
    name,
    doc: "A JavaScript function.",
    examples: [],
    parameters: Object.fromEntries(parameters.map((parameter, index) => [`argument${index + 1}`, parameter])),
    format: (args) => `${name}(${args.join(", ")})`,
    userDefined: true,
    volatility: isDeterministic ? undefined : "row",
    bind: (call) => implement(definition, call.types, returns, call.settings),
  });
}

function implement(
  { label, fn }: Definition,
  types: readonly DataType[],
  returns: DataType,
  settings: Settings,
): Implementation {
  const exporters = types.map((type) => exporterOf(type, "exact", settings));
  const importResult = importerOf(returns, true, { settings, place: "its result" });
  const evaluate = (...args: Value[]): Value => {
    try {
      return importResult(fn(...args.map((arg, index) => exporters[index](arg))));
    } catch (cause) {
      const reason = cause instanceof QueryError ? cause.reason : String(cause);
      throw new QueryError("FAILED_EXECUTE_UDF", `The user-defined function \`${label}\` failed. ${reason}`, {
        cause,
      });
    }
  };
  return { returns, nullable: true, acceptsNulls: true, evaluate };
}
