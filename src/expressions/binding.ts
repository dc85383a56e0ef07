import type { Settings } from "../types/settings.js";
import { newId } from "./attribute.js";
import { type CallFacts, describeCall, bindRecording } from "./call-site.js";
import { foldingPattern } from "./constants.js";
import type { Implementation, ScalarDeclaration } from "./declaration.js";
import type { Expression } from "./expression.js";
import { Pattern } from "./patterns.js";

/** What a call is, apart from its arguments. */
export interface Binding {
  readonly declaration: ScalarDeclaration;
  readonly facts: CallFacts;
  readonly implementation: Implementation;
  readonly patterns: Pattern;
  readonly identity: string;
}

/** Generated SQL makes the same call thousands of times, and `bind` depends on nothing but the facts. */
const latestBindings = new WeakMap<ScalarDeclaration, Binding>();

export function bindScalar(
  declaration: ScalarDeclaration,
  name: string,
  args: readonly Expression[],
  settings: Settings,
): Binding {
  const latest = latestBindings.get(declaration);
  if (latest !== undefined && describes(latest.facts, name, args, settings)) return latest;

  const facts = describeCall(name, args, settings);
  const { bound: implementation, readsArguments } = bindRecording(declaration, facts, args);
  const type = implementation.returns;
  const binding = {
    declaration,
    facts,
    implementation,
    patterns:
      patternsOfFunction(declaration) |
      foldingPattern(declaration, args) |
      (type.kind === "boolean" ? Pattern.Predicate : Pattern.None),
    identity: `${declarationKey(declaration)}:${type.simpleString()}:${Number(settings.ansi)}:${settings.timeZone}`,
  };
  if (!readsArguments && declaration.volatility === undefined) {
    latestBindings.set(declaration, binding);
  }
  return binding;
}

function describes(facts: CallFacts, name: string, args: readonly Expression[], settings: Settings): boolean {
  return (
    facts.settings === settings &&
    facts.name === name &&
    facts.types.length === args.length &&
    args.every((arg, index) => arg.dataType === facts.types[index] && arg.nullable === facts.nullables[index])
  );
}

function patternsOfFunction({ kind, volatility, userDefined }: ScalarDeclaration): Pattern {
  let patterns = Pattern.None;
  if (kind === "generator") patterns |= Pattern.Generator | Pattern.NeedsRow;
  if (userDefined === true) patterns |= Pattern.UserFunction | Pattern.NeedsRow;
  if (volatility === "row") patterns |= Pattern.Volatile | Pattern.Random | Pattern.NeedsRow;
  if (volatility === "query") patterns |= Pattern.Volatile | Pattern.VariesByRun;
  return patterns;
}

const userFunctionIds = new WeakMap<ScalarDeclaration, number>();

/** Two UDFs may share a name. */
function declarationKey(declaration: ScalarDeclaration): string {
  if (declaration.userDefined !== true) return declaration.name;
  if (!userFunctionIds.has(declaration)) userFunctionIds.set(declaration, newId());
  return `udf ${userFunctionIds.get(declaration)}`;
}
