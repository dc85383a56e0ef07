/** What a worker does with a request. */
import { compile, type GeneratedRecipe } from "../../../codegen/compile.js";
import { internalError } from "../../../runtime/errors.js";
import { type StageFunction, StageRunner } from "../../../runtime/stages/runner.js";
import { makeScratch, type Scratch } from "../../../runtime/stages/scratch.js";
import { replayedSite } from "../../expressions/call-site.js";
import type { Aggregator, Implementation } from "../../expressions/declaration.js";
import type { Recipe, RecipeSource } from "../../expressions/recipe.js";
import { castImplementation } from "../../functions/casts/implementation.js";
import { findBuiltIn } from "../../functions/registry.js";
import type { PortableTask } from "../../plans/table-provider.js";
import { reviveType } from "../../types/type-traits.js";
import { Cursor } from "./cursor.js";
import {
  type Request,
  shipError,
  type ShippedReference,
  type StageRequest,
  type StageResult,
} from "./protocol.js";

export async function serve(
  request: Request,
  tasks: readonly PortableTask<never, unknown>[],
): Promise<unknown> {
  if (request.kind === "stage") return runSegment(request);
  const task = tasks.find(({ name }) => name === request.name);
  if (task === undefined) throw internalError(`A worker has no task called ${request.name}.`);
  return task.run(request.input as never);
}

function runSegment(request: StageRequest): StageResult {
  const cursor = new Cursor(request.cursor);
  try {
    const runner = new StageRunner({
      stage: compile(request.source) as StageFunction,
      references: request.references.map(revive),
      spec: request.spec,
      stateBytes: request.stateBytes,
      nextMorsel: () => cursor.takeFrom(request.morsels, request.firstMorsel),
    });
    // At least one morsel, so that the stage advances however small its memory limit is.
    do {
      if (cursor.isCancelled) return { parts: [] };
      runner.runStretch();
    } while (!runner.isDone && !(runner.isOverLimit && runner.isBetweenMorsels));
    return { parts: runner.finish(), error: runner.failure && shipError(runner.failure.error) };
  } finally {
    cursor.finish();
  }
}

function revive({ value, recipe }: ShippedReference): unknown {
  if (recipe === undefined) return value;
  const instructions = recipe as Recipe | GeneratedRecipe | Scratch;
  if ("generated" in instructions) return compile(instructions.generated);
  if ("scratch" in instructions) return makeScratch(instructions);
  const { source, helper } = instructions;
  const bound = bindAgain(source);
  if (!("evaluate" in bound)) return bound;
  if (helper === "onBytes") return bound.onBytes;
  return helper === undefined ? bound.evaluate : bound.helpers?.[helper];
}

function bindAgain(source: RecipeSource): Implementation | Aggregator {
  if (source.kind === "cast") {
    return castImplementation(reviveType(source.from), reviveType(source.to), source.mode, source.settings);
  }
  const declaration = findBuiltIn(source.key);
  if (declaration === undefined || declaration.kind === "rewrite" || declaration.kind === "window") {
    throw internalError(`A worker has no function called ${source.key}.`);
  }
  return declaration.bind(replayedSite(source.facts));
}
