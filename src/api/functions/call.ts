/** What the generated functions are made of. */
import { randomSeed } from "../../functions/math/seeds.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import { StructType } from "../../types/data-type.js";
import { typeDdl } from "../../types/text/type-ddl.js";
import { isPlainObject, invalidArgument } from "../arguments.js";
import { callColumn, Column, literalColumn } from "../column.js";
import { type CallModifiers, freshParameters } from "../../sql/syntax-builders.js";

/** A lambda of a higher-order function. It is called once, with columns, to build an expression. */
export type Lambda = (...inputs: Column[]) => Column;

/** Options under Spark's names, such as `{ mode: "FAILFAST" }`. */
export type FunctionOptions = Column | Readonly<Record<string, string | number | boolean>>;

type Argument = readonly [value: unknown, toColumn: (value: unknown) => Column];

function isGiven([value, toColumn]: Argument): boolean {
  const isNoOptions = toColumn === optionsColumn && isPlainObject(value) && Object.keys(value).length === 0;
  return value !== undefined && !isNoOptions;
}

/** @internal Arguments that are left out at the end are not passed. */
export function builtIn(name: string, args: readonly Argument[], modifiers?: CallModifiers): Column {
  const given = args.slice(0, args.findLastIndex(isGiven) + 1);
  const columns = given.map(([value, toColumn], index) => {
    if (value === undefined) throw invalidArgument(`Argument ${index + 1} of \`${name}\` is undefined.`);
    return toColumn(value);
  });
  return callColumn(name, columns, modifiers);
}

/** @internal As in Spark, a random Column draws its seed when it is made, so that all its uses give the same values. */
export function seededUnless(given: unknown): CallModifiers {
  return given === undefined ? { seed: randomSeed() } : {};
}

/** @internal */
export function each(values: readonly unknown[], toColumn: Argument[1]): Argument[] {
  return values.map((value) => [value, toColumn]);
}

/** @internal */
export function lambdaColumn(lambda: unknown): Column {
  if (typeof lambda !== "function") return literalColumn(lambda);
  const parameters = freshParameters(Math.max(1, lambda.length));
  const inputs = parameters.map(
    (name) => new Column((): ExpressionSyntax => ({ kind: "name", parts: [name] })),
  );
  const body = literalColumn(lambda(...inputs));
  return new Column((settings) => ({ kind: "lambda", parameters, body: body.syntax(settings) }));
}

/** @internal */
export function optionsColumn(options: unknown): Column {
  if (options instanceof Column || !isPlainObject(options)) return literalColumn(options);
  return callColumn(
    "map",
    Object.entries(options)
      .flat()
      .map((part) => literalColumn(String(part))),
  );
}

/** @internal */
export function schemaColumn(schema: unknown): Column {
  return literalColumn(schema instanceof StructType ? typeDdl(schema) : schema);
}
