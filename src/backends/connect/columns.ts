/**
 * Tells Spark which column a DataFrame's own column is. Where the name alone would not do, as after a join,
 * it goes with the id of the nearest step of the plan in which it does.
 */
import type { Analyzed } from "../../analyzer/index.js";
import { comparedWithItself } from "../../analyzer/relations/self-joins.js";
import type { Column } from "../../analyzer/scope.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import type { Settings } from "../../types/settings.js";
import { type NameSyntax, quotedName } from "./expressions.js";
import type { Message } from "./messages.js";

/** One use of a DataFrame in a plan. A DataFrame that is joined with itself is two steps. */
export interface Step {
  readonly planId: number;
  readonly analyzed: Analyzed;
  readonly inputs: readonly Step[];
  readonly relation: Message;
}

/** `undefined` if the column shares its name with another in every step. */
export function columnMessage(
  name: NameSyntax,
  inputs: readonly Step[],
  settings: Settings,
): Message | undefined {
  const ordered = inputs.toSorted((a, b) => closeness(b, name) - closeness(a, name));
  for (const input of ordered) {
    const column = input.analyzed.resolved.scope.find(name, settings)?.column;
    if (column === undefined) continue;
    if (inputs.length > 1 || !isKnownByName(column, input, settings)) return pinned(column, input, settings);
    return { name: quotedName([column.attribute.name]) };
  }
  // A sort or a filter may use a column that its input has dropped.
  const earlier = inputs.flatMap((input) => input.inputs);
  return earlier.length === 0 ? undefined : columnMessage(name, earlier, settings);
}

/** Has `a = a` in a self-join compare the two sides, as our analyzer does. */
export function pairedKeys(condition: ExpressionSyntax, sides: readonly Step[]): ExpressionSyntax {
  const pair = (operand: ExpressionSyntax): ExpressionSyntax => pairedKeys(operand, sides);
  if (condition.kind === "and" || condition.kind === "or") {
    return { ...condition, operands: condition.operands.map(pair) };
  }
  if (condition.kind !== "call") return condition;
  const isPair = comparedWithItself(condition) !== undefined;
  const args = condition.args.map((arg, side) =>
    isPair ? { ...arg, planId: sides[side].planId } : pair(arg),
  );
  return { ...condition, args };
}

function closeness(step: Step, { source, attributeId, planId }: NameSyntax): number {
  const { analyzed } = step;
  if (planId === step.planId) return 3;
  return analyzed === source ? 2 : Number(analyzed.resolved.scope.columnWithId(attributeId!) !== undefined);
}

function isKnownByName({ attribute }: Column, { analyzed }: Step, settings: Settings): boolean {
  return (
    analyzed.resolved.scope.findUnique({ parts: [attribute.name] }, settings)?.column.attribute.id ===
    attribute.id
  );
}

function pinned(column: Column, step: Step, settings: Settings): Message | undefined {
  const { attribute, formerIds = [] } = column;
  if (isKnownByName(column, step, settings)) {
    return { name: quotedName([attribute.name]), planId: step.planId };
  }
  // A join gives new ids to the columns of its right side, where its left side has the same ones.
  const candidates = [
    ...step.inputs.map((input) => ({ input, id: attribute.id })),
    ...formerIds.slice(-1).flatMap((id) => step.inputs.slice(-1).map((input) => ({ input, id }))),
  ];
  for (const { input, id } of candidates) {
    const earlier = input.analyzed.resolved.scope.columnWithId(id);
    if (earlier !== undefined) return pinned(earlier, input, settings);
  }
  return undefined;
}
