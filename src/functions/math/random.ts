import { code } from "../../../codegen/code.js";
import { AS_FLOAT, present } from "../../../codegen/operand.js";
import { QueryError } from "../../../runtime/errors.js";
import { XorShiftRandom } from "../../../runtime/scalars/numbers/random.js";
import { countsAsConstant } from "../../expressions/constants.js";
import { rewritten, scalar, type ScalarDeclaration, type Signature } from "../../expressions/declaration.js";
import { exactly, NUMERIC } from "../../expressions/parameters.js";
import { type DataType, DOUBLE } from "../../types/data-type.js";
import { bitWidthOf, isIntegral } from "../../types/type-traits.js";
import { add, multiply, subtract } from "../arithmetic/operators.js";
import { castTo } from "../casts/cast.js";
import { holdsEveryValueOf } from "../coercion/decimal-types.js";
import { callFunction } from "../resolve-call.js";
import { requireFoldableSeed, SEED, seedOf } from "./seeds.js";

function sampler(
  draw: (random: XorShiftRandom) => number,
  description: Pick<Signature, "name" | "aliases" | "doc" | "examples">,
): ScalarDeclaration {
  return scalar({
    ...description,
    parameters: { seed: SEED },
    volatility: "row",
    coerce: requireFoldableSeed,
    bind: (call) => {
      const random = new XorShiftRandom(seedOf(call, 0));
      const evaluate = (): number => draw(random);
      return {
        returns: DOUBLE,
        acceptsNulls: true,
        evaluate,
        helpers: { draw: evaluate },
        generate: ({ builder, helper }) =>
          present(builder.constant("drawn", code`${helper("draw")}()`), AS_FLOAT),
      };
    },
  });
}

export const rand = sampler((random) => random.nextDouble(), {
  name: "rand",
  aliases: ["random"],
  doc: "A random DOUBLE from 0 up to 1. A seed gives the numbers that Spark draws in its first partition.",
  examples: [["rand(1)", "0.6363787615254752"]],
});

export const randn = sampler((random) => random.nextGaussian(), {
  name: "randn",
  doc: "A random DOUBLE from the standard normal distribution.",
  examples: [["randn(1)", "1.6845611254444919"]],
});

function uniformType(min: DataType, max: DataType): DataType {
  if (isIntegral(min) && isIntegral(max)) return bitWidthOf(min) > bitWidthOf(max) ? min : max;
  if (min.kind === "decimal" && max.kind === "decimal") return holdsEveryValueOf(min, max) ? min : max;
  const [preferred] = ["double", "float", "decimal"].flatMap((kind) =>
    [min, max].filter((type) => type.kind === kind),
  );
  return preferred;
}

export const uniform = rewritten({
  name: "uniform",
  doc: "A random number between two constants, which is an integer if both are.",
  examples: [["uniform(0, 100, 1)", "63"]],
  parameters: { min: exactly(NUMERIC), max: exactly(NUMERIC), seed: SEED },
  rewrite: (args, settings) => {
    const variable = args.find((arg) => !countsAsConstant(arg));
    if (variable !== undefined) {
      throw new QueryError(
        "DATATYPE_MISMATCH.NON_FOLDABLE_INPUT",
        `The arguments of \`uniform\` must be constants, and ${variable.sql()} is not.`,
      );
    }
    const [min, max] = args.slice(0, 2).map((bound) => castTo(bound, DOUBLE, settings));
    const width = callFunction(subtract, [max, min], settings);
    const offset = callFunction(multiply, [width, callFunction(rand, args.slice(2), settings)], settings);
    return castTo(
      callFunction(add, [min, offset], settings),
      uniformType(args[0].dataType, args[1].dataType),
      settings,
    );
  },
});
