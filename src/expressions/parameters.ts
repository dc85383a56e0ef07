/** The vocabulary in which a function declares its inputs. */
import type { DataType } from "../types/data-type.js";
import type { Expression } from "./expression.js";

/** A family of types, such as all numbers. An argument of the family is passed as it is. */
export interface TypeClass {
  readonly kind: "class";
  readonly name: "any" | "numeric" | "integral" | "decimal" | "array" | "map" | "struct" | AnyTemporal;
}

type AnyTemporal = "any_timestamp" | "any_year_month_interval" | "any_day_time_interval";

/** An argument of one of the options is passed as it is; any other is cast to the first that it can be. */
export interface TypeChoice {
  readonly kind: "choice";
  readonly options: readonly ExpectedType[];
}

export type ExpectedType = DataType | TypeClass | TypeChoice;

export const ANY: TypeClass = { kind: "class", name: "any" };
export const NUMERIC: TypeClass = { kind: "class", name: "numeric" };
export const INTEGRAL: TypeClass = { kind: "class", name: "integral" };
export const ANY_DECIMAL: TypeClass = { kind: "class", name: "decimal" };
export const ANY_ARRAY: TypeClass = { kind: "class", name: "array" };
export const ANY_MAP: TypeClass = { kind: "class", name: "map" };
export const ANY_STRUCT: TypeClass = { kind: "class", name: "struct" };
export const ANY_TIMESTAMP: TypeClass = { kind: "class", name: "any_timestamp" };
export const ANY_YEAR_MONTH_INTERVAL: TypeClass = { kind: "class", name: "any_year_month_interval" };
export const ANY_DAY_TIME_INTERVAL: TypeClass = { kind: "class", name: "any_day_time_interval" };

export function oneOf(...options: readonly ExpectedType[]): TypeChoice {
  return { kind: "choice", options };
}

export interface LambdaInput {
  readonly dataType: DataType;
  readonly nullable: boolean;
}

/** The inputs of a lambda that was written with `arity` parameters, given the arguments before it. */
export type LambdaInputs = (earlier: readonly Expression[], arity: number) => readonly LambdaInput[];

export interface Parameter {
  readonly kind: "parameter";
  /** For a lambda, the type of its body. */
  readonly type: ExpectedType;
  readonly occurs: "once" | "optional" | "repeated";
  /** Whether an argument of another type is cast implicitly. An untyped NULL always is. */
  readonly casts: boolean;
  /** Stands in for an optional argument that is left out, and then shows in the generated column name. */
  readonly fallback?: Expression | undefined;
  readonly lambdaInputs?: LambdaInputs | undefined;
}

export type ParameterSpec = ExpectedType | Parameter;

export function toParameter(spec: ParameterSpec): Parameter {
  return spec.kind === "parameter" ? spec : { kind: "parameter", type: spec, occurs: "once", casts: true };
}

export function optional(spec: ParameterSpec, fallback?: Expression): Parameter {
  return { ...toParameter(spec), occurs: "optional", fallback };
}

/** Any number of arguments, none included. It comes last. */
export function repeated(spec: ParameterSpec): Parameter {
  return { ...toParameter(spec), occurs: "repeated" };
}

export function exactly(type: ExpectedType): Parameter {
  return { ...toParameter(type), casts: false };
}

export function lambda(lambdaInputs: LambdaInputs, body: ExpectedType = ANY): Parameter {
  return { ...toParameter(body), lambdaInputs };
}
